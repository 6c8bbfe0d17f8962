package extend

import (
	"slices"

	"github.com/strmap/strmap/mapper/internal/aln"
)

// This file seeks the clipped ends of an alignment near it, beyond the reach of the indel filter.

// tailTargets returns the diagonals within a distance of a on which its clipped
// left or right end matches best.
func (x *Polisher) tailTargets(q *aln.Query, a *aln.Alignment, right bool, distance int) []aln.Target {
	from, to, start := 0, a.From, a.Start-int64(a.From)
	if right {
		from, to, start = a.To, q.Len, a.End-int64(a.To)
	}
	w := aln.Window{Strand: a.Strand, From: start + int64(from-distance), To: start + int64(to+distance)}
	return x.voter.Vote(q, from, to, q.Ref.Within(a.Contig, w))
}

// tailNearby reports whether a clipped end of a matches on a diagonal within
// the given distance, and if so widens a's band to it.
func (x *Polisher) tailNearby(q *aln.Query, a *aln.Alignment, distance int) (matches bool) {
	for _, right := range [2]bool{false, true} {
		if targets := x.tailTargets(q, a, right, distance); len(targets) > 0 {
			shift := int(targets[0].Diagonal.Start() - a.Diagonal.Start())
			a.Below, a.Above, matches = max(a.Below, -shift), max(a.Above, shift), true
		}
	}
	return matches
}

// seekTails makes a part of each clipped end of the best alignment that matches
// nearby, but was not worth a gap. Seeds miss one that lies on the same
// diagonal, or in a repeat.
func (x *Polisher) seekTails(found *aln.List) {
	q := found.Query
	for _, right := range [2]bool{false, true} {
		best, bestIndex, known := *found.Top(), found.Best, len(found.All)
		targets := x.tailTargets(q, &best, right, q.Tune.LongGap)
		if len(targets) == 0 {
			continue
		}
		targets[0].Rescued = true
		if x.ungapped.Extend(found, &targets[0], 0); len(found.All) == known {
			continue
		}
		tail := &found.All[known]
		if q.Rivals(tail, &best) || slices.ContainsFunc(found.All[:known], func(a aln.Alignment) bool { return q.Covers(&a, tail) }) {
			found.Truncate(known, bestIndex)
		}
	}
}
