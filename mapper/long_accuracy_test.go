package mapper_test

import (
	"slices"
	"testing"

	"github.com/strmap/strmap/internal/testkit/accuracy"
	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/mapper/internal/alntest"
	"github.com/strmap/strmap/seqio"
)

// longSets have floors just short of what is measured, as limits has. score is that of the
// primary records, as a percentage of a perfect match of every base.
var longSets = map[string]struct {
	errors                 simulate.ErrorModel
	correct, safe, score   float64
	overclaim, partsPer100 float64
}{
	"hifi":    {simulate.HiFi, 98.3, 96.5, 97.4, 0.5, 1.5},
	"ont":     {simulate.Nanopore, 95.3, 93.9, 93.2, 0.5, 1.5},
	"old-ont": {simulate.OldNanopore, 98.5, 96.8, 78.0, 0.5, 1.5},
}

func TestAccuracyOfLongReads(t *testing.T) {
	layout := simulate.RepeatRich(2, 1_500_000)
	layout.Centromeric = 0.15
	reference := simulate.RandomGenome(layout)
	g := indexed(t, reference)
	for name, floor := range longSets {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			simulator, err := simulate.NewLong(reference, simulate.LongOptions{
				Divergence: 0.002, Structural: 2e-5, MedianLen: 3000, LenSpread: 0.7, Errors: floor.errors,
			})
			if err != nil {
				t.Fatal(err)
			}
			reads, err := simulator.Reads(300)
			if err != nil {
				t.Fatal(err)
			}
			reads = slices.DeleteFunc(reads, func(r seqio.Read) bool { return len(r.Bases) < 500 })
			records := newMapper(t, g, mapper.DefaultOptions()).Map(reads)
			var tally accuracy.Tally
			if err := tally.Add(records, reference); err != nil {
				t.Fatal(err)
			}
			var points, bases float64
			for i := range records {
				r := &records[i]
				if r.Flags&seqio.Unmapped == 0 {
					alntest.CheckLong(t, r, reference[r.Contig].Letters)
				}
				if score, _ := r.Tag("AS"); r.Flags&seqio.Supplementary == 0 {
					points, bases = points+float64(score.Int), bases+float64(len(r.Read.Bases))
				}
			}
			got, score, parts := figures{tally.Correct(), tally.Safe(), tally.Overclaim()}, 50*points/bases, 100*float64(len(records)-len(reads))/float64(len(reads))
			t.Logf("%v, score %.2f%%, %.1f more parts for 100 reads", got, score, parts)
			if got.correct < floor.correct || got.safe < floor.safe || got.overclaim > floor.overclaim || score < floor.score || parts > floor.partsPer100 {
				t.Errorf("that is short of %+v", floor)
			}

			// A read's records do not depend on those before it.
			want, last := outlines(records[len(records)-1:]), newMapper(t, g, mapper.DefaultOptions()).Map(reads[len(reads)-1:])
			if got := outlines(last[len(last)-1:]); got != want {
				t.Errorf("alone, the last read gives %s, and after others %s", got, want)
			}
		})
	}
}
