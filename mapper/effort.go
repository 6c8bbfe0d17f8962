package mapper

import (
	"github.com/strmap/strmap/align"
	"github.com/strmap/strmap/internal/tuning"
)

// This file says what each read is worth: whether it goes on, to which seeds,
// and with what budget. Its functions only look. Options.Wide, which asks for
// every effort, is read here alone.

// unsettled reports whether r may have a better place than any found so far.
func (r *read) unsettled() bool {
	switch {
	case r.options.Wide, r.mate == nil && r.needsNeighbours(oneSubstitution):
		return true
	case r.guided:
		return !r.settledByGuide()
	}
	return r.hasUnplacedPart() || !r.settledAlone() && !r.settledTogether()
}

// wantsGuide reports whether r is in doubt, while its mate is settled on a few places.
func (r *read) wantsGuide() bool {
	return !r.options.Wide && r.hasUsefulMate() && !r.settledAlone() && !r.hasUnplacedPart() &&
		r.mate.settledAlone() && r.mate.contenders() <= r.tune.MaxGuides
}

// allowance returns what r may cost, given what is known of it.
func (r *read) allowance() *tuning.Budget {
	switch {
	case r.options.Wide:
		return &r.wide
	case r.n <= r.tune.ShortRead:
		return &r.tune.Short
	case r.mate == nil || r.options.NoPairing || r.options.NoRescue:
		return &r.tune.Single
	case r.guided && r.partner(r.mate.top()) >= 0: // a place elsewhere would have to be much better
		return &r.tune.Hopeless
	case len(r.pieces) > 0 && (r.hopeless() && r.mate.hopeless() || r.mate.looksRandom()):
		return &r.tune.Hopeless
	}
	return &r.tune.Paired
}

// looksRandom reports whether r has no place, and pieces like those of a random string.
func (r *read) looksRandom() bool { return r.best < 0 && !r.inRepeat() }

func (r *read) inRepeat() bool { return r.repeated > 0 || r.crowd > 1 }

// hopeless reports whether more work is unlikely to place r with confidence: it
// seems not to belong to the genome, or lies in an array.
func (r *read) hopeless() bool {
	if !r.mapped() {
		return true
	}
	best := r.top()
	aligned := (best.to - best.from) * r.options.Match
	return 2*best.score < r.n*r.options.Match && best.from > 0 && best.to < r.n ||
		100*r.innerLoss(best) > r.tune.Stop.ForeignPercent*aligned || r.inArray()
}

// inArray reports whether r has many copies, several of them close to its best place, as in a satellite.
func (r *read) inArray() bool {
	if r.copies() < float64(r.tune.Hopeless.Copies) && r.top().loss <= r.tune.ReachEdits*r.mismatchLoss {
		return false // it fits well, and its copies are few enough to try them all
	}
	best, n := r.top(), 0
	for i := range r.places {
		p := &r.places[i]
		if distance := int(p.start - best.start); max(distance, -distance) <= r.tune.Stop.ArraySpan && 2*p.score >= best.score {
			n++
		}
	}
	return n >= r.tune.Stop.ArrayCopies
}

// needsWholeCut reports whether r's first pieces were not enough: to be sure of
// its place, or to rule out a near copy.
func (r *read) needsWholeCut() bool {
	if r.uncut == 0 {
		return false
	}
	hinted := r.n-r.uncut > len(r.pieces)*(r.uniqueLen+r.tune.LookMargin)
	return r.options.Wide || hinted || !r.mapped() || r.onlyOnAlt() || r.mayBeSplit() ||
		r.top().loss > (r.counted-r.tune.Stop.SettlingMargin)*r.mismatchLoss
}

// needsFewCopies reports whether a cut into shorter pieces could help r. If a short
// read matches exactly, backtracking shows as much for less.
func (r *read) needsFewCopies() bool {
	switch {
	case r.exceeds(r.tune.FewCopies):
		return false
	case r.options.Wide:
		return true
	case r.n > r.tune.ShortRead:
		return !r.looksRandom()
	}
	return !r.mapped() || r.top().loss > 0 || !r.needsNeighbours(oneSubstitution)
}

// needsManyCopies reports whether a cut with more copies could help r.
func (r *read) needsManyCopies() bool {
	return !r.exceeds(r.budget.Copies) && (r.options.Wide || r.inRepeat() && (r.beyondBound() || r.n > r.tune.ShortRead))
}

// needsNeighbours reports whether a search at this distance would tell anything new about r.
func (r *read) needsNeighbours(d align.Distance) bool {
	if r.n > r.tune.ShortRead || len(r.unknowns) > 0 || r.n < r.uniqueLen+2*d.Edits {
		return false
	}
	seen := max(r.counted, r.proved)
	if d == oneSubstitution { // it is cheap, and a read without a mate has nothing else to go by
		return seen <= 1 && (!r.settledAlone() || r.mate == nil && !r.tied())
	}
	if r.settledAlone() {
		return false
	}
	edits := r.n
	if r.mapped() {
		edits = (r.top().loss + r.mismatchLoss - 1) / r.mismatchLoss
	}
	if !d.Hamming {
		return r.counted <= d.Edits && edits > d.Edits
	}
	return seen <= d.Edits && edits == d.Edits
}

// needsSamples reports whether r should be tried at some copies of the pieces that have too many.
func (r *read) needsSamples() bool {
	return r.options.Wide || r.beyondBound() || r.counted == 0 || r.hasUnplacedPart()
}

// needsOverlappingSeeds reports whether r's pieces may all have missed its place.
// A pair with plenty of places has had twice as many pieces, and gains next to nothing.
func (r *read) needsOverlappingSeeds() bool {
	return r.options.Wide || r.beyondBound() && (r.mate == nil || !r.hasPlenty())
}

// setBest makes place i the best, and says how much worse others may be.
func (r *read) setBest(i int) {
	best := &r.places[i]
	r.best, r.reach = i, best.loss+r.tune.ReachEdits*r.mismatchLoss
	if r.options.Wide || r.onlyOnAlt() || r.mayBeSplit() {
		r.reach = 2 * r.n * r.mismatchLoss
	}
	r.listLimit = best.loss + max(r.tune.LookEdits*r.mismatchLoss, int((1-r.options.XAShare)*float64(best.score))+1)
}

// sight is reach, and more until r has too many rivals for XA: a copy that is
// too far away to change the choice is still worth showing there, and in XS.
func (r *read) sight() int {
	if r.listable > r.options.MaxXA+1 {
		return r.reach
	}
	return max(r.reach, r.listLimit)
}

// promising reports whether gaps could bring p within reach of r's best place.
// A gap must be near the middle of a read to halve its score, so a place that
// scores under a third of the best is taken for chance.
func (r *read) promising(p *place) bool {
	best := r.top()
	return p.mayImprove() && (p == best ||
		p.hope <= best.loss+r.tune.ReachEdits*r.mismatchLoss && (p.votes > 1 && p.below+p.above > 0 || 3*p.score >= best.score) ||
		r.options.Wide && 2*p.score >= best.score)
}
