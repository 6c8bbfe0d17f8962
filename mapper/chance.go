package mapper

import "math"

// A short match may be there by chance. Unless -T says otherwise, a place is
// reported only if a random read would seldom have one as good.

// safeMatches are more than any read has by chance in any genome.
const safeMatches = 34

// chance returns how many places like p a random read as long as r would have.
func (r *read) chance(p *place) float64 {
	aligned := p.to - p.from
	expected := math.Ldexp(2*float64(r.text.Len())*float64(r.n-aligned+1), -2*aligned)
	for k := range (r.innerLoss(p) + r.mismatchLoss - 1) / r.mismatchLoss {
		expected *= 3 * float64(aligned-k) / float64(k+1)
	}
	return expected
}

// mayBeChance reports whether random reads have places like p too often.
func (r *read) mayBeChance(p *place) bool {
	return !r.beyondChance(p) && r.chance(p) > r.tune.Choice.MaxChance
}

func (r *read) beyondChance(p *place) bool {
	return p.score >= safeMatches*r.options.Match
}

// credible reports whether p may be reported on its own. A whole, exact match always may.
func (r *read) credible(p *place) bool {
	return r.options.MinScore >= 0 || p.loss == 0 || !r.mayBeChance(p)
}

// credibleTogether reports whether r's place p and its mate's q may be reported
// as a pair. If they cover the same bases, one chance match explains both.
func (r *read) credibleTogether(p, q *place) bool {
	if r.options.MinScore >= 0 || r.beyondChance(p) || r.beyondChance(q) || p.loss+q.loss == 0 {
		return true
	}
	own, mates := r.chance(p), r.mate.chance(q)
	together := min(own, mates)
	if !p.overlaps(q) {
		together = min(together, own*mates*float64(r.inserts.longest)/float64(2*r.text.Len()))
	}
	return together <= r.tune.Choice.MaxChance
}
