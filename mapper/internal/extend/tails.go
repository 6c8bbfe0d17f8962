package extend

import (
	"slices"

	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/chain"
)

// This file seeks the clipped ends of an alignment near it, beyond the reach of the indel filter.

// tailTargets returns the diagonals within a distance of a on which the clipped bases
// [from, to) at its left or right end match best.
func (x *Polisher) tailTargets(q *aln.Query, a *aln.Alignment, from, to, distance int) []aln.Target {
	start := a.Start - int64(a.From)
	if from > 0 {
		start = a.End - int64(a.To)
	}
	w := aln.Window{Strand: a.Strand, From: start + int64(from-distance), To: start + int64(to+distance)}
	return x.voter.Vote(q, from, to, q.Ref.Within(a.Contig, w))
}

// tailNearby reports whether a clipped end of a matches on a diagonal within
// the given distance, and if so widens a's band to it.
func (x *Polisher) tailNearby(q *aln.Query, a *aln.Alignment, distance int) (matches bool) {
	for _, tail := range [2][2]int{{0, a.From}, {a.To, q.Len}} {
		if targets := x.tailTargets(q, a, tail[0], tail[1], distance); len(targets) > 0 {
			shift := int(targets[0].Diagonal.Start() - a.Diagonal.Start())
			a.Below, a.Above, matches = max(a.Below, -shift), max(a.Above, shift), true
		}
	}
	return matches
}

// seekTails makes a part of each clipped end that matches nearby, but was not worth a
// gap. Seeds miss one that lies on the same diagonal, or in a repeat. The ends are those
// of the best alignment, and of another part that has the best between it and the rest
// of the read, as the flank of an inversion has.
func (x *Polisher) seekTails(found *aln.List) {
	q := found.Query
	x.seekTail(found, found.Best, 0, found.Top().From)
	x.seekTail(found, found.Best, found.Top().To, q.Len)

	from, to := q.Span(found.Top())
	if min(from, q.Len-to)*q.Scores.Match < q.MinUngappedScore {
		return
	}
	for _, flanks := range [2][4]int{{0, from, to, q.Len}, {to, q.Len, 0, from}} {
		if i := bestIn(found, flanks[0], flanks[1]); i >= 0 {
			from, to := q.OnStrand(found.All[i].Strand, flanks[2], flanks[3])
			x.seekTail(found, i, from, to)
		}
	}
}

// bestIn returns the best alignment that lies mostly in the read's bases [from, to), or -1.
func bestIn(found *aln.List, from, to int) int {
	best := -1
	for i := range found.All {
		a := &found.All[i]
		if start, end := found.Query.Span(a); !a.Dropped() && chain.MostlyIn(start, end, from, to) && (best < 0 || a.Beats(&found.All[best])) {
			best = i
		}
	}
	return best
}

// seekTail seeks the bases [from, to) of the read's strand, which alignment i clips.
func (x *Polisher) seekTail(found *aln.List, i, from, to int) {
	q, own, best, known := found.Query, found.All[i], found.Best, len(found.All)
	targets := x.tailTargets(q, &own, from, to, q.Tune.LongGap)
	if len(targets) == 0 {
		return
	}
	targets[0].Rescued = true
	if x.ungapped.Extend(found, &targets[0], 0); len(found.All) == known {
		return
	}
	tail := &found.All[known]
	if q.Rivals(tail, &own) || slices.ContainsFunc(found.All[:known], func(a aln.Alignment) bool { return q.Covers(&a, tail) }) {
		found.Truncate(known, best)
	}
}
