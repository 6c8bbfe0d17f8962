package mapper

import (
	"cmp"
	"slices"
)

const (
	// maxRescues bounds the places of one read near which its mate is sought. A
	// pair that needs more lies in a repeat, and its MAPQ says so.
	maxRescues = 12
	// witnessMargin is how much longer than a unique string a match must be to
	// place two overlapping mates. A few in a hundred random reads have one.
	witnessMargin = 6
)

// pairSpace is the working memory for pairing.
type pairSpace struct {
	sorted  []int
	couples []couple
	guides  []int
}

// couple is a proper pair, as an index into the places of each mate.
type couple struct {
	a, b int
	size int
}

// choosePair sets the parts of both mates.
func (m *Mapper) choosePair(a, b *read) {
	m.completePairs(a, b)
	aMapped, bMapped := m.prepare(a), m.prepare(b)
	if a.best >= 0 && b.best >= 0 && !m.options.NoPairing {
		if p, q := m.bestCouple(a, b); p != nil {
			aUnseen, bUnseen := m.pairedUnseenOdds(a, p, q), m.pairedUnseenOdds(b, q, p)
			m.settleOn(a, p, aUnseen)
			m.settleOn(b, q, bUnseen)
			return
		}
	}
	if aMapped {
		m.chooseAlone(a)
	}
	if bMapped {
		m.chooseAlone(b)
	}
}

// couples lists the proper pairs among the places of two mates.
func (m *Mapper) couples(a, b *read) []couple {
	s := &m.pairing
	s.sorted, s.couples = s.sorted[:0], s.couples[:0]
	for j := range b.places {
		if !b.places[j].dropped() {
			s.sorted = append(s.sorted, j)
		}
	}
	if len(s.sorted) > 1 {
		slices.SortFunc(s.sorted, func(i, j int) int { return cmp.Or(cmp.Compare(b.places[i].start, b.places[j].start), i-j) })
	}
	reach := int64(m.inserts.Max + 2*b.n)
	for i := range a.places {
		p := &a.places[i]
		if p.dropped() {
			continue
		}
		first, _ := slices.BinarySearchFunc(s.sorted, p.start-reach, func(j int, start int64) int {
			return cmp.Compare(b.places[j].start, start)
		})
		for _, j := range s.sorted[first:] {
			if b.places[j].start > p.end+reach {
				break
			}
			if size, ok := m.inserts.proper(p, &b.places[j]); ok {
				s.couples = append(s.couples, couple{i, j, size})
			}
		}
	}
	return s.couples
}

// completePairs finds what could still change the choice of a pair: gaps in
// places that pair well, and places of one mate near those of the other.
func (m *Mapper) completePairs(a, b *read) {
	best := 1 << 30 // the least loss of a pair
	if a.best >= 0 && b.best >= 0 {
		best = a.top().loss + b.top().loss + m.options.Unpaired
		couples := m.couples(a, b)
		for _, c := range couples {
			best = min(best, a.places[c.a].loss+b.places[c.b].loss)
		}
		for _, c := range couples {
			p, q := &a.places[c.a], &b.places[c.b]
			if min(p.hope, p.loss)+min(q.hope, q.loss) <= best+m.mismatchLoss {
				m.refineIfRoom(a, c.a)
				m.refineIfRoom(b, c.b)
				best = min(best, p.loss+q.loss)
			}
		}
	}
	if !m.options.NoRescue {
		best = m.rescueNear(a, b, best)
		m.rescueNear(b, a, best)
	}
}

func (m *Mapper) refineIfRoom(r *read, i int) {
	if r.places[i].mayImprove() && r.spent < maxSpent {
		m.refine(r, i)
	}
}

