// Package qc counts the bases, qualities and mismatches of reads, as samtools stats does.
package qc

import (
	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/internal/watch"
)

// Percentages is how many whole ones there are, from 0 to 100.
const Percentages = 101

// Counts tells of the records that were watched, with duplicates and without secondary ones.
type Counts struct {
	// Of primary records, mapped or not:
	Bases, GC, N int64
	ReadN50      int                // reads of this length or more hold half of the bases
	ReadsByGC    [Percentages]int64 // by the percentage of G and C; a read adds Percentages in all
	Q20, Q30     int64              // bases of that quality or more
	Scored       watch.ByCycle      // bases that have a quality
	Qualities    watch.ByCycle      // their sum

	// Of mapped records, supplementary ones too:
	Edits      int64         // the sum of NM, less bisulfite conversions
	Deleted    int64         // bases of the reference
	Aligned    watch.ByCycle // bases between the clips
	Mismatches watch.ByCycle // where neither the read nor the reference has an N
}

// Counter counts on any number of threads. The zero value is ready.
type Counter struct{ watchers []*watcher }

// NewWatcher returns the Watcher for one more thread. Calls must not overlap.
func (c *Counter) NewWatcher() watch.Watcher {
	w := &watcher{lengths: lengths{}}
	c.watchers = append(c.watchers, w)
	return w
}

// Counts returns the totals. It comes after the last record.
func (c *Counter) Counts() *Counts {
	total, all := new(Counts), lengths{}
	for _, w := range c.watchers {
		w.emptySums()
		total.Bases += w.Bases
		total.GC += w.GC
		total.N += w.N
		total.Q20 += w.Q20
		total.Q30 += w.Q30
		total.Edits += w.Edits
		total.Deleted += w.Deleted
		for length, reads := range w.lengths {
			all[length] += reads
		}
		for percent, reads := range w.ReadsByGC {
			total.ReadsByGC[percent] += reads
		}
		total.Qualities.Add(&w.Qualities)
		total.Mismatches.Add(&w.Mismatches)
		total.Scored.Add(w.scored.byCycle())
		total.Aligned.Add(w.aligned.byCycle())
	}
	total.ReadN50 = all.n50()
	return total
}

type watcher struct {
	Counts
	scored, aligned spans
	sums            qualitySums
	lengths         lengths
}

func (w *watcher) Watch(r *watch.Record) error {
	flags := r.Flags()
	if flags&sam.Secondary != 0 || r.ReadLen() == 0 {
		return nil
	}
	if flags&sam.Supplementary == 0 {
		w.lengths[r.ReadLen()]++
		w.countBases(r.Bases(), r.ReadLen())
		w.countQualities(r.Qualities(), r.Mate(), flags&sam.Reverse != 0)
	}
	if flags&sam.Unmapped == 0 && len(r.Alignment.Blocks) > 0 {
		w.countEdits(r)
		w.Deleted += int64(r.Alignment.End - r.Pos())
		for _, block := range r.Alignment.Blocks {
			w.Deleted -= int64(block.Len)
		}
	}
	return nil
}

// spans counts how many ranges of cycles hold each cycle, by their ends alone.
type spans struct {
	steps watch.ByCycle // by how much the count of ranges changes from a bin on
	parts watch.ByCycle // what that miscounts, in the bins where ranges start and end
}

func (s *spans) add(mate, from, to int) {
	first, last := watch.Bin(from), watch.Bin(to)
	s.steps[mate][first]++
	s.steps[mate][last]--
	if to > watch.ExactCycles {
		s.parts[mate][first] -= int64(from - watch.FirstCycle(first))
		s.parts[mate][last] += int64(to - watch.FirstCycle(last))
	}
}

func (s *spans) byCycle() *watch.ByCycle {
	bases := s.parts
	for mate := range bases {
		var ranges int64
		for bin, step := range &s.steps[mate] {
			ranges += step
			bases[mate][bin] += ranges * int64(watch.FirstCycle(bin+1)-watch.FirstCycle(bin))
		}
	}
	return &bases
}
