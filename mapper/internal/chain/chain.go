// Package chain turns a read's anchors into candidates: diagonals that are worth
// extending. Anchors on near diagonals form a chain, and each seed in a chain is
// a vote for its candidates. A chain that lacks some complete seeds has as many
// edits, so most are dismissed without a look at the reference.
package chain

import (
	"math/bits"
	"slices"

	"github.com/strmap/strmap/internal/kernel/wordsort"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/seed"
)

// Candidate is a diagonal that has anchors, and has not been extended yet.
type Candidate struct {
	Diagonal     aln.Diagonal
	From, To     int32 // its anchors
	Votes        int32 // those of its chain
	Below, Above int32 // how far that reaches
	Done         bool  // no later anchor there need be tried
}

// first returns how many of the sorted anchors are in the first chain, and its
// votes. With too many seeds to tell apart, each anchor is one.
func first(anchors []seed.Anchor, seeds int) (size, votes int) {
	seen := uint64(1) << (anchors[0].Seed() % 64)
	for size = 1; size < len(anchors) && anchors[size].Diagonal()-anchors[size-1].Diagonal() <= aln.MaxChainGap; size++ {
		seen |= 1 << (anchors[size].Seed() % 64)
	}
	if seeds > 64 {
		return size, size
	}
	return size, bits.OnesCount64(seen)
}

// Chainer lists candidates.
type Chainer struct {
	sorter wordsort.Sorter[seed.Anchor]
	chains Chains
}

// Chains is the outcome of one seeding of a read.
type Chains struct {
	Anchors    []seed.Anchor // in order
	Candidates []Candidate   // likewise
	MostVotes  int           // of any chain, even one without candidates
	complete   int           // the anchors are all that so many seeds have
}

// Floor returns the least penalty in a chain with so many votes.
func (c *Chains) Floor(q *aln.Query, votes int) int {
	return max(c.complete-votes, 0) * q.Scores.Substitution
}

// Chain takes a read's new anchors, and lists the diagonals that are new too and
// could matter beside what was found. The result is valid until the next call.
func (x *Chainer) Chain(seeds *seed.Set, found *aln.List, visited *Visited) *Chains {
	c, q := &x.chains, found.Query
	c.Anchors, c.complete = seeds.Take()
	anchors := c.Anchors
	x.sorter.Sort(anchors)
	fewest, room := 0, len(anchors)
	if found.Best >= 0 { // with fewer votes, a chain's Floor is beyond the limit
		fewest = c.complete - found.Limit()/q.Scores.Substitution
	}
	if q.Len > q.Tune.LongRead { // leave some of the round's budget to other chains
		room = q.Tune.MinCompared / 8
	}
	list, old, n, most := slices.Grow(c.Candidates[:0], len(anchors))[:len(anchors)], visited.diagonals, 0, 0
	for start, end := 0, 0; start < len(anchors); start = end {
		size, votes := first(anchors[start:], len(seeds.All))
		if end, most = start+size, max(most, votes); votes < fewest {
			continue
		}
		lowest, highest, full := anchors[start].Diagonal(), anchors[end-1].Diagonal(), n+room
		for from, to := start, start; from < end && n < full; from = to {
			d := anchors[from].Diagonal()
			for to++; to < end && anchors[to].Diagonal() == d; {
				to++
			}
			for len(old) > 0 && old[0] < d {
				old = old[1:]
			}
			if len(old) == 0 || old[0] != d {
				next := &list[n] // filled in place, which saves a slow copy
				next.Diagonal, next.From, next.To, next.Done = d, int32(from), int32(to), false
				next.Votes, next.Below, next.Above = int32(votes), int32(d-lowest), int32(highest-d)
				n++
			}
		}
	}
	c.Candidates, c.MostVotes = list[:n], most
	return c
}

// Visited is the diagonals on which a read has been extended.
type Visited struct {
	diagonals []aln.Diagonal // in order
	pool      *aln.Slab[aln.Diagonal]
}

// Reset empties v.
func (v *Visited) Reset(pool *aln.Slab[aln.Diagonal]) { v.diagonals, v.pool = nil, pool }

// Len returns how many they are.
func (v *Visited) Len() int { return len(v.diagonals) }

// Add merges in those of the sorted candidates that are done.
func (v *Visited) Add(candidates []Candidate) {
	old, n := len(v.diagonals), len(v.diagonals)
	for i := range candidates {
		if candidates[i].Done {
			n++
		}
	}
	diagonals := v.pool.Grow(v.diagonals, n-old)[:n]
	v.diagonals = diagonals
	for i := len(candidates) - 1; n > old; i-- {
		if c := &candidates[i]; c.Done {
			for ; old > 0 && diagonals[old-1] > c.Diagonal; old, n = old-1, n-1 {
				diagonals[n-1] = diagonals[old-1]
			}
			n--
			diagonals[n] = c.Diagonal
		}
	}
}
