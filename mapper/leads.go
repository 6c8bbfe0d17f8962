package mapper

import (
	"math/bits"
	"slices"
)

// clusterGap is how far apart two diagonals may be and still be taken for one
// alignment with a gap. It also caps the bound; see bound.go.
const clusterGap = 48

// lead is a diagonal that was hit, and has not been compared yet.
type lead struct {
	diagonal     diagonal
	from, to     int32 // its hits
	votes        int32 // those of its cluster
	below, above int32 // how far that reaches
	done         bool  // no later hit there need be tried
}

// cluster returns how many of the first hits lie on a chain of near diagonals,
// and at least how many different pieces they are of.
func cluster(hits []hit, pieces int) (size, votes int) {
	seen := uint64(1) << (hits[0].piece() % 64)
	for size = 1; size < len(hits) && hits[size].diagonal()-hits[size-1].diagonal() <= clusterGap; size++ {
		seen |= 1 << (hits[size].piece() % 64)
	}
	if pieces > 64 {
		return size, size
	}
	return size, bits.OnesCount64(seen)
}

// listLeads lists the diagonals of sorted hits that are new and within sight, and
// returns the most votes that any hit has.
func (e *extender) listLeads(r *read, hits []hit, pieces int) (most int) {
	sight, room := noLimit, len(hits)
	if r.best >= 0 {
		sight = r.sight()
	}
	if r.n > e.tune.LongRead { // leave some of the round's budget to other clusters
		room = e.tune.MinCompared / 8
	}
	leads, tried, n := slices.Grow(e.leads[:0], len(hits))[:len(hits)], r.tried, 0
	for first, end := 0, 0; first < len(hits); first = end {
		size, votes := cluster(hits[first:], len(r.pieces))
		if end, most = first+size, max(most, votes); e.votesLoss(pieces, votes) > sight {
			continue
		}
		lowest, highest, limit := hits[first].diagonal(), hits[end-1].diagonal(), n+room
		for from, to := first, first; from < end && n < limit; from = to {
			d := hits[from].diagonal()
			for to++; to < end && hits[to].diagonal() == d; {
				to++
			}
			for len(tried) > 0 && tried[0] < d {
				tried = tried[1:]
			}
			if len(tried) == 0 || tried[0] != d {
				l := &leads[n] // filled in place, which saves a slow copy
				l.diagonal, l.from, l.to, l.done = d, int32(from), int32(to), false
				l.votes, l.below, l.above = int32(votes), int32(d-lowest), int32(highest-d)
				n++
			}
		}
	}
	e.leads = leads[:n]
	return most
}

// noteTried merges the diagonals of the leads that are done into r's list.
func (r *read) noteTried(leads []lead) {
	old, n := len(r.tried), len(r.tried)
	for i := range leads {
		if leads[i].done {
			n++
		}
	}
	r.tried = r.pool.diagonals.grow(r.tried, n-old)[:n]
	for i := len(leads) - 1; n > old; i-- {
		if l := &leads[i]; l.done {
			for ; old > 0 && r.tried[old-1] > l.diagonal; old, n = old-1, n-1 {
				r.tried[n-1] = r.tried[old-1]
			}
			n--
			r.tried[n] = l.diagonal
		}
	}
}
