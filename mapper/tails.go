package mapper

import "slices"

// This file seeks the clipped ends of a place near it, beyond the reach of the screen.

// tailLeaders returns the diagonals within a distance of p on which its clipped
// left or right end matches best.
func (x *polisher) tailLeaders(r *read, p *place, right bool, distance int) []candidate {
	from, to, start := 0, p.from, p.start-int64(p.from)
	if right {
		from, to, start = p.to, r.n, p.end-int64(p.to)
	}
	return x.vote(r, from, to, x.within(p.contig, window{p.strand, start + int64(from-distance), start + int64(to+distance)}))
}

// tailNearby reports whether a clipped end of p matches on a diagonal within
// the given distance, and if so stretches p's band to it.
func (x *polisher) tailNearby(r *read, p *place, distance int) bool {
	found := false
	for _, right := range [2]bool{false, true} {
		if leaders := x.tailLeaders(r, p, right, distance); len(leaders) > 0 {
			shift := int(leaders[0].diagonal.start() - p.diagonal.start())
			p.below, p.above, found = max(p.below, -shift), max(p.above, shift), true
		}
	}
	return found
}

// seekTails makes a part of each clipped end of r's best place that matches
// nearby, but was not worth a gap. Seeds miss one that lies on the same
// diagonal, or in a repeat.
func (x *polisher) seekTails(r *read) {
	for _, right := range [2]bool{false, true} {
		best, known := *r.top(), len(r.places)
		leaders := x.tailLeaders(r, &best, right, x.tune.LongGap)
		if len(leaders) == 0 {
			continue
		}
		leaders[0].rescued = true
		bestIndex := r.best
		if x.comparer.compare(r, &leaders[0], 0); len(r.places) == known {
			continue
		}
		tail := &r.places[known]
		if r.rivals(tail, &best) || slices.ContainsFunc(r.places[:known], func(q place) bool { return r.covers(&q, tail) }) {
			r.places = r.places[:known]
			r.setBest(bestIndex)
		}
	}
}
