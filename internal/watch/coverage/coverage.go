// Package coverage makes the table of samtools coverage from records in any order.
//
// The contigs are laid end to end, and cut into segments wherever a region starts or
// ends. A record adds to the sums of the segments that it touches, and to the depths of
// their bases (depths.go). A region's row is the sum of its segments (table.go), so
// regions may overlap in any way at no cost.
package coverage

import (
	"slices"
	"sync/atomic"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/internal/watch"
	"github.com/strmap/strmap/seqio"
)

const (
	// leftOut are the records that samtools coverage does not count.
	leftOut = sam.Unmapped | sam.Secondary | sam.QCFail | sam.Duplicate

	// noQuality is what BAM stores for each base of a read that has none, and samtools adds up.
	noQuality = 255

	// bucketBits trades the size of the index of segments against the search within it.
	bucketBits = 14

	// heldSegments is how many segments a thread sums by itself, so that threads seldom meet.
	heldSegments = 512
)

// Region is a part of a contig, from Start, counted from 0, up to End.
type Region struct{ Contig, Start, End int }

// What is summed for each segment.
const (
	opened     = iota // records that start in it
	openedMapQ        // the sum of their MAPQ
	closed            // records that end in it
	closedMapQ
	bases
	qualities
	sumCount
)

type sums [sumCount]int64

// Counter counts on any number of threads.
type Counter struct {
	contigs    []seqio.Contig
	starts     []int64 // by contig, and the end of the last
	regions    []Region
	hasTargets bool

	cuts    []int64 // where each segment starts, and the last ends
	buckets []int32 // the segment at every so many positions
	kept    []int64 // for each cut, how many bases before it lie in regions
	sums    []sums
	depths  depths

	watchers []*watcher
}

// New returns a Counter for targets, which must not be empty or pass their contigs' ends.
// If there are none, it is for the whole contigs. Callers defer Close.
func New(contigs []seqio.Contig, targets []Region) (*Counter, error) {
	c := &Counter{contigs: contigs, starts: make([]int64, len(contigs)+1), regions: targets, hasTargets: len(targets) > 0}
	for i, contig := range contigs {
		c.starts[i+1] = c.starts[i] + int64(contig.Len)
		if !c.hasTargets {
			c.regions = append(c.regions, Region{i, 0, contig.Len})
		}
	}
	c.cut()
	c.sums = make([]sums, len(c.cuts)-1)
	return c, c.depths.reserve(c.kept[len(c.kept)-1], c.hasTargets)
}

// cut makes the segments.
func (c *Counter) cut() {
	end := c.starts[len(c.contigs)]
	c.cuts = []int64{0, end}
	for _, r := range c.regions {
		c.cuts = append(c.cuts, c.starts[r.Contig]+int64(r.Start), c.starts[r.Contig]+int64(r.End))
	}
	slices.Sort(c.cuts)
	c.cuts = slices.Compact(c.cuts)

	steps := make([]int32, len(c.cuts)) // in the number of regions that hold a segment
	for _, r := range c.regions {
		from, to := c.segmentsOf(r)
		steps[from]++
		steps[to]--
	}
	c.kept = make([]int64, len(c.cuts))
	var holders int32
	for i, next := range c.cuts[1:] {
		c.kept[i+1] = c.kept[i]
		if holders += steps[i]; holders > 0 {
			c.kept[i+1] += next - c.cuts[i]
		}
		for int64(len(c.buckets))<<bucketBits < next {
			c.buckets = append(c.buckets, int32(i))
		}
	}
	c.buckets = append(c.buckets, int32(len(c.cuts)-2))
}

// segmentsOf returns a region's first segment, and the one after its last.
func (c *Counter) segmentsOf(r Region) (from, to int) {
	from, _ = slices.BinarySearch(c.cuts, c.starts[r.Contig]+int64(r.Start))
	to, _ = slices.BinarySearch(c.cuts, c.starts[r.Contig]+int64(r.End))
	return from, to
}

func (c *Counter) segmentAt(pos int64) int {
	from, to := int(c.buckets[pos>>bucketBits]), int(c.buckets[pos>>bucketBits+1])
	later, _ := slices.BinarySearch(c.cuts[from+1:to+1], pos+1)
	return from + later
}

// Memory returns the bytes that the depths will take, once reads cover all regions.
func (c *Counter) Memory() int64 { return 8 * int64(len(c.depths.words)) }

// Close frees the depths.
func (c *Counter) Close() { c.depths.arena.Free() }

// NewWatcher returns the Watcher for one more thread. Calls must not overlap.
func (c *Counter) NewWatcher() watch.Watcher {
	w := &watcher{Counter: c}
	c.watchers = append(c.watchers, w)
	return w
}

type watcher struct {
	*Counter
	held [heldSegments]struct {
		segment int
		sums    sums
	}
	reads, readsOnTarget, aligned int64
}

func (w *watcher) Watch(r *watch.Record) error {
	if r.Flags()&leftOut != 0 {
		return nil
	}
	contig, mapQ := r.Contig(), int64(r.MapQ())
	start := w.starts[contig]
	pos := start + int64(r.Pos())
	end := min(max(start+int64(r.Alignment.End), pos+1), w.starts[contig+1])

	first := w.segmentAt(pos)
	held := w.hold(first)
	held[opened]++
	held[openedMapQ] += mapQ
	last, onTarget := w.addBlocks(r, first, start, end)
	for w.cuts[last+1] < end {
		last++
	}
	held = w.hold(last)
	held[closed]++
	held[closedMapQ] += mapQ
	if r.Flags()&sam.Supplementary == 0 {
		if w.reads++; onTarget {
			w.readsOnTarget++
		}
	}
	return nil
}

// addBlocks counts the aligned bases before end. It goes through the segments from the
// given one, and returns the last that it came to. The record's contig begins at start.
func (w *watcher) addBlocks(r *watch.Record, segment int, start, end int64) (_ int, onTarget bool) {
	scores := r.Qualities()
	for _, block := range r.Alignment.Blocks {
		read, pos := int64(block.Read), start+int64(block.Pos)
		for stop := min(pos+int64(block.Len), end); pos < stop; {
			for w.cuts[segment+1] <= pos {
				segment++
			}
			n := min(stop, w.cuts[segment+1]) - pos
			if kept := w.kept[segment]; kept < w.kept[segment+1] {
				onTarget = true
				w.depths.add(kept+pos-w.cuts[segment], n)
				held := w.hold(segment)
				if held[bases] += n; read+n <= int64(len(scores)) {
					held[qualities] += watch.Sum(scores[read : read+n])
				} else {
					held[qualities] += noQuality * n
				}
			}
			read, pos, w.aligned = read+n, pos+n, w.aligned+n
		}
	}
	return segment, onTarget
}

// hold returns the thread's own sums for a segment. They are valid until the next call.
func (w *watcher) hold(segment int) *sums {
	slot := uint(segment) % heldSegments
	if w.held[slot].segment != segment {
		w.release(slot)
		w.held[slot].segment = segment
	}
	return &w.held[slot].sums
}

// release moves the thread's sums in a slot to those that all share.
func (w *watcher) release(slot uint) {
	held := &w.held[slot]
	for i, n := range held.sums {
		if n != 0 {
			atomic.AddInt64(&w.sums[held.segment][i], n)
		}
	}
	held.sums = sums{}
}
