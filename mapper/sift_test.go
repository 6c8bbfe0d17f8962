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
	for _, l := range leads[:new(sifter).sift(r, leads, nil)] {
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

func TestShortPartIsNotSiftedOutByCopiesOfTheLongOne(t *testing.T) {
	random := seeded(41)
	text, long, short := dna(random, 200_000), dna(random, 100), dna(random, 50)
	for i := range 40 {
		copy(text[2000*i:], long)
		copy(text[2000*i+1000:], substituted(short, 5))
	}
	copy(text[21_000:], short)
	m := newWorld(t, text).mapper(t)
	r := m.loader.load(single(slices.Concat(long, short)))[0]
	r.budget, r.pieces = &m.tune.Single, []piece{{Piece: fmindex.Piece{From: 40, To: 60}}, {Piece: fmindex.Piece{From: 120, To: 140}}}
	for i := range int64(40) {
		r.hits = append(r.hits, newHit(newDiagonal(forward, 2000*i), 0), newHit(newDiagonal(forward, 2000*i+900), 1))
	}
	m.extender.extend([]*read{r})
	if !r.hasPlaceOn(newDiagonal(forward, 20_900)) {
		t.Error("the best place of the short part is missing")
	}
}
