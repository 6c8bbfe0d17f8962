package extend

import (
	"slices"
	"testing"

	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/alntest"
)

// The filter may spare an alignment only if that could not do better than its estimate.
func TestIndelFilterNeverHidesOneGap(t *testing.T) {
	random := alntest.Seeded(30)
	text := alntest.DNA(random, 20_000)
	params := alntest.Params(t, text)
	ungapped, banded, spared := NewUngapped(params), NewBanded(&params.Scores), 0
	for round := range 4000 {
		start, at, size := 1000+random.IntN(17_000), 1+random.IntN(148), 1+random.IntN(maxShift)
		bases := slices.Clone(text[start : start+170])
		switch round % 3 {
		case 0:
			bases = slices.Delete(bases, at, at+size)
		case 1:
			bases = slices.Insert(bases, at, alntest.DNA(random, size)...)
		default:
			bases = alntest.Substituted(bases, 40+random.IntN(30), 80+random.IntN(30))
		}
		d, origin := int64(start), at/2
		if round%3 < 2 && at < 75 { // the longer side is behind the gap
			d, origin = d+int64(size*(1-2*(round%3))), 120
		}
		for range round / 3 % 2 * 2 {
			bases[random.IntN(150)] = 'N'
		}

		found := alntest.List(params, bases[:150])
		ungapped.Extend(found, &aln.Target{Diagonal: aln.NewDiagonal(aln.Forward, d), Origins: []int{origin}}, 0)
		a := found.Top()
		banded.filter.check(found, a)
		if aligned := banded.align(found, a, 5, 5); aligned.Penalty < a.Estimate && len(aligned.Gapped) <= 3 {
			t.Fatalf("%v has a penalty of %d, but the estimate was %d", aligned.Gapped, aligned.Penalty, a.Estimate)
		}
		if round%3 == 2 && !a.MayImprove() {
			spared++
		}
	}
	if spared < 1300 {
		t.Errorf("only %d of 1,333 alignments with no gap were spared", spared)
	}
}
