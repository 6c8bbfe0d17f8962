package mapper

import (
	"github.com/strmap/strmap/internal/kernel/wordsort"
)

// extender turns hits into places.
type extender struct {
	*setting
	comparer  comparer
	refiner   *refiner
	pruner    pruner
	fetcher   textFetcher
	sifter    sifter
	leads     []lead
	round     []*lead
	candidate candidate
	hitSorter wordsort.Sorter[hit]
}

// extend tries each read where the last seeding has hit.
func (e *extender) extend(reads []*read) {
	for _, r := range reads {
		if r.listed < 0 {
			e.tryHits(r, r.hits, r.counted)
		} else {
			e.tryHits(r, r.hits[r.listed:], 0)
			r.hits, r.listed = r.hits[:r.listed], -1
		}
		e.pruner.prune(r)
	}
}

// tryHits compares r with the diagonals of the hits, those with the most votes
// first. The hits are all that the given number of pieces have, so a cluster
// that lacks some of those has as many edits, and is skipped if that puts it
// out of reach.
func (e *extender) tryHits(r *read, hits []hit, pieces int) {
	e.hitSorter.Sort(hits)
	most := e.listLeads(r, hits, pieces)
	if len(e.leads) == 0 {
		return
	}
	budget := e.tune.MinCompared
	if len(e.leads) >= budget {
		budget = max(budget, e.tune.ComparedBases/r.n, r.budget.Rows/(1+r.n/e.tune.LongRead))
	}
	for left := len(e.leads); left > 0 && budget > 0; {
		floor := e.votesLoss(pieces, most)
		if r.best >= 0 && floor > r.sight() {
			break
		}
		round, next := e.round[:0], 0
		for i := range e.leads {
			if l := &e.leads[i]; int(l.votes) == most && len(round) < budget {
				round = append(round, l)
			} else if int(l.votes) < most {
				next = max(next, int(l.votes))
			}
		}
		e.tryLeads(r, hits, round, floor)
		e.round, left, budget, most = round, left-len(round), budget-len(round), next
	}
	r.cutShort = r.cutShort || budget == 0
	r.noteTried(e.leads)
}

// tryLeads makes places of leads that have equally many votes.
func (e *extender) tryLeads(r *read, hits []hit, leads []*lead, floor int) {
	if len(leads) > 1 {
		for _, l := range leads {
			e.fetcher.want(r, l.diagonal)
		}
		e.fetcher.fetch()
	}
	first, kept := len(r.places), e.sifter.sift(r, leads, 0, r.n)
	e.compareLeads(r, hits, leads[:kept], floor)
	if kept < len(leads) && r.best >= 0 {
		from, to := r.onStrand(r.top().strand, r.top().from, r.top().to)
		e.tryEnd(r, hits, leads[kept:], 0, from, floor)
		e.tryEnd(r, hits, leads[kept:], to, r.n, floor)
	}
	e.refiner.refinePromising(r, first)
}

// tryEnd gives the leads for a clipped end [from, to) of r a sifting of their own,
// if it is long enough for another part. Parts may overlap by half.
func (e *extender) tryEnd(r *read, hits []hit, leads []*lead, from, to, floor int) {
	if 2*(to-from)*r.options.Match < r.minScore {
		return
	}
	n := 0
	for i, l := range leads {
		if p := &r.pieces[hits[l.from].piece()]; mostlyIn(p.From, p.To, from, to) {
			leads[i], leads[n] = leads[n], l
			n++
		}
	}
	e.compareLeads(r, hits, leads[:e.sifter.sift(r, leads[:n], from, to)], floor)
}

func (e *extender) compareLeads(r *read, hits []hit, leads []*lead, floor int) {
	r.places = r.pool.places.grow(r.places, len(leads))
	c := &e.candidate
	for _, l := range leads {
		c.diagonal, c.votes, c.below, c.above = l.diagonal, int(l.votes), int(l.below), int(l.above)
		c.anchors = c.anchors[:0]
		for _, h := range hits[l.from:l.to] {
			p := &r.pieces[h.piece()]
			from, to := r.onStrand(l.diagonal.strand(), p.From, p.To)
			c.anchors = append(c.anchors, (from+to)/2)
		}
		l.done = e.comparer.compare(r, c, floor)
	}
}
