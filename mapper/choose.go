package mapper

import "slices"

const (
	// maxParts bounds the records of a split read.
	maxParts = 16
	// tieCost is the difference in cost below which two choices are a tie.
	tieCost = 1e-6
)

// part is a place that is reported.
type part struct {
	*place
	mapQ uint8
}

// lottery picks the cheapest of the choices that it is offered. The hash of the
// read and of the choice decides a tie, whatever the order of the offers.
type lottery struct {
	read    *read
	cost    float64
	key     uint64
	seed    uint64
	entered bool
}

// offer reports whether a choice is the best so far.
func (l *lottery) offer(cost float64, key uint64) bool {
	if l.entered && cost > l.cost-tieCost {
		if cost > l.cost+tieCost {
			return false
		}
		if l.seed == 0 {
			l.seed = l.read.hash() | 1
		}
		if l.ticket(key) >= l.ticket(l.key) {
			return false
		}
	}
	l.cost, l.key, l.entered = cost, key, true
	return true
}

func (l *lottery) ticket(key uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15
	x := (key ^ l.seed) * golden
	return (x ^ x>>32) * golden
}

// eligible reports whether p may be r's primary place.
func (r *read) eligible(p *place) bool { return p.score >= r.minScore && p.alt == r.top().alt }

// cheapest returns the likeliest place of a mapped read, taken alone.
func (r *read) cheapest() *place {
	winner, draw := r.top(), lottery{read: r}
	if len(r.places) == 1 {
		return winner
	}
	for i := range r.places {
		if p := &r.places[i]; r.eligible(p) && draw.offer(p.cost, uint64(p.diagonal)) {
			winner = p
		}
	}
	return winner
}

// prepare finishes and weighs r's places, and reports whether it has any to report.
func (m *Mapper) prepare(r *read) bool {
	if r.best < 0 {
		return false
	}
	for polished := -1; polished != r.best; {
		polished = r.best
		m.polish(r, polished)
	}
	m.polishTwins(r)
	if m.mayBeSplit(r) {
		m.polishParts(r)
	}
	for i := range r.places {
		r.places[i].support = 1
	}
	m.weigh(r)
	return r.mapped()
}

// polishParts aligns with gaps the best places for what r's best one leaves out.
func (m *Mapper) polishParts(r *read) {
	for range maxRefined / 2 {
		next := -1
		for i := range r.places {
			p := &r.places[i]
			if p.mayImprove() && !r.rivals(p, r.top()) && (next < 0 || p.loss < r.places[next].loss) {
				next = i
			}
		}
		if next < 0 {
			return
		}
		m.polish(r, next)
	}
}

// chooseAlone sets the parts of a read without regard to a mate.
func (m *Mapper) chooseAlone(r *read) {
	p := r.cheapest()
	m.settleOn(r, p, m.unseenOdds(r, p))
}

// settleOn makes p the primary place of r, and adds the other parts of a split
// read. unseen is the odds of the places that were not found.
func (m *Mapper) settleOn(r *read, p *place, unseen float64) {
	r.parts = append(r.parts, part{p, mapQ(r.seenOdds(p) + unseen)})
	if len(r.places) == 1 {
		return
	}
	for i := range r.places {
		r.places[i].support = 1 // the mate says nothing about the other parts
	}
	for len(r.parts) < maxParts {
		next := r.nextPart()
		if next == nil {
			break
		}
		r.parts = append(r.parts, m.lesserPart(r, next))
	}
	if m.options.FivePrimePrimary && p.score >= r.minScore { // a weaker place stands only by its mate
		r.putFivePrimeFirst()
	}
	if alt := r.betterAlt(); alt != nil {
		r.parts = append(r.parts, part{alt, mapQ(r.seenOdds(alt) + m.unseenOdds(r, alt))})
	}
}

func (m *Mapper) lesserPart(r *read, p *place) part {
	q := mapQ(r.seenOdds(p) + m.unseenOdds(r, p))
	if !m.options.KeepSplitMapQ && !m.options.FivePrimePrimary {
		q = min(q, r.parts[0].mapQ)
	}
	return part{p, q}
}

// nextPart returns the best place for a stretch of r that no part explains, or nil.
func (r *read) nextPart() (next *place) {
	draw := lottery{read: r}
	for i := range r.places {
		p := &r.places[i]
		if r.eligible(p) && !slices.ContainsFunc(r.parts, func(q part) bool { return r.rivals(p, q.place) }) &&
			draw.offer(p.cost, uint64(p.diagonal)) {
			next = p
		}
	}
	return next
}

// putFivePrimeFirst makes the part that starts first in the read its primary.
func (r *read) putFivePrimeFirst() {
	start := func(p part) int {
		from, _ := r.onStrand(p.strand, p.from, p.to)
		return from
	}
	for i := range r.parts {
		if start(r.parts[i]) < start(r.parts[0]) {
			r.parts[0], r.parts[i] = r.parts[i], r.parts[0]
		}
	}
}

// betterAlt returns the best ALT place that outscores r's primary one, or nil.
func (r *read) betterAlt() (alt *place) {
	primary, draw := r.parts[0], lottery{read: r}
	for i := range r.places {
		p := &r.places[i]
		if p.alt && !primary.alt && p.score > primary.score && draw.offer(p.cost, uint64(p.diagonal)) {
			alt = p
		}
	}
	return alt
}

// polishTwins gives the rivals of a gapped best place the same chance of gaps,
// so that a copy does not look worse only because less was spent on it.
func (m *Mapper) polishTwins(r *read) {
	if r.top().gapped == nil {
		return
	}
	best := *r.top()
	for i, left := 0, maxRefined; i < len(r.places) && left > 0; i++ {
		p := &r.places[i]
		if i != r.best && !p.dropped() && p.loss > best.loss && p.plainScore >= best.plainScore-reachEdits*m.mismatchLoss && r.rivals(p, &best) {
			m.polish(r, i)
			left--
		}
	}
}
