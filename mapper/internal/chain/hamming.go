package chain

import (
	"slices"

	"github.com/strmap/strmap/mapper/internal/aln"
)

// HammingFilter picks, from the many copies of a repeat, the few that are worth
// extending. It goes by a rough count of their substitutions.
type HammingFilter struct {
	least     []int // the least penalties so far, in order
	penalties []int // by candidate
	comparer  aln.Comparer
}

// Filter moves to the front the candidates that may be among a read's best
// alignments, or near the best, and returns how many they are. Only alignments of
// the read's bases [from, to) compete with them.
func (x *HammingFilter) Filter(found *aln.List, candidates []*Candidate, from, to int) (kept int) {
	q := found.Query
	enough := max(q.Budget.Filtered, q.MaxXA+3)
	if len(candidates) < q.Tune.MinFiltered || len(candidates)+len(found.All) <= enough || q.Budget.Filtered == 0 {
		return len(candidates)
	}
	x.least = slices.Grow(x.least[:0], enough)[:enough]
	for i := range x.least {
		x.least[i] = aln.NoLimit
	}
	for i := range found.All {
		a := &found.All[i]
		if aFrom, aTo := q.Span(a); !a.Alt && MostlyIn(aFrom, aTo, from, to) {
			x.note(a.Penalty)
		}
	}
	x.penalties = slices.Grow(x.penalties[:0], len(candidates))[:len(candidates)]
	for i, c := range candidates {
		if x.penalties[i] = 0; canJudge(q, c) {
			x.penalties[i] = x.comparer.RoughPenalty(q, c.Diagonal)
			x.note(x.penalties[i])
		}
	}

	// Half of a short read looks like chance, though a gap may make it best.
	if q.Len <= q.Tune.ShortRead && x.least[0] >= q.Scores.CheapestGap {
		return len(candidates)
	}
	limit := max(x.least[enough-1], x.least[0]+q.Tune.NearEdits*q.Scores.Substitution)
	halfScore := (q.Len*q.Scores.Match + x.least[0]) / 2
	for i, c := range candidates {
		if c.Done = true; x.penalties[i] <= limit {
			candidates[i], candidates[kept] = candidates[kept], c
			kept++
		} else if x.penalties[i] <= halfScore && to-from == q.Len {
			found.Pruned++
		}
	}
	return kept
}

// MostlyIn reports whether the middle of [start, end) lies in [from, to).
func MostlyIn(start, end, from, to int) bool { return start+end >= 2*from && start+end < 2*to }

// canJudge reports whether a rough count says what a candidate is worth. It does
// not if anchors show a gap, or on an ALT contig, where alignments are ranked apart.
func canJudge(q *aln.Query, c *Candidate) bool {
	start, ref := c.Diagonal.Start(), &q.Ref
	return (c.Votes == 1 || c.Below+c.Above == 0) && start >= 0 && start+int64(q.Len) <= ref.Len() &&
		(ref.Alt == nil || !ref.IsAlt(ref.Genome.ContigAt(start)))
}

// note notes a penalty, if it is among the least.
func (x *HammingFilter) note(penalty int) {
	if penalty < x.least[len(x.least)-1] {
		for i, other := range x.least {
			x.least[i], penalty = min(other, penalty), max(other, penalty)
		}
	}
}
