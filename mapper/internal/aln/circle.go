package aln

import (
	"iter"

	"github.com/strmap/strmap/genome"
)

// The index knows nothing of circles. A read across an origin is seeded on either side,
// and banded alignment then carries it across. So it competes and pairs as a whole, with
// an End past its contig's, and is cut in two only when its records are written.

// Circles has the length of each contig that is circular, and 0 for the others. It is nil if none is.
type Circles []int64

// NewCircles returns them for a genome, given which contigs are circular.
func NewCircles(g *genome.Genome, circular []bool) (c Circles) {
	for i, is := range circular {
		if is && c == nil {
			c = make(Circles, len(circular))
		}
		if is {
			c[i] = int64(g.Contigs()[i].Len)
		}
	}
	return c
}

// Len returns the length of a contig if it is circular, and otherwise 0.
func (c Circles) Len(contig int) int64 {
	if c == nil {
		return 0
	}
	return c[contig]
}

// Bounds returns where a contig starts and ends.
func (r *Reference) Bounds(contig int) (start, end int64) {
	c := &r.Genome.Contigs()[contig]
	return c.Start, c.Start + int64(c.Len)
}

// turns returns the multiple of a contig's length that brings a position into it.
func (r *Reference) turns(contig int, position int64) int64 {
	start, end := r.Bounds(contig)
	if position >= start && position < end {
		return 0
	}
	n := end - start
	return start + ((position-start)%n+n)%n - position
}

// Reach returns the part of a window that an alignment on a contig may cover: on a circle, all of it.
func (r *Reference) Reach(contig int, w Window) Window {
	if r.Circles.Len(contig) > 0 {
		return w
	}
	return r.Within(contig, w)
}

// AppendCodes appends the codes of a contig's bases [from, to), going round it as often as need be.
func (r *Reference) AppendCodes(dst []byte, contig int, from, to int64) []byte {
	_, end := r.Bounds(contig)
	for from < to {
		turns := r.turns(contig, from)
		dst, from = r.Genome.AppendCodes(dst, from+turns, min(to+turns, end)), end-turns
	}
	return dst
}

// Normalize moves a by whole turns of its contig, so that it starts there.
func (r *Reference) Normalize(a *Alignment) {
	turns := r.turns(a.Contig, a.Start)
	a.Start, a.End, a.Diagonal = a.Start+turns, a.End+turns, a.Diagonal+Diagonal(turns)
}

// CrossesOrigin reports whether a goes on past the end of its contig.
func (r *Reference) CrossesOrigin(a *Alignment) bool {
	if r.Circles == nil {
		return false
	}
	_, end := r.Bounds(a.Contig)
	return a.End > end
}

// NearOrigin reports whether a query of n bases, if a did not clip it, would come
// within a margin of the origin of a circle.
func (r *Reference) NearOrigin(a *Alignment, n, margin int) bool {
	start, end := r.Bounds(a.Contig)
	return r.Circles.Len(a.Contig) > 0 && (a.Start-int64(a.From+margin) < start || a.End+int64(n-a.To+margin) > end)
}

// Wrapped yields the part of a window that lies in a contig, and on a circle those that lie beyond its ends.
func (r *Reference) Wrapped(contig int, w Window) iter.Seq[Window] {
	return func(yield func(Window) bool) {
		n := r.Circles.Len(contig)
		if !yield(r.Within(contig, w)) || n == 0 {
			return
		}
		for _, turn := range [2]int64{-n, n} {
			if part := r.Within(contig, Window{w.Strand, w.From + turn, w.To + turn}); part.From < part.To && !yield(part) {
				return
			}
		}
	}
}
