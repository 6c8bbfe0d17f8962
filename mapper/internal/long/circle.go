package long

import (
	"cmp"
	"slices"
)

// joinAtOrigins makes one chain of those that follow each other across the origin of a
// circle. The anchors beyond it then lie past the contig's end, as an alignment's bases may.
// The chains come and go best first.
func (x *chainer) joinAtOrigins(q *query, chains []chain) []chain {
	if q.Ref.Circles == nil {
		return chains
	}
	x.keys = x.keys[:0]
	for i := range chains {
		x.keys = append(x.keys, uint64(chains[i].anchors[0].from)<<offsetBits|uint64(i))
	}
	x.sorter.Sort(x.keys)
	for i := range chains {
		mark := len(x.members)
		for a := &chains[i]; len(a.anchors) > 0; {
			b, turns := nextTurn(q, a, chains, x.keys)
			if b == nil {
				break
			}
			if len(x.members) == mark { // copied only once, however many turns follow
				x.members = append(x.members, a.anchors...)
			}
			x.members = append(x.members, b.anchors...)
			for k := mark + len(a.anchors); k < len(x.members); k++ {
				x.members[k].diagonal += turns
			}
			*a, *b = chain{
				anchors: slices.Clip(x.members[mark:]), score: a.score + b.score, unique: a.unique + b.unique,
				span: span{min(a.span.from, b.span.from), max(a.span.to, b.span.to)},
			}, chain{}
		}
	}
	chains = slices.DeleteFunc(chains, func(c chain) bool { return len(c.anchors) == 0 })
	slices.SortStableFunc(chains, func(a, b chain) int { return b.score - a.score })
	return chains
}

// nextTurn returns the chain that best continues a beyond an origin, or nil, and what to
// add to its positions. byStart has each chain's first base and its number, in order.
func nextTurn(q *query, a *chain, chains []chain, byStart []uint64) (next *chain, turns int64) {
	n, last := q.Ref.Circles.Len(a.contig()), &a.anchors[len(a.anchors)-1]
	if n == 0 {
		return nil, 0
	}
	_, end := q.Ref.Bounds(a.contig())
	if end-last.end() > maxSkip+maxShift {
		return nil, 0
	}
	from, _ := slices.BinarySearch(byStart, uint64(last.from)<<offsetBits)
	to, _ := slices.BinarySearch(byStart, uint64(last.to+maxSkip+maxShift+1)<<offsetBits)
	best := 0
	for _, key := range byStart[from:to] {
		b := &chains[key&offsetMask]
		if len(b.anchors) == 0 || b.contig() != a.contig() || b.strand() != a.strand() {
			continue
		}
		first := b.anchors[0]
		own := (last.diagonal - first.diagonal + n/2) / n * n
		first.diagonal += own
		// What is skipped counts against it, lest the later turns of a concatemer be taken first.
		skipped := int(first.from - last.to)
		link := gain(last, &first, shiftRate(tally{})) - first.len()
		if own > 0 && b.score+link > 0 && (next == nil || cmp.Or(link-skipped-best, b.score-next.score) > 0) {
			next, turns, best = b, own, link-skipped
		}
	}
	return next, turns
}
