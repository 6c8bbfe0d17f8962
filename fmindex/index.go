// Package fmindex finds DNA patterns in both strands of a text.
//
// For n bases the indexed text has 2n+1 letters: the bases, their reverse
// complement, and a sentinel. One search therefore covers both strands, and a
// pattern can grow at either end. A match of m bases at position p >= n is on
// the reverse strand, at 2n-p-m. Bases are the codes 0 to 3 of package remap.
//
// Each step of a search waits for memory. To be fast, let many searches take
// turns, and call [Index.PrefetchAll] with the next interval of each.
package fmindex

import (
	"math"

	"github.com/strmap/strmap/internal/kernel/prefetch"
	"github.com/strmap/strmap/internal/system/mmap"
)

// Row is the rank of a suffix among all suffixes of the text.
type Row uint64

// Interval is the rows [Lo, Hi), whose suffixes start with some pattern.
type Interval struct{ Lo, Hi Row }

// Len returns the number of rows, which is how often the pattern occurs.
func (iv Interval) Len() uint64 { return uint64(iv.Hi - iv.Lo) }

// BiInterval is the rows of a pattern, and those of its reverse complement.
// The empty pattern has BiInterval{Size: x.All().Len()}.
type BiInterval struct {
	Lo, ReverseLo Row
	Size          uint64
}

// Index is an FM-index. It is safe for concurrent use.
type Index struct {
	blocks []block
	supers [][4]Row // for each superblock: C, plus the letters before it
	// The row of the whole text has no base before it. It is a hole in the BWT,
	// filled with some base that must not be counted: A in a finished index.
	// holes has that row for that base, and noHole for the others.
	holes     [4]Row
	samples   []uint32 // text position >> rateShift, for each marked row
	kmers     []kmerEntry
	rows      Row
	rateShift uint // rows are marked where the position is a multiple of 1 << rateShift
	k         int
	kmerMask  uint64     // the bits of k bases
	converted bool       // the text has no C, and the table of k-mers no room for one
	arena     mmap.Arena // owns the tables of a built index
}

const noHole = math.MaxInt64

func (x *Index) setHole(row Row, base byte) {
	x.holes = [4]Row{noHole, noHole, noHole, noHole}
	x.holes[base] = row
}

// Close frees the memory of an index from Build. It must not be used again.
func (x *Index) Close() {
	x.arena.Free()
	*x = Index{}
}

// Converted reports whether the index was built with [BuildOptions.Convert].
func (x *Index) Converted() bool { return x.converted }

// All returns the rows of the empty pattern.
func (x *Index) All() Interval { return Interval{0, x.rows} }

// ExtendLeft takes the rows of a pattern to those of base followed by it.
func (x *Index) ExtendLeft(iv Interval, base byte) Interval {
	// This is step twice, written out because it is too large to be inlined.
	lo, hi := x.block(iv.Lo), x.block(iv.Hi)
	return Interval{
		x.origin(iv.Lo, base) + Row(lo.letterCount(base)+fromMiddle(lo.half(iv.Lo).matches(base), iv.Lo)),
		x.origin(iv.Hi, base) + Row(hi.letterCount(base)+fromMiddle(hi.half(iv.Hi).matches(base), iv.Hi)),
	}
}

// ExtendLeftAll sets out[base] to ExtendLeft(iv, base) for each base.
func (x *Index) ExtendLeftAll(iv Interval, out *[4]Interval) {
	out[0].Lo, out[1].Lo, out[2].Lo, out[3].Lo = x.stepAll(iv.Lo)
	out[0].Hi, out[1].Hi, out[2].Hi, out[3].Hi = x.stepAll(iv.Hi)
}

// BothLeft sets out[base] to the rows of base followed by the pattern.
func (x *Index) BothLeft(iv BiInterval, out *[4]BiInterval) {
	a, c, g, t := x.stepAll(iv.Lo)
	endA, endC, endG, endT := x.stepAll(iv.Lo + Row(iv.Size))
	// The reverse complement gains a last letter, which splits its rows in
	// order: the sentinel, then the complements of T, G, C and A.
	reverseA := iv.ReverseLo + Row(iv.Size) - (endA - a)
	reverseC := reverseA - (endC - c)
	reverseG := reverseC - (endG - g)
	out[0] = BiInterval{a, reverseA, uint64(endA - a)}
	out[1] = BiInterval{c, reverseC, uint64(endC - c)}
	out[2] = BiInterval{g, reverseG, uint64(endG - g)}
	out[3] = BiInterval{t, reverseG - (endT - t), uint64(endT - t)}
}

// BothRight sets out[base] to the rows of the pattern followed by base.
func (x *Index) BothRight(iv BiInterval, out *[4]BiInterval) {
	x.BothLeft(iv.reversed(), out)
	out[0], out[3] = out[3].reversed(), out[0].reversed()
	out[1], out[2] = out[2].reversed(), out[1].reversed()
}

func (iv BiInterval) reversed() BiInterval { return BiInterval{iv.ReverseLo, iv.Lo, iv.Size} }

// Prefetch starts loading what an extension of iv will read.
func (x *Index) Prefetch(iv Interval) {
	prefetch.One(x.block(iv.Lo))
	prefetch.One(x.block(iv.Hi))
}

// PrefetchAll is Prefetch for each interval. Side by side the requests are served
// faster than one at a time.
func (x *Index) PrefetchAll(intervals []Interval) {
	var addresses [256]uintptr
	for len(intervals) > 0 {
		batch, n := min(len(intervals), len(addresses)/2-1), uint8(0)
		for _, iv := range intervals[:batch] {
			lo, hi := prefetch.Address(x.block(iv.Lo)), prefetch.Address(x.block(iv.Hi))
			addresses[n], addresses[n+1] = lo, hi
			n += 1 + uint8((lo-hi)>>63) // one block is asked for once
		}
		prefetch.Many(addresses[:n])
		intervals = intervals[batch:]
	}
}
