package long

import (
	"math/bits"
	"slices"
)

// round is one way of seeding.
type round struct {
	// Seeds end at each multiple of stride from the read's end, unless an earlier round
	// took it as a multiple of skipped.
	stride, skipped int
	// A seed grows until it has rare copies or fewer: those are the read's nearest, and
	// become its rivals. If an edit stops it sooner, it may have up to copies.
	rare, copies int
	// hits is how many occurrences may be located for each base of the read.
	hits int
}

var (
	sparse = round{stride: 128, rare: 4, copies: 8, hits: 1}
	dense  = round{stride: 32, skipped: 128, rare: 4, copies: 16, hits: 1}
	finest = round{stride: 8, skipped: 32, rare: 4, copies: 32, hits: 1}
	// In a young satellite the true seeds are all common, and the rare ones are errors
	// that happen to match another copy. So these seeds stop while they are common.
	common = round{stride: 32, rare: 32, copies: 2000, hits: 1}
	// A noisy read has few exact matches there that are long enough to be rare, so none may be missed.
	every = round{stride: 4, rare: 32, copies: 2000, hits: 6}
)

// strides returns stride and skipped, made smaller for a read that would get too few seeds.
func (r *round) strides(n int) (stride, skipped int) {
	const enoughBases, mostHalvings = 4096, 3
	halvings := min(bits.Len(uint((enoughBases-1)/n)), mostHalvings)
	return max(r.stride>>halvings, 1), r.skipped >> halvings
}

const (
	// A stretch without an anchor is seeded again if it could hide an inversion, or
	// at an end of the read, another part.
	innerGap, outerGap = 320, 80
	// All of a read is seeded again if so many of its seeds are repeated, or if a
	// rival has so much of the best chain's score.
	repeatedShare, closeShare = 0.5, 0.75
	// In a repeat, a chain is clearly the best if it has clearFactor times the score of
	// the next, and clearUnique more unique seeds.
	clearFactor, clearUnique = 3, 3
	// Anywhere, the best chain is weak if it covers less than weakShare of its read, and leads
	// by fewer than strongUnique unique seeds. Errors may have broken those of a better one.
	weakShare, strongUnique = 0.5, 10
	// A chain there that covers less than thinShare of its read may be made of errors alone.
	thinShare = 0.2
)

// planner chooses each round of seeding, and the spans of the read that get it.
type planner struct {
	leaders []span // of the chains that no better one rivals
	covered []span
	wanted  []span
}

func (p *planner) first(q *query) (*round, []span) { return &sparse, p.whole(q) }

func (p *planner) whole(q *query) []span {
	if q.Len == 0 {
		return nil
	}
	p.wanted = append(p.wanted[:0], span{0, q.Len})
	return p.wanted
}

// next returns no spans when seeding is over.
func (p *planner) next(q *query, last *round, chains []chain, seeds tally) (*round, []span) {
	inRepeat := seeds.repeatedShare() >= repeatedShare
	switch {
	case last == &sparse && hasClearWinner(q, chains):
		return &dense, p.unexplained(q, chains)
	case last == &sparse && (inRepeat || isWeak(q, chains) || len(chains) > 0 && float64(runnerUp(chains).score) >= closeShare*float64(chains[0].score)):
		return &dense, p.whole(q)
	case last == &sparse:
		return &dense, p.unexplained(q, chains)
	case last == &dense && inRepeat && !hasClearWinner(q, chains):
		return &common, p.whole(q)
	case last == &common && !hasClearWinner(q, chains) && (len(chains) == 0 || float64(chains[0].score) < thinShare*float64(q.Len)):
		return &every, p.whole(q)
	case (last == &dense || last == &common) && isWeak(q, chains):
		return &finest, p.whole(q)
	case last == &dense || last == &common:
		return &finest, p.unexplained(q, chains)
	}
	return nil, nil
}

// runnerUp returns the best rival of the first chain, or an empty one.
func runnerUp(chains []chain) chain {
	for _, c := range chains[1:] {
		if c.span.rivals(chains[0].span) {
			return c
		}
	}
	return chain{}
}

func hasClearWinner(q *query, chains []chain) bool {
	if len(chains) == 0 || isWeak(q, chains) {
		return false
	}
	rival := runnerUp(chains)
	return chains[0].score >= clearFactor*rival.score && chains[0].unique >= rival.unique+clearUnique
}

func isWeak(q *query, chains []chain) bool {
	return len(chains) > 0 && float64(chains[0].score) < weakShare*float64(q.Len) && chains[0].unique < runnerUp(chains).unique+strongUnique
}

// unexplained returns the spans in which the best chains have no anchors.
func (p *planner) unexplained(q *query, chains []chain) []span {
	p.leaders, p.covered = p.leaders[:0], p.covered[:0]
	for i := range chains {
		if c := &chains[i]; !slices.ContainsFunc(p.leaders, c.span.rivals) {
			p.leaders = append(p.leaders, c.span)
			for _, a := range c.anchors {
				p.covered = append(p.covered, q.onStrand(c.strand(), span{int(a.from), int(a.to)}))
			}
		}
	}
	slices.SortFunc(p.covered, func(a, b span) int { return a.from - b.from })
	p.wanted = p.wanted[:0]
	done, least := 0, outerGap
	for _, s := range p.covered {
		if s.from-done >= least {
			p.wanted = append(p.wanted, span{done, s.from})
		}
		done, least = max(done, s.to), innerGap
	}
	if q.Len-done >= outerGap {
		p.wanted = append(p.wanted, span{done, q.Len})
	}
	return p.wanted
}
