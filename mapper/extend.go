package mapper

import (
	"math"
	"math/bits"
	"slices"

	"github.com/strmap/strmap/internal/kernel/wordsort"
)

// clusterGap is how far apart two diagonals may be and still be taken for one
// alignment with a gap. It also caps the bound; see bound.go.
const clusterGap = 48

// manyHits is how many hits are likely to give more places than will be kept.
const manyHits = 32

// extender turns hits into places.
type extender struct {
	*setting
	comparer   comparer
	refiner    *refiner
	pruner     pruner
	fetcher    textFetcher
	candidates []candidate
	anchors    []int
	round      []*candidate
	places     []place // those of a read with many hits, until they are pruned
	hitSorter  wordsort.Sorter[hit]
	sorter     wordsort.Sorter[diagonal]
}

// extend tries each read where the last seeding has hit.
func (e *extender) extend(reads []*read) {
	for _, r := range reads {
		own, many := r.places, len(r.hits)-max(r.listed, 0) > manyHits
		if many {
			r.places = append(slices.Grow(e.places[:0], len(own)+len(r.hits)), own...)
			e.places = r.places
		}
		if r.listed < 0 {
			e.tryHits(r, r.hits, r.counted)
		} else {
			e.tryHits(r, r.hits[r.listed:], 0)
			r.hits, r.listed = r.hits[:r.listed], -1
		}
		if e.pruner.prune(r); many {
			r.places = append(r.pool.places.grow(own[:0], len(r.places)), r.places...)
		}
	}
}

// candidate is a diagonal that has not been compared yet.
type candidate struct {
	diagonal     diagonal
	anchors      []int // bases of the read, on the strand, that should match there
	votes        int
	below, above int
	rescued      bool // it lies near a place of the mate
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

// tryHits compares r with the diagonals of the hits, those with the most votes
// first. The hits are all that the given number of pieces have, so a cluster
// that lacks some of those has as many edits, and is skipped if that puts it
// out of reach.
func (e *extender) tryHits(r *read, hits []hit, pieces int) {
	e.hitSorter.Sort(hits)
	candidates, most := e.candidates[:0], 0
	e.anchors = e.anchors[:0]
	for len(hits) > 0 {
		size, votes := cluster(hits, len(r.pieces))
		if r.best < 0 || e.votesLoss(pieces, votes) <= r.sight() {
			candidates = e.appendCandidates(candidates, r, hits[:size], votes)
		}
		hits, most = hits[size:], max(most, votes)
	}
	if e.candidates = candidates; len(candidates) == 0 {
		return
	}
	r.tried, r.places = r.pool.diagonals.grow(r.tried, len(candidates)), r.pool.places.grow(r.places, len(candidates))

	known, budget := len(r.tried), max(e.tune.ComparedBases/max(r.n, 1), e.tune.MinCompared, r.budget.Rows/(1+r.n/e.tune.LongRead))
	for left := len(candidates); left > 0 && budget > 0; {
		if r.best >= 0 && e.votesLoss(pieces, most) > r.sight() {
			break
		}
		round, next := e.round[:0], 0
		for i := range candidates {
			if c := &candidates[i]; c.votes == most && len(round) < budget {
				round = append(round, c)
			} else if c.votes < most {
				next = max(next, c.votes)
			}
		}
		if len(round) > 1 {
			for _, c := range round {
				e.fetcher.want(r, c.diagonal)
			}
			e.fetcher.fetch()
		}
		first := len(r.places)
		for _, c := range round {
			e.comparer.compare(r, c, e.votesLoss(pieces, most))
		}
		e.refiner.refinePromising(r, first)
		e.round, left, budget, most = round, left-len(round), budget-len(round), next
	}
	r.cutShort = r.cutShort || budget == 0
	if len(r.tried) > max(known, 1) {
		e.sorter.Sort(r.tried)
	}
}

// appendCandidates appends those of a cluster's diagonals that are new.
func (e *extender) appendCandidates(dst []candidate, r *read, cluster []hit, votes int) []candidate {
	lowest, highest := cluster[0].diagonal(), cluster[len(cluster)-1].diagonal()
	limit := math.MaxInt
	if r.n > e.tune.LongRead { // leave some of the round's budget to other clusters
		limit = len(dst) + e.tune.MinCompared/8
	}
	for len(cluster) > 0 && len(dst) < limit {
		d, anchors, mark := cluster[0].diagonal(), e.anchors, len(e.anchors)
		for ; len(cluster) > 0 && cluster[0].diagonal() == d; cluster = cluster[1:] {
			p := &r.pieces[cluster[0].piece()]
			from, to := r.onStrand(d.strand(), p.From, p.To)
			anchors = append(anchors, (from+to)/2)
		}
		if !r.hasTried(d) {
			e.anchors = anchors
			dst = append(dst, candidate{})
			c := &dst[len(dst)-1] // filled in place, which saves a slow copy
			c.diagonal, c.anchors, c.votes, c.below, c.above = d, anchors[mark:], votes, int(d-lowest), int(highest-d)
		}
	}
	return dst
}

func (r *read) hasTried(d diagonal) bool {
	_, found := slices.BinarySearch(r.tried, d)
	return found
}
