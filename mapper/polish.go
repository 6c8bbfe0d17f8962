package mapper

import (
	"math/bits"

	"github.com/strmap/strmap/internal/kernel/twobit"
)

// polisher gives the places that may be reported their best alignments.
type polisher struct {
	voter
	comparer comparer
	refiner  *refiner
}

func (x *polisher) polishAll(batch []*read) {
	for _, r := range batch {
		if r.best < 0 || r.onlyChance() {
			continue
		}
		for polished := -1; polished != r.best; {
			polished = r.best
			x.polish(r, polished)
		}
		if r.mate != nil && r.mate.best >= 0 && len(r.places) > 1 {
			if i := r.partner(r.mate.top()); i >= 0 && i != r.best {
				x.polish(r, i)
			}
		}
		x.polishTwins(r)
		x.polishCopies(r)
		if r.mapped() && r.mayBeSplit() {
			x.seekTails(r)
			x.polishParts(r)
		}
	}
}

// onlyChance reports whether neither r nor its mate has a place worth reporting,
// and neither a gap nor the mate speaks for r's best.
func (r *read) onlyChance() bool {
	mate := r.mate
	return !r.mapped() && mate != nil && !mate.mapped() && !r.top().mayImprove() && (mate.best < 0 || r.partner(mate.top()) < 0)
}

// polish gives a place that is to be reported its best alignment, even if that
// has a gap too long for the usual band.
func (x *polisher) polish(r *read, i int) {
	p := &r.places[i]
	// A longer gap would cost more than the clipped end can earn.
	worthwhile := (r.clipLoss(p) - x.gapLoss) / min(x.options.DeleteExtend, x.options.InsertExtend+x.options.Match)
	if worthwhile > x.tune.BandMargin && x.tailNearby(r, p, min(worthwhile, x.tune.LongGap)) || x.unfinished(r, p) {
		x.refiner.refine(r, i)
	}
}

// polishTwins gives the rivals of a gapped best place the same chance of gaps,
// so that a copy does not look worse only because less was spent on it.
func (x *polisher) polishTwins(r *read) {
	if r.top().gapped == nil {
		return
	}
	best := *r.top()
	for i, left := 0, x.tune.MaxRefined; i < len(r.places) && left > 0; i++ {
		p := &r.places[i]
		if i != r.best && !p.dropped() && p.loss > best.loss && p.plainScore >= best.plainScore-x.tune.ReachEdits*x.mismatchLoss && r.rivals(p, &best) {
			x.polish(r, i)
			left--
		}
	}
}

// polishParts aligns with gaps the best places for what r's best one leaves out.
func (x *polisher) polishParts(r *read) {
	for range x.tune.MaxRefined / 2 {
		next := -1
		for i := range r.places {
			p := &r.places[i]
			if !p.dropped() && !r.rivals(p, r.top()) && (next < 0 || p.loss < r.places[next].loss) && x.unfinished(r, p) {
				next = i
			}
		}
		if next < 0 {
			return
		}
		x.polish(r, next)
	}
}

// unfinished reports whether gaps should be tried in p before it is reported.
// The screen looks for one gap at each end, so it is not trusted with a run of
// substitutions, which may lie between two.
func (x *polisher) unfinished(r *read, p *place) bool {
	if p.refined || p.loss <= r.gapLoss || p.score < r.minMateScore {
		return p.mayImprove()
	}
	if !p.screened && p.to-p.from < r.n {
		r.screen(p)
	}
	return p.mayImprove() || r.innerLoss(p) >= r.tune.HiddenEdits*r.mismatchLoss && x.hasRun(r, p)
}

// hasRun reports whether a gap-free place has three substitutions close together.
// A clipped end counts as two.
func (x *polisher) hasRun(r *read, p *place) bool {
	span := r.tune.RunSpan
	marks, older, newer := x.comparer.differ(r, p.strand, p.diagonal.start(), p.from, p.to), -span, -span
	if p.from > 0 {
		older, newer = p.from-1, p.from-1
	}
	for w := p.from / 32; w < len(marks); w++ {
		for rest := marks[w] & twobit.LowBits; rest != 0; rest &= rest - 1 {
			i := 32*w + bits.TrailingZeros64(rest)/2
			if i-older < span {
				return true
			}
			older, newer = newer, i
		}
	}
	return p.to < r.n && p.to-newer < span
}

// polishCopies tries gaps in the clipped rivals of a read with a good place and
// few others, for XS and XA. A near copy with gaps has few substitutions between them.
func (x *polisher) polishCopies(r *read) {
	best, all := r.top(), r.budget.Exhaustive
	if !all && (r.hasPlenty() || r.n <= x.tune.ShortRead || best.loss > x.tune.LookEdits*x.mismatchLoss) {
		return
	}
	for i := range r.places {
		p := &r.places[i]
		near := 3*p.score >= best.score && x.innerLoss(p) <= x.mismatchLoss || all && 4*p.score >= best.score
		if i != r.best && near && !p.refined && p.to-p.from < r.n && r.rivals(p, best) {
			x.refiner.refine(r, i)
		}
	}
}
