package mapper

import (
	"math"
	"math/bits"
	"slices"
)

const (
	// clusterGap is how far apart two diagonals may be and still be taken for
	// one alignment with a gap. It also caps the bound; see bound.go.
	clusterGap = 48
	// reachEdits is how many substitutions worse than the best a place may be
	// and still matter. Beyond it, MAPQ is at its ceiling anyway.
	reachEdits = 2
	// seedMargin is how much longer than a chance match a gap-free stretch
	// must be for its place to be kept.
	seedMargin = 3
	// comparedBases bounds the diagonals compared in one round, as their
	// number times the read's length; minCompared is the floor for long reads.
	comparedBases = 150_000
	minCompared   = 64
)

// candidate is a diagonal that has not been compared yet.
type candidate struct {
	diagonal     diagonal
	anchors      []int // bases of the read, on the strand, that should match there
	votes        int
	below, above int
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
func (m *Mapper) tryHits(r *read, hits []hit, pieces int) {
	slices.Sort(hits)
	candidates, most := m.scan.candidates[:0], 0
	m.scan.anchors = m.scan.anchors[:0]
	for len(hits) > 0 {
		size, votes := cluster(hits, len(r.pieces))
		if r.best < 0 || m.votesLoss(pieces, votes) <= m.reach(r) {
			candidates = m.appendCandidates(candidates, r, hits[:size], votes)
		}
		hits, most = hits[size:], max(most, votes)
	}
	m.scan.candidates = candidates

	known, budget := len(r.tried), max(comparedBases/max(r.n, 1), minCompared)
	for left := len(candidates); left > 0 && budget > 0; {
		if r.best >= 0 && m.votesLoss(pieces, most) > m.reach(r) {
			break
		}
		round, next := m.scan.round[:0], 0
		for i := range candidates {
			if c := &candidates[i]; c.votes == most && len(round) < budget {
				round = append(round, c)
				m.wantText(r, c.diagonal)
			} else if c.votes < most {
				next = max(next, c.votes)
			}
		}
		m.fetchText()
		first := len(r.places)
		for _, c := range round {
			m.compare(r, c, m.votesLoss(pieces, most))
		}
		m.refinePromising(r, first)
		m.scan.round, left, budget, most = round, left-len(round), budget-len(round), next
	}
	if len(r.tried) > max(known, 1) {
		slices.Sort(r.tried)
	}
}

// appendCandidates appends those of a cluster's diagonals that are new.
func (m *Mapper) appendCandidates(dst []candidate, r *read, cluster []hit, votes int) []candidate {
	lowest, highest := cluster[0].diagonal(), cluster[len(cluster)-1].diagonal()
	limit := math.MaxInt
	if r.n > longRead { // leave some of the round's budget to other clusters
		limit = len(dst) + minCompared/8
	}
	for len(cluster) > 0 && len(dst) < limit {
		d, anchors, mark := cluster[0].diagonal(), m.scan.anchors, len(m.scan.anchors)
		for ; len(cluster) > 0 && cluster[0].diagonal() == d; cluster = cluster[1:] {
			p := &r.pieces[cluster[0].piece()]
			from, to := r.onStrand(d.strand(), p.From, p.To)
			anchors = append(anchors, (from+to)/2)
		}
		if !r.hasTried(d) {
			m.scan.anchors = anchors
			dst = append(dst, candidate{d, anchors[mark:], votes, int(d - lowest), int(highest - d)})
		}
	}
	return dst
}

func (r *read) hasTried(d diagonal) bool {
	_, found := slices.BinarySearch(r.tried, d)
	return found
}

// votesLoss returns the least loss of a place that only some pieces hit.
func (m *Mapper) votesLoss(pieces, votes int) int { return max(pieces-votes, 0) * m.mismatchLoss }

// reach returns the greatest loss at which another place matters to r, which
// must have a best one.
func (m *Mapper) reach(r *read) int {
	best := r.top()
	if m.options.Wide || best.alt || m.mayBeSplit(r) {
		return 2 * r.n * m.mismatchLoss
	}
	return best.loss + reachEdits*m.mismatchLoss
}

// mayBeSplit reports whether r's best place leaves out enough of it for another part.
func (m *Mapper) mayBeSplit(r *read) bool {
	return r.best >= 0 && max(r.top().from, r.n-r.top().to)*m.options.Match >= max(r.minScore-m.mismatchLoss, r.minSeedScore)
}
