// Package extend turns candidates into alignments, by steps from cheap to dear:
//
//	ungapped.go  X-drop extension along a diagonal
//	indel.go     an estimate of what gaps could gain
//	banded.go    dynamic programming, where the estimate is good enough
//
// Once the search is over, polish.go gives the alignments that may be reported
// their final form, and unclip.go applies a high penalty for clipping.
package extend

import (
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/chain"
	"github.com/strmap/strmap/mapper/internal/effort"
	"github.com/strmap/strmap/mapper/internal/seed"
)

// Extender extends reads from their anchors.
type Extender struct {
	ungapped   *Ungapped
	banded     *Banded
	chainer    chain.Chainer
	hamming    chain.HammingFilter
	pruner     aln.Pruner
	prefetcher aln.Prefetcher
	tier       []*chain.Candidate
	target     aln.Target
}

// NewExtender returns an Extender that aligns with the given two.
func NewExtender(u *Ungapped, b *Banded) *Extender { return &Extender{ungapped: u, banded: b} }

// Extend chains the new anchors of each read, and extends the candidates.
func (e *Extender) Extend(reads []*effort.Read) {
	for _, r := range reads {
		if chains := e.chainer.Chain(&r.Seeds, &r.Found, &r.Visited); len(chains.Candidates) > 0 {
			e.extendChains(r, chains)
			e.banded.crossOrigins(&r.Found)
			r.Visited.Add(chains.Candidates)
		}
		e.pruner.Prune(&r.Found)
	}
}

// extendChains takes the candidates with the most votes first, and stops at those
// that have too few to matter.
func (e *Extender) extendChains(r *effort.Read, chains *chain.Chains) {
	budget := r.Tune.MinCompared
	if len(chains.Candidates) >= budget {
		budget = max(budget, r.Tune.ComparedBases/r.Len, r.Budget.Rows/(1+r.Len/r.Tune.LongRead))
	}
	first := firstCandidate(&r.Query, len(chains.Candidates))
	for left, votes := len(chains.Candidates), chains.MostVotes; left > 0 && budget > 0; {
		floor := chains.Floor(&r.Query, votes)
		if r.Found.Best >= 0 && floor > r.Found.Limit() {
			break
		}
		tier, next := e.tier[:0], 0
		for _, candidates := range [2][]chain.Candidate{chains.Candidates[first:], chains.Candidates[:first]} {
			for i := range candidates {
				if c := &candidates[i]; int(c.Votes) == votes && len(tier) < budget {
					tier = append(tier, c)
				} else if int(c.Votes) < votes {
					next = max(next, int(c.Votes))
				}
			}
		}
		e.extendTier(r, chains.Anchors, tier, floor)
		e.tier, left, budget, votes = tier, left-len(tier), budget-len(tier), next
	}
	r.Seeds.Truncated = r.Seeds.Truncated || budget == 0
}

// firstCandidate returns which of n to start at. Every budget from here on favours those
// that come first, so that must be each copy of a repeat for as many reads.
func firstCandidate(q *aln.Query, n int) int {
	if n < q.Tune.MinFiltered { // no budget is that small
		return 0
	}
	return int(q.Hash() >> 32 * uint64(n) >> 32)
}

// extendTier aligns r at candidates that have equally many votes.
func (e *Extender) extendTier(r *effort.Read, anchors []seed.Anchor, tier []*chain.Candidate, floor int) {
	if len(tier) > 1 {
		for _, c := range tier {
			e.prefetcher.Want(&r.Query, c.Diagonal)
		}
		e.prefetcher.Fetch()
	}
	first, kept := len(r.Found.All), e.hamming.Filter(&r.Found, tier, 0, r.Len)
	e.extendEach(r, anchors, tier[:kept], floor)
	if kept < len(tier) && r.Found.Best >= 0 {
		from, to := r.Span(r.Found.Top())
		e.extendClipped(r, anchors, tier[kept:], 0, from, floor)
		e.extendClipped(r, anchors, tier[kept:], to, r.Len, floor)
	}
	e.banded.alignPromising(&r.Found, first)
}

// extendClipped filters the candidates for a clipped end [from, to) of r on their
// own, if it is long enough for another part. Parts may overlap by half.
func (e *Extender) extendClipped(r *effort.Read, anchors []seed.Anchor, tier []*chain.Candidate, from, to, floor int) {
	if 2*(to-from)*r.Scores.Match < r.MinScore {
		return
	}
	n := 0
	for i, c := range tier {
		s := &r.Seeds.All[anchors[c.From].Seed()]
		if start, end := r.Seeds.OnStrand(aln.Forward, s.From, s.To); chain.MostlyIn(start, end, from, to) {
			tier[i], tier[n] = tier[n], c
			n++
		}
	}
	e.extendEach(r, anchors, tier[:e.hamming.Filter(&r.Found, tier[:n], from, to)], floor)
}

// extendEach extends without gaps, from the middle of each anchor.
func (e *Extender) extendEach(r *effort.Read, anchors []seed.Anchor, candidates []*chain.Candidate, floor int) {
	r.Found.Grow(len(candidates))
	t := &e.target
	for _, c := range candidates {
		t.Diagonal, t.Votes, t.Below, t.Above = c.Diagonal, int(c.Votes), int(c.Below), int(c.Above)
		t.Origins = t.Origins[:0]
		for _, anchor := range anchors[c.From:c.To] {
			s := &r.Seeds.All[anchor.Seed()]
			from, to := r.Seeds.OnStrand(c.Diagonal.Strand(), s.From, s.To)
			t.Origins = append(t.Origins, (from+to)/2)
		}
		c.Done = e.ungapped.Extend(&r.Found, t, floor)
	}
}
