package coverage

import (
	"bufio"
	"fmt"
	"io"
)

// Thresholds are the depths for which a Summary counts the bases of targets.
var Thresholds = [...]int{1, 10, 20, 30}

// Summary tells of all regions together. A base that several hold counts once.
type Summary struct {
	HasTargets           bool
	Len                  int64
	AtLeast              [len(Thresholds)]int64 // bases; without targets, only the first is known
	Reads, ReadsOnTarget int64                  // primary records that count
	Bases, BasesOnTarget int64                  // aligned ones
}

// MeanDepth returns the aligned bases for each base of the regions.
func (s *Summary) MeanDepth() float64 { return mean(s.BasesOnTarget, s.Len) }

func mean(sum, n int64) float64 { return float64(sum) / float64(max(n, 1)) }

// Table is the coverage of each region.
type Table struct {
	Summary
	counter *Counter
	before  []sums  // for each cut, of all segments before it
	covered []int64 // likewise
}

// Table returns the result. It comes after the last record.
func (c *Counter) Table(threads int) *Table {
	t := &Table{counter: c, before: make([]sums, len(c.cuts)), covered: make([]int64, len(c.cuts))}
	for _, w := range c.watchers {
		for slot := range uint(heldSegments) {
			w.release(slot)
		}
		t.Reads += w.reads
		t.ReadsOnTarget += w.readsOnTarget
		t.Bases += w.aligned
	}
	for i, own := range c.sums {
		for kind, n := range own {
			t.before[i+1][kind] = t.before[i][kind] + n
		}
		if t.covered[i+1] = t.covered[i]; own[bases] > 0 {
			t.covered[i+1] += c.depths.atLeast(1, c.kept[i], c.kept[i+1], threads)
		}
	}
	last := len(c.cuts) - 1
	t.HasTargets, t.Len, t.BasesOnTarget, t.AtLeast[0] = c.hasTargets, c.kept[last], t.before[last][bases], t.covered[last]
	for i := 1; c.hasTargets && i < len(Thresholds); i++ {
		t.AtLeast[i] = c.depths.atLeast(Thresholds[i], 0, t.Len, threads)
	}
	return t
}

// row is one line of the table.
type row struct{ reads, mapQ, covered, bases, qualities int64 }

func (t *Table) row(r Region) row {
	from, to := t.counter.segmentsOf(r)
	start, end := &t.before[from], &t.before[to]
	// A region's records are those that start before its end, but do not end before its start.
	return row{
		reads: end[opened] - start[closed], mapQ: end[openedMapQ] - start[closedMapQ],
		covered: t.covered[to] - t.covered[from], bases: end[bases] - start[bases], qualities: end[qualities] - start[qualities],
	}
}

// Write writes a row for each target in their order, or for each contig in that of
// samtools: the ones without reads come last.
func (t *Table) Write(w io.Writer) error {
	out := bufio.NewWriter(w) // which keeps the first error for Flush
	_, _ = out.WriteString("#rname\tstartpos\tendpos\tnumreads\tcovbases\tcoverage\tmeandepth\tmeanbaseq\tmeanmapq\n")
	write := func(r Region, counts row) {
		length := int64(r.End - r.Start)
		_, _ = fmt.Fprintf(out, "%s\t%d\t%d\t%d\t%d\t%.6g\t%.6g\t%.3g\t%.3g\n", t.counter.contigs[r.Contig].Name, r.Start+1, r.End,
			counts.reads, counts.covered, mean(100*counts.covered, length), mean(counts.bases, length),
			mean(counts.qualities, counts.bases), mean(counts.mapQ, counts.reads))
	}
	var empty []Region
	for _, r := range t.counter.regions {
		if counts := t.row(r); counts.reads > 0 || t.HasTargets {
			write(r, counts)
		} else {
			empty = append(empty, r)
		}
	}
	for _, r := range empty {
		write(r, row{})
	}
	return out.Flush()
}
