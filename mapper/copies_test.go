package mapper_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

// spaced returns n offsets that are spread evenly over a read of the given length.
func spaced(n, length int) (offsets []int) {
	for i := range n {
		offsets = append(offsets, length*(i+1)/(n+1))
	}
	return offsets
}

func hasTag(r *seqio.Record, key string) bool {
	_, ok := r.Tag(key)
	return ok
}

func TestNearCopyShowsWithNoFlag(t *testing.T) {
	for edits := 1; edits <= 5; edits++ {
		s := newScene()
		s.repeat(changedAt(s.at(1000, 150), spaced(edits, 150)...), 5000, 1)
		// Weak copies of one end must not crowd out the near one.
		s.repeat(s.at(1120, 30), 9000, 9)
		m := s.mapper(t)
		for _, reads := range [][]seqio.Read{lone("r", s.at(1000, 150)), facing("r", s.at(1000, 150), s.at(1250, 150))} {
			r := &m.Map(reads)[0]
			xa, _ := r.Tag("XA")
			xs, _ := r.Tag("XS")
			if want := fmt.Sprintf("c,+5001,150M,%d;", edits); string(xa.Text) != want || int(xs.Int) != 150-5*edits || hasTag(r, "ZT") {
				t.Errorf("%d reads with a copy %d edits away: tags %v", len(reads), edits, r.Tags)
			}
		}
	}
}

func alleles(t *testing.T, copies int, change func(*mapper.Options)) (*mapper.Mapper, []byte, []byte) {
	t.Helper()
	dna := randomDNA(2)
	gene, unique := dna(200), dna(2000)
	letters := slices.Clone(unique)
	for range copies {
		letters = append(append(letters, gene...), dna(100)...)
	}
	o := mapper.DefaultOptions()
	change(&o)
	return newMapper(t, indexed(t, []simulate.Contig{{Name: "c", Letters: letters}}), o), gene, unique
}

func TestAllListsUpToItsLimitAndSaysWhenItStops(t *testing.T) {
	for _, test := range []struct{ copies, limit, want int }{{9, 0, 9}, {257, 0, 257}, {500, 0, 500}, {501, 0, 500}, {700, 800, 700}, {40, 10, 10}} {
		m, gene, unique := alleles(t, test.copies, func(o *mapper.Options) { o.All, o.Wide, o.MaxPlaces = true, true, test.limit })
		for name, bases := range map[string][]byte{
			"exact":  gene[20:170],
			"gapped": slices.Concat(gene[20:95], gene[98:173]),
			"split":  slices.Concat(unique[500:590], gene[50:110]),
		} {
			listed, tagged := 0, false
			for _, r := range m.Map(lone("r", bases)) {
				if r.Pos >= len(unique) && r.Cigar.ReferenceLen() >= min(len(bases), 60) && (name != "gapped" || len(r.Cigar) == 3) {
					listed++
				}
				tagged = tagged || hasTag(&r, "ZT")
			}
			if listed != test.want || tagged != (test.want < test.copies) {
				t.Errorf("%s read, %+v: %d alignments, and ZT is %v", name, test, listed, tagged)
			}
		}
	}
}

func TestXAIsWholeOrAbsent(t *testing.T) {
	for _, copies := range []int{2, 5, 6, 7, 11, 30, 300, 1200} {
		for _, most := range []int{5, 50} {
			m, gene, _ := alleles(t, copies, func(o *mapper.Options) { o.MaxXA, o.Wide = most, most > 5 })
			r := &m.Map(lone("r", gene[20:170]))[0]
			xa, _ := r.Tag("XA")
			listed, want := bytes.Count(xa.Text, []byte(";")), copies-1
			if want > most {
				want = 0
			}
			if listed != want || hasTag(r, "ZT") != (want == 0) {
				t.Errorf("%d copies and room for %d: XA lists %d, and the tags are %v", copies, most, listed, r.Tags)
			}
		}
	}
}

func TestXAIsTaggedBesideManyNearCopies(t *testing.T) {
	s := newScene()
	s.repeat(s.at(1000, 150), 3000, 1)
	s.repeat(changedAt(s.at(1000, 150), 5, 55, 105), 5000, 100)
	if r := &s.mapper(t).Map(lone("r", s.at(1000, 150)))[0]; !hasTag(r, "ZT") {
		t.Errorf("the tags are %v", r.Tags)
	}
}

func TestXAShareAndScores(t *testing.T) {
	s := newScene()
	s.repeat(changedAt(s.at(1000, 100), 40, 50, 60), 5000, 1)
	s.repeat(changedAt(s.at(1000, 100), 50), 9000, 1)
	s.options.XAShare, s.options.ScoredXA = 0.9, true
	r := &s.mapper(t).Map(lone("r", s.at(1000, 100)))[0]
	if xb, _ := r.Tag("XB"); string(xb.Text) != "c,+9001,100M,1,95,0;" || hasTag(r, "XA") {
		t.Errorf("the tags are %v", r.Tags)
	}
}

func TestNearCopyWithGapsShows(t *testing.T) {
	s := newScene()
	bases := s.at(1000, 150)
	s.repeat(slices.Concat(bases[:50], bases[51:100], []byte("A"), bases[100:]), 5000, 1)
	r := &s.mapper(t).Map(lone("r", bases))[0]
	if xa, _ := r.Tag("XA"); !bytes.HasPrefix(xa.Text, []byte("c,+5001,")) || !bytes.HasSuffix(xa.Text, []byte(",2;")) {
		t.Errorf("the tags are %v", r.Tags)
	}
}

func TestPartsInRepeatsAreAllReported(t *testing.T) {
	m, gene, unique := alleles(t, 600, func(*mapper.Options) {})
	for at := range 20 {
		bases := slices.Concat(unique[50*at:][:115], gene[5*at:][:35])
		if at%2 == 1 {
			bases = simulate.ReverseComplement(bases)
		}
		if records := m.Map(lone("r", bases)); len(records) != 2 || !hasTag(&records[1], "ZT") {
			t.Errorf("read %d has %d records, the last with the tags %v", at, len(records), records[len(records)-1].Tags)
		}
	}

	s := newScene()
	s.repeat(s.at(2000, 50), 10_000, 20)
	s.repeat(s.at(3000, 35), 11_000, 20)
	if records := s.mapper(t).Map(lone("r", slices.Concat(s.at(1000, 70), s.at(2000, 50), s.at(3000, 35)))); len(records) != 3 {
		t.Errorf("a read of three parts has %d records", len(records))
	}
}
