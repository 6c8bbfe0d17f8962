package rank

import (
	"github.com/strmap/strmap/internal/mapq"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/effort"
)

// Choose returns a choice for each read, with its parts but not yet their MAPQ.
func (x *Ranker) Choose(batch []*effort.Read) []Choice {
	choices := x.choices[:len(batch)]
	x.listed = x.listed[:0]
	for i, r := range batch {
		c := &choices[i]
		c.Query, c.Read, c.Mate, c.Parts = &r.Query, r, nil, c.Parts[:0]
		c.Lost, c.paired, c.variantsKnown = false, false, false
		switch {
		case r.Mate == nil:
			x.model.setCosts(c)
			x.chooseAlone(c)
		case r.IsSecond():
			c.Mate, choices[i-1].Mate = &choices[i-1], c
			x.model.setCosts(c.Mate)
			x.model.setCosts(c)
			x.choosePair(c.Mate, c)
		}
	}
	return choices
}

func (x *Ranker) chooseAlone(c *Choice) {
	if found := &c.Read.Found; found.Mapped() {
		if a := cheapest(found); credible(c.Query, a) {
			x.setParts(c, a)
		}
	}
}

func (x *Ranker) choosePair(first, second *Choice) {
	if first.Read.Found.Best >= 0 && second.Read.Found.Best >= 0 && !first.Query.NoPairing {
		if a, b := x.bestPair(first.Read); a != nil {
			first.paired, second.paired = true, true
			x.setParts(first, a)
			x.setParts(second, b)
			return
		}
	}
	x.chooseAlone(first)
	x.chooseAlone(second)
}

// bestPair returns the likeliest proper pair of r and its mate, or nil if they are
// more likely apart. It also sets the MateWeight of each alignment.
func (x *Ranker) bestPair(r *effort.Read) (bestA, bestB *aln.Alignment) {
	own, mates := &r.Found, &r.Mate.Found
	pairs := x.matcher.Pairs(r.Inserts, own, mates)
	if len(pairs) == 1 && len(own.All) == 1 && len(mates.All) == 1 && mayPair(r, own.Top(), mates.Top()) {
		return own.Top(), mates.Top()
	}
	aCost, bCost := cheapest(own).Cost, cheapest(mates).Cost
	x.weighUnpaired(r, bCost)
	x.weighUnpaired(r.Mate, aCost)

	tie := aln.TieBreaker{Query: &r.Query}
	tie.Offer(aCost+bCost+mapq.Phred(x.unpaired), 0)
	for _, p := range pairs {
		a, b := &own.All[p.A], &mates.All[p.B]
		weight := r.Inserts.Weight(a, b)
		a.MateWeight += float64(mapq.Odds(b.Cost-bCost) * weight)
		b.MateWeight += float64(mapq.Odds(a.Cost-aCost) * weight)
		if mayPair(r, a, b) && tie.Offer(a.Cost+b.Cost+mapq.Phred(weight), uint64(a.Diagonal)+uint64(b.Diagonal)<<20) {
			bestA, bestB = a, b
		}
	}
	return bestA, bestB
}

// weighUnpaired sets the MateWeight of r's alignments to what they have without a
// partner: the mate is at one of its alignments by accident, or nearby but unseen.
func (x *Ranker) weighUnpaired(r *effort.Read, mateCost float64) {
	mates, anywhere := &r.Mate.Found, 0.0
	for i := range mates.All {
		if b := &mates.All[i]; b == mates.Top() || eligible(mates, b) {
			anywhere += mapq.Odds(b.Cost - mateCost)
		}
	}
	unseen := mapq.Odds(r.Mate.Confidence(mates.Top()) + r.Tune.Choice.NearbyPhred)
	for i := range r.Found.All {
		a := &r.Found.All[i]
		if a.MateWeight = float64(anywhere * x.unpaired); !a.MateSearched {
			a.MateWeight += unseen
		}
	}
}

// mayPair reports whether r's alignment a and its mate's b may be reported together.
func mayPair(r *effort.Read, a, b *aln.Alignment) bool {
	return a.SameTier(r.Found.Top()) && b.SameTier(r.Mate.Found.Top()) &&
		a.Score >= r.MinMateScore && b.Score >= r.Mate.MinMateScore && credibleTogether(r, a, b)
}

// eligible reports whether a may be a read's primary alignment.
func eligible(found *aln.List, a *aln.Alignment) bool {
	return a.Score >= found.Query.MinScore && a.SameTier(found.Top())
}

// cheapest returns the likeliest alignment of a mapped read, taken alone.
func cheapest(found *aln.List) *aln.Alignment {
	winner, tie := found.Top(), aln.TieBreaker{Query: found.Query}
	if len(found.All) == 1 {
		return winner
	}
	for i := range found.All {
		if a := &found.All[i]; eligible(found, a) && tie.Offer(a.Cost, uint64(a.Diagonal)) {
			winner = a
		}
	}
	return winner
}

// setParts chooses a, and adds the other parts of a split read.
func (x *Ranker) setParts(c *Choice, a *aln.Alignment) {
	c.likeliest, c.Parts = a, append(c.Parts, aln.Part{Alignment: a})
	if len(c.Read.Found.All) == 1 {
		return
	}
	for len(c.Parts) < aln.MaxParts {
		next := c.nextPart()
		if next == nil {
			break
		}
		c.Parts = append(c.Parts, aln.Part{Alignment: next})
	}
	if x.options.FivePrimePrimary && a.Score >= c.Query.MinScore { // a weaker one stands only by its mate
		c.putFivePrimeFirst()
	}
	if alt := c.betterAlt(); alt != nil {
		c.Parts = append(c.Parts, aln.Part{Alignment: alt})
	}
}

// nextPart returns the best alignment of bases that no part explains, or nil.
func (c *Choice) nextPart() (next *aln.Alignment) {
	q, found := c.Query, &c.Read.Found
	tie := aln.TieBreaker{Query: q}
	for i := range found.All {
		if a := &found.All[i]; eligible(found, a) && !c.explains(a) && credible(q, a) && tie.Offer(a.Cost, uint64(a.Diagonal)) {
			next = a
		}
	}
	return next
}

// explains reports whether a is a rival of one of the parts.
func (c *Choice) explains(a *aln.Alignment) bool {
	for i := range c.Parts {
		if c.Query.Rivals(a, c.Parts[i].Alignment) {
			return true
		}
	}
	return false
}

// putFivePrimeFirst makes the part that starts first in the read its primary.
func (c *Choice) putFivePrimeFirst() {
	start := func(i int) int {
		from, _ := c.Query.Span(c.Parts[i].Alignment)
		return from
	}
	for i := range c.Parts {
		if start(i) < start(0) {
			c.Parts[0], c.Parts[i] = c.Parts[i], c.Parts[0]
		}
	}
}

// betterAlt returns the best ALT alignment that outscores the primary one, or nil.
func (c *Choice) betterAlt() (alt *aln.Alignment) {
	primary, all, tie := c.Parts[0].Alignment, c.Read.Found.All, aln.TieBreaker{Query: c.Query}
	for i := range all {
		if a := &all[i]; a.Alt && !primary.Alt && a.Score > primary.Score && tie.Offer(a.Cost, uint64(a.Diagonal)) {
			alt = a
		}
	}
	return alt
}
