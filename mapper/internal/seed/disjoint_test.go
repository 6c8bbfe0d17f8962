package seed

import (
	"bytes"
	"slices"
	"testing"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/internal/tuning"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/alntest"
)

func newSet(found *aln.List) *Set {
	s := new(Set)
	s.Reset(found, new(Pool))
	return s
}

func TestSeedsWithManyCopiesKeepToTheBudget(t *testing.T) {
	random := alntest.Seeded(1)
	unit := alntest.DNA(random, 150)
	var text []byte
	for range 20 {
		text = slices.Concat(text, unit, alntest.DNA(random, 50))
	}
	params := alntest.Params(t, text)
	s, d := newSet(alntest.List(params, unit)), NewDisjoint(params.Ref.Genome.Index())
	s.query.Budget = &tuning.Budget{Copies: 30, Rows: 50}
	d.Many(s)
	d.FindAgain()
	if len(s.All) < 3 || s.Complete != 2 || len(s.Anchors) != 40 {
		t.Errorf("%d of %d seeds are complete, with %d anchors; 50 rows have room for two", s.Complete, len(s.All), len(s.Anchors))
	}
}

func TestSeedsOfEitherConversionAvoidUnknownBases(t *testing.T) {
	text := alntest.DNA(alntest.Seeded(2), 5000)
	params := alntest.BisulfiteParams(t, text)
	for conversion, letters := range map[twobit.Conversion][]byte{twobit.CToT: []byte("CT"), twobit.GToA: []byte("GA")} {
		bases := bytes.ReplaceAll(text[1000:1120], letters[:1], letters[1:])
		bases[30], bases[77] = 'N', 'N'
		found := alntest.List(params, bases)
		found.Query.Convert(conversion, found.Pool)
		s, d := newSet(found), NewDisjoint(params.Ref.Genome.BisulfiteIndex())
		d.First(s)
		d.Find()
		for _, p := range s.All {
			if from, to := s.OnStrand(aln.Forward, p.From, p.To); p.Absent || bytes.Contains(bases[from:to], []byte("N")) {
				t.Errorf("%s: the seed %s is absent, or not all known", letters, bases[from:to])
			}
		}
		origin := aln.NewDiagonal(aln.Forward, 1000)
		if own := slices.DeleteFunc(s.Anchors, func(a Anchor) bool { return a.Diagonal() != origin }); len(own) < 6 || len(own) != len(s.All) {
			t.Errorf("%s: %d of %d seeds have an anchor at the origin", letters, len(own), len(s.All))
		}
	}
}

func TestConvertedReadIsFoundWithAnyOneSubstitution(t *testing.T) {
	text := alntest.DNA(alntest.Seeded(3), 5000)
	params := alntest.BisulfiteParams(t, text)
	neighbours := NewNeighbours(params.Ref.Genome.BisulfiteIndex(), OneSubstitution)
	for i := range 30 {
		found := alntest.List(params, alntest.Substituted(bytes.ReplaceAll(text[1000:1030], []byte("G"), []byte("A")), i))
		found.Query.Convert(twobit.GToA, found.Pool)
		s := newSet(found)
		neighbours.Plan(s)
		neighbours.Find()
		if len(s.Anchors) != 1 || s.Anchors[0].Diagonal() != aln.NewDiagonal(aln.Forward, 1000) {
			t.Errorf("with base %d wrong, the anchors are %v", i, s.Anchors)
		}
	}
}
