package search

// The exact distances come from the diagonal method of Ukkonen, and of Landau and
// Vishkin: for each number of edits and each diagonal, keep only the farthest
// point reached, and slide over matches eight bases at a time. The waves run from
// the read's end to its start, so one pass gives the distance of every start.

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/strmap/strmap/cigar"
)

const (
	// margin is the filler on each side of a read or a text, so that any eight
	// codes can be loaded at once.
	margin = 8
	// readFiller stands in a read for anything that matches nothing, as unknown
	// does in a text. The two differ so that they do not match each other.
	readFiller = unknown + 1
)

// waves aligns a read with a stretch of text at a range of starts. Diagonal p
// sets read[i] against text[p+i].
type waves struct {
	read   []byte // between margins
	text   []byte // between margins, and unknown beyond the contig
	length int    // of the read
	starts int    // the diagonals are 0 to starts-1
	end    int    // where the contig ends in text

	// reach holds a wave for each number of edits e. On diagonal p, it is the least
	// i of 1 or more such that read[i:] aligns from text[p+i] with e edits or fewer.
	// The read's first base is left out, as no deletion may come before it.
	reach []int32
}

// wave returns the wave for a number of edits. Diagonal p is at index p+1, between
// two guards.
func (w *waves) wave(edits int) []int32 {
	return w.reach[edits*(w.starts+2):][:w.starts+2]
}

// advance computes the wave for a number of edits from the one before it.
func (w *waves) advance(edits int) {
	size := (edits + 1) * (w.starts + 2)
	w.reach = slices.Grow(w.reach[:size-w.starts-2], w.starts+2)[:size]
	wave := w.wave(edits)
	wave[0], wave[w.starts+1] = int32(w.length+1), int32(w.length+1)
	if edits == 0 {
		for p := range w.starts {
			wave[p+1] = w.slideLeft(p, w.length)
		}
		return
	}
	last := w.wave(edits - 1)
	for p := range w.starts {
		inserted, substituted, deleted := last[p]-1, last[p+1]-1, last[p+2]
		wave[p+1] = w.slideLeft(p, int(min(inserted, substituted, deleted)))
	}
}

// slideLeft moves i left along a diagonal while the bases before it match.
func (w *waves) slideLeft(p, i int) int32 {
	for {
		if x := load(w.read, i) ^ load(w.text, p+i); x != 0 {
			return int32(max(1, i-bits.LeadingZeros64(x)/8))
		}
		i -= 8
	}
}

// slideRight returns the first mismatch from i on a diagonal, or the read's length.
func (w *waves) slideRight(p, i int) int {
	for {
		if x := load(w.read, margin+i) ^ load(w.text, margin+p+i); x != 0 {
			return i + bits.TrailingZeros64(x)/8
		}
		i += 8
	}
}

func load(codes []byte, at int) uint64 { return binary.LittleEndian.Uint64(codes[at : at+8]) }

// mismatches counts the mismatches on a diagonal.
func (w *waves) mismatches(p int) (count int) {
	for i := w.slideRight(p, 0); i < w.length; i = w.slideRight(p, i+1) {
		count++
	}
	return count
}

// aligns reports whether the read aligns from start p with so many edits or
// fewer. The waves must have advanced that far.
func (w *waves) aligns(p, edits int) bool {
	at := edits*(w.starts+2) + p + 1
	if w.reach[at] == 1 && w.read[margin] == w.text[margin+p] {
		return true
	}
	at -= w.starts + 2
	return edits > 0 && (w.reach[at] == 1 || w.reach[at-1] == 1)
}

// appendCigar appends an alignment from start p, whose distance is edits. At each
// mismatch it substitutes if it can. Otherwise it opens the longest gap that it
// can, as far left as it can.
func (w *waves) appendCigar(dst cigar.Cigar, p, edits int) cigar.Cigar {
	written := 0 // the read's bases that dst has
	for i := 0; edits > 0; {
		mismatch := w.slideRight(p, i)
		if p+mismatch < w.end && int(w.wave(edits - 1)[p+1]) <= mismatch+1 {
			i, edits = mismatch+1, edits-1
			continue
		}
		at, gap := w.longestGap(p, edits, i, mismatch)
		if at > written {
			dst = append(dst, cigar.NewOp(cigar.Match, at-written))
		}
		dst = append(dst, gap)
		if gap.Kind() == cigar.Insertion {
			at, p = at+gap.Len(), p-gap.Len()
		} else {
			p += gap.Len()
		}
		i, written, edits = at, at, edits-gap.Len()
	}
	if written < w.length {
		dst = append(dst, cigar.NewOp(cigar.Match, w.length-written))
	}
	return dst
}

// longestGap returns a gap that leaves diagonal p between read positions from and
// to, on an alignment that needs so many more edits.
func (w *waves) longestGap(p, edits, from, to int) (at int, gap cigar.Op) {
	for n := edits; ; n-- {
		wave := w.wave(edits - n)
		if p+n < w.starts && int(wave[p+n+1]) <= to {
			return max(from, int(wave[p+n+1])), cigar.NewOp(cigar.Deletion, n)
		}
		if p-n >= 0 && int(wave[p-n+1])-n <= to {
			return max(from, int(wave[p-n+1])-n), cigar.NewOp(cigar.Insertion, n)
		}
	}
}
