package long

import (
	"slices"

	"github.com/strmap/strmap/mapper/internal/aln"
)

// query is the read at hand.
type query struct {
	aln.Query
	hash uint64
}

// span is the bases [from, to) of a read, or of a stretch of the reference.
type span struct{ from, to int }

func (s span) len() int { return s.to - s.from }

func (s span) overlap(t span) int { return min(s.to, t.to) - max(s.from, t.from) }

// rivals reports whether two spans share at least half of the shorter. If not,
// they may be two parts of a split read.
func (s span) rivals(t span) bool { return 2*s.overlap(t) >= min(s.len(), t.len()) }

// onStrand turns a span of the read into the same bases as they lie on a strand, and back.
func (q *query) onStrand(strand aln.Strand, s span) span {
	s.from, s.to = q.OnStrand(strand, s.from, s.to)
	return s
}

func (q *query) spanOf(a *alignment) span { return q.onStrand(a.Strand, span{a.From, a.To}) }

// known returns the longest span without an N around a base, as they lie on a strand. It is
// empty for an N. Seeds and anchors keep to it, since a run of N is packed as poly-A.
func (q *query) known(strand aln.Strand, base int) span {
	s := span{0, q.Len}
	if len(q.Unknowns) == 0 {
		return s
	}
	i, unknown := slices.BinarySearch(q.Unknowns, q.onStrand(strand, span{base, base + 1}).from)
	if unknown {
		return span{base, base}
	}
	if i > 0 {
		s.from = q.Unknowns[i-1] + 1
	}
	if i < len(q.Unknowns) {
		s.to = q.Unknowns[i]
	}
	return q.onStrand(strand, s)
}

// tieBreak orders equal choices, so that reads spread evenly over the copies of a repeat.
func (q *query) tieBreak(position int64) uint64 { return aln.Shuffle(uint64(position), q.hash) }