// rescueNear seeks r near those of its mate's places where an unseen place of
// its own could make a pair about as good as the best, whose loss it returns.
func (m *Mapper) rescueNear(mate, r *read, best int) int {
	if mate.best < 0 {
		return best
	}
	// Places that the pieces found were passed over if out of reach.
	unseen := r.counted * m.mismatchLoss
	if r.best >= 0 {
		unseen = min(unseen, r.top().loss+(reachEdits+1)*m.mismatchLoss)
	}
	guides := m.pairing.guides[:0]
	for i := range mate.places {
		if p := &mate.places[i]; !p.searched && !p.dropped() && p.loss <= mate.top().loss+reachEdits*m.mismatchLoss && (i == mate.best && p.score >= mate.minMateScore || p.score >= mate.minScore) &&
			p.loss+unseen <= best+m.mismatchLoss {
			guides = append(guides, i)
		}
	}
	m.pairing.guides = guides
	if len(guides) > 1 {
		draw := lottery{seed: mate.hash()}
		slices.SortFunc(guides, func(i, j int) int {
			p, q := &mate.places[i], &mate.places[j]
			return cmp.Or(p.loss-q.loss, cmp.Compare(draw.ticket(uint64(p.diagonal)), draw.ticket(uint64(q.diagonal))), i-j)
		})
	}
	for _, i := range guides[:min(len(guides), maxRescues)] {
		guide := &mate.places[i]
		if guide.loss+unseen > best+m.mismatchLoss {
			break
		}
		m.seekNear(r, guide)
		if j := m.partner(r, guide); j >= 0 {
			best = min(best, guide.loss+r.places[j].loss)
		}
	}
	return best
}

// bestCouple returns the likeliest proper pair, or nil if the mates are more
// likely apart. It also sets the support that each place has from the mate.
func (m *Mapper) bestCouple(a, b *read) (bestA, bestB *place) {
	couples := m.couples(a, b)
	if len(couples) == 1 && len(a.places) == 1 && len(b.places) == 1 && m.mayPair(a, a.top(), b.top()) {
		return &a.places[0], &b.places[0]
	}
	aCost, bCost := a.cheapest().cost, b.cheapest().cost
	m.supportFromAfar(a, b, bCost)
	m.supportFromAfar(b, a, aCost)

	draw := lottery{read: a}
	draw.offer(aCost+bCost+phred(m.unpaired), 0)
	for _, c := range couples {
		p, q, weight := &a.places[c.a], &b.places[c.b], m.insertWeight(c.size)
		p.support += odds(q.cost-bCost) * weight
		q.support += odds(p.cost-aCost) * weight
		if m.mayPair(a, p, q) && draw.offer(p.cost+q.cost+phred(weight), uint64(p.diagonal)+uint64(q.diagonal)<<20) {
			bestA, bestB = p, q
		}
	}
	return bestA, bestB
}

// mayPair reports whether r's place p and its mate's q may be reported together.
func (m *Mapper) mayPair(r *read, p, q *place) bool {
	mate := r.mate
	return p.alt == r.top().alt && q.alt == mate.top().alt && p.score >= r.minMateScore && q.score >= mate.minMateScore &&
		(!r.oneWitness(p, q) || max(p.score, q.score) >= (m.uniqueLen+witnessMargin)*m.options.Match)
}

// oneWitness reports whether r's place p and its mate's q are both too weak to
// stand alone, and cover the same bases. Then a chance match explains both.
func (r *read) oneWitness(p, q *place) bool {
	return p.score < r.minScore && q.score < r.mate.minScore && p.start < q.end && q.start < p.end
}

// supportFromAfar sets the support of r's places to what they have without a
// partner: the mate is at one of its places by accident, or nearby but unseen.
func (m *Mapper) supportFromAfar(r, mate *read, mateCost float64) {
	anywhere := 0.0
	for i := range mate.places {
		if q := &mate.places[i]; q == mate.top() || mate.eligible(q) {
			anywhere += odds(q.cost - mateCost)
		}
	}
	unseen := m.unseenOdds(mate, mate.top()) * odds(companyPhred)
	for i := range r.places {
		p := &r.places[i]
		if p.support = anywhere * m.unpaired; !p.searched {
			p.support += unseen
		}
	}
}
