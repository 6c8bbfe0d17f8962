package chain

import (
	"slices"
	"testing"

	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/alntest"
)

func TestHammingFilterKeepsTheBestCopiesAndThoseItCannotJudge(t *testing.T) {
	const copies, spacing = 20, 200
	random := alntest.Seeded(40)
	bases, text, alt := alntest.DNA(random, 100), alntest.DNA(random, copies*spacing), alntest.DNA(random, spacing)
	var starts []int64
	for i := copies - 1; i >= 0; i-- { // copy i has i substitutions
		offsets := []int{2, 22, 42, 62, 82, 7, 27, 47, 67, 87, 12, 32, 52, 72, 92, 17, 37, 57, 77}
		copy(text[i*spacing:], alntest.Substituted(bases, offsets[:i]...))
		starts = append(starts, int64(i*spacing))
	}

	params := alntest.Params(t, text, alt)
	params.Ref.Alt = []bool{false, true}
	found := alntest.List(params, bases)
	found.Query.Budget = &params.Tune.Paired

	const overStart, withGap, onAlt = -5, 150, copies * spacing
	var candidates []*Candidate
	for _, start := range append(starts, overStart, onAlt) {
		candidates = append(candidates, &Candidate{Diagonal: aln.NewDiagonal(aln.Forward, start), Votes: 1})
	}
	candidates = append(candidates, &Candidate{Diagonal: aln.NewDiagonal(aln.Forward, withGap), Votes: 2, Above: 3})
	var got []int64
	for _, c := range candidates[:new(HammingFilter).Filter(found, candidates, 0, len(bases))] {
		got = append(got, c.Diagonal.Start())
	}
	want := []int64{overStart, withGap, onAlt}
	for i := range params.Tune.Paired.Filtered {
		want = append(want, int64(i*spacing))
	}
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) {
		t.Errorf("kept %v, want %v", got, want)
	}
}
