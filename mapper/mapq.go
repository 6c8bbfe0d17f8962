package mapper

import (
	"github.com/strmap/strmap/internal/mapq"
	"github.com/strmap/strmap/seqio"
)

// Up to so many edits in a pair, and near copies,
// the odds of the places that were seen are taken as they are.
const (
	ordinaryEdits  = 2
	ordinaryCopies = 16
)

// scorer gives each part that is reported its MAPQ. It gathers the evidence, and
// package mapq has the model.
type scorer struct {
	*weigher
	evidence mapq.Evidence
	searches [2]mapq.Search // of the mates of a pair
}

func (x *scorer) score(batch []*read) {
	for _, r := range batch {
		switch {
		case !r.coupled:
			x.scoreAlone(r)
		case r.Mate == seqio.Second:
			x.describe(&x.searches[0], r.mate, r.mate.chosen)
			x.describe(&x.searches[1], r, r.chosen)
			x.scoreInPair(r.mate, &x.searches[0], &x.searches[1])
			x.scoreInPair(r, &x.searches[1], &x.searches[0])
		}
	}
}

func (x *scorer) scoreAlone(r *read) {
	if len(r.parts) > 0 {
		x.gatherAlone(r, r.chosen)
		x.scoreParts(r)
	}
}

func (x *scorer) gatherAlone(r *read, p *place) {
	e := &x.evidence
	e.Seen, e.Kind = r.seenOdds(p), mapq.LongSingle
	if r.n <= x.tune.ShortRead {
		e.Kind = mapq.ShortSingle
	}
	x.describe(&e.Own, r, p)
}

func (x *scorer) scoreInPair(r *read, own, mates *mapq.Search) {
	e, p, q := &x.evidence, r.chosen, r.mate.chosen
	e.Seen, e.Own.Sure, e.Kind = r.seenOdds(p), own.Sure, mapq.LongPaired
	if r.n <= x.tune.ShortRead {
		e.Kind = mapq.ShortPaired
	}
	if r.oneWitness(p, q) {
		e.Seen = max(e.Seen, 1)
	}
	if !own.Sure {
		e.Own, e.Mate, e.Apart, e.Near, e.Others = *own, *mates, x.unpaired, q.searched, 0
		e.Insert = x.inserts.weight(p, q)
		for i := range r.mate.places {
			if other := &r.mate.places[i]; other != q && !other.searched && !other.dropped() && q.heeds(other) {
				e.Others += mapq.Odds(other.cost - q.cost)
			}
		}
	}
	x.scoreParts(r)
}

// scoreParts scores r's chosen place by the evidence at hand, and then its other parts.
func (x *scorer) scoreParts(r *read) {
	x.gatherDoubts(r, r.chosen)
	if x.tune.Observe != nil {
		x.tune.Observe(r.Read, x.evidence)
	}
	chosen := x.tune.MapQ.Quality(&x.evidence)
	if len(r.parts) > 1 {
		for i := range r.places {
			r.places[i].support = 1 // the mate says nothing about the other parts
		}
	}
	capped := !x.options.KeepSplitMapQ && !x.options.FivePrimePrimary
	for i := range r.parts {
		part := &r.parts[i]
		if part.mapQ = chosen; part.place == r.chosen {
			continue
		}
		x.gatherAlone(r, part.place)
		x.gatherDoubts(r, part.place)
		if part.mapQ = x.tune.MapQ.Quality(&x.evidence); capped && part.sameTier(r.chosen) {
			part.mapQ = min(part.mapQ, chosen)
		}
	}
}

// gatherDoubts notes what makes the odds of p's seen rivals less sure.
func (x *scorer) gatherDoubts(r *read, p *place) {
	e := &x.evidence
	e.Dropped, e.Edits, e.Crowd = float64(r.prunedNear)/float64(len(r.places)), 0, 0
	if e.Seen == 0 {
		return
	}
	edits, copies := r.edits(p.loss), r.copies()
	switch {
	case p != r.chosen: // what it leaves out is another part
		edits = r.edits(r.innerLoss(p))
	case r.coupled:
		edits, copies = max(edits+r.mate.edits(r.mate.chosen.loss)-ordinaryEdits, 0), min(copies, r.mate.copies())
	}
	e.Edits = min(edits, 2*farEdits)
	e.Crowd = mapq.Log2(min(max(copies/ordinaryCopies, 1), ordinaryCopies))
}

// seenOdds returns the summed odds of the rivals of p among r's places.
func (r *read) seenOdds(p *place) float64 {
	sum := 0.0
	for i := range r.places {
		if q := &r.places[i]; r.countsAgainst(q, p) {
			sum += mapq.Odds(q.cost-p.cost) * q.support / p.support
		}
	}
	return sum
}

// countsAgainst reports whether q is another place that r's bases at p may come from.
func (r *read) countsAgainst(q, p *place) bool {
	return q != p && !q.dropped() && p.heeds(q) && r.rivals(p, q) && !p.sameAlignment(q)
}

// copies returns roughly how many near copies r has, seen or not.
func (r *read) copies() float64 {
	return max(r.crowd*float64(r.tune.ChanceCopies), float64(r.untried()), float64(r.listable+r.prunedNear))
}
