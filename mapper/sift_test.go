package mapper

import (
	"slices"
	"testing"

	"github.com/strmap/strmap/fmindex"
)

// leadsAt returns leads with one vote each, for diagonals of the forward strand.
func leadsAt(starts ...int64) (leads []*lead) {
	for _, start := range starts {
		leads = append(leads, &lead{diagonal: newDiagonal(forward, start), votes: 1})
	}
	return leads
}

func TestSiftKeepsTheBestCopiesAndThoseItCannotJudge(t *testing.T) {
	const copies, spacing = 20, 200
	random := seeded(40)
	bases, text, alt := dna(random, 100), dna(random, copies*spacing), dna(random, spacing)
	var starts []int64
	for i := copies - 1; i >= 0; i-- { // copy i has i substitutions
		places := []int{2, 22, 42, 62, 82, 7, 27, 47, 67, 87, 12, 32, 52, 72, 92, 17, 37, 57, 77}
		copy(text[i*spacing:], substituted(bases, places[:i]...))
		starts = append(starts, int64(i*spacing))
	}
	m := newWorld(t, text, alt).mapper(t, func(o *Options) { o.Alt = []bool{false, true} })
	r := m.loader.load(single(bases))[0]
	r.budget = &m.tune.Paired

	const overStart, withGap, onAlt = -5, 150, copies * spacing
	leads := leadsAt(append(starts, overStart, onAlt, withGap)...)
	leads[len(leads)-1].votes, leads[len(leads)-1].above = 2, 3
	var got []int64
	for _, l := range leads[:new(sifter).sift(r, leads, 0, r.n)] {
		got = append(got, l.diagonal.start())
	}
	want := []int64{overStart, withGap, onAlt}
	for i := range r.budget.Sifted {
		want = append(want, int64(i*spacing))
	}
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) {
		t.Errorf("kept %v, want %v", got, want)
	}
}

func TestShortPartsAreNotSiftedOutByCopiesOfLongerOnes(t *testing.T) {
	random := seeded(41)
	text, bases := dna(random, 200_000), dna(random, 220)
	parts := [][2]int{{0, 36}, {36, 146}, {146, 220}}
	for i := range 40 {
		for k, part := range parts {
			copy(text[2000*i+500*k+part[0]:], bases[part[0]:part[1]])
		}
	}
	m := newWorld(t, text).mapper(t)
	r := m.loader.load(single(bases))[0]
	r.budget = &m.tune.Single
	for k, part := range parts {
		r.pieces = append(r.pieces, piece{Piece: fmindex.Piece{From: part[0] + 8, To: part[0] + 28}})
		for i := range 40 {
			r.hits = append(r.hits, newHit(newDiagonal(forward, int64(2000*i+500*k)), k))
		}
	}
	m.extender.extend([]*read{r})
	for k, part := range parts {
		if !slices.ContainsFunc(r.places, func(p place) bool { return p.diagonal.start()%2000 == int64(500*k) }) {
			t.Errorf("the bases %v have no place", part)
		}
	}
}
