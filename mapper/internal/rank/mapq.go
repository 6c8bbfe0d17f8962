package rank

import (
	"github.com/strmap/strmap/internal/mapq"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/effort"
)

// Up to so many edits in a pair, and near copies, the odds of the rivals that
// were seen are taken as they are.
const (
	ordinaryEdits  = 2
	ordinaryCopies = 16
)

// Score gives each part its MAPQ. It gathers the evidence, and package mapq has the model.
func (x *Ranker) Score(choices []Choice) {
	for i := range choices {
		switch c := &choices[i]; {
		case len(c.Parts) == 0:
		case c.paired && c.Read.ReadThrough:
			x.scoreTwoStrands(c)
		case !c.paired:
			x.gatherAlone(c.Read, c.likeliest)
			x.scoreParts(c)
		case c.Read.IsSecond():
			x.describe(&x.searches[0], c.Mate.Read, c.Mate.likeliest)
			x.describe(&x.searches[1], c.Read, c.likeliest)
			x.scoreInPair(c.Mate, &x.searches[0], &x.searches[1])
			x.scoreInPair(c, &x.searches[1], &x.searches[0])
		}
	}
}

// scoreTwoStrands scores a mate that has the same bases as the other. They have the same
// variants and rivals, so each counts as a single read, and the better read speaks for both.
func (x *Ranker) scoreTwoStrands(c *Choice) {
	ignoreMate(c.Read)
	x.gatherAlone(c.Read, c.likeliest)
	x.scoreParts(c)
	if own, mates := &c.Parts[0], &c.Mate.Parts[0]; c.Read.IsSecond() && own.Overlaps(mates.Alignment) {
		own.MapQ = max(own.MapQ, mates.MapQ)
		mates.MapQ = own.MapQ
	}
}

func (x *Ranker) gatherAlone(r *effort.Read, a *aln.Alignment) {
	e := &x.evidence
	e.Seen, e.Kind = seenOdds(&r.Found, a), mapq.LongSingle
	if r.Len <= r.Tune.ShortRead {
		e.Kind = mapq.ShortSingle
	}
	x.describe(&e.Own, r, a)
}

func (x *Ranker) scoreInPair(c *Choice, own, mates *mapq.Search) {
	e, r, a, b := &x.evidence, c.Read, c.likeliest, c.Mate.likeliest
	e.Seen, e.Own.Sure, e.Kind = seenOdds(&r.Found, a), own.Sure, mapq.LongPaired
	if r.Len <= r.Tune.ShortRead {
		e.Kind = mapq.ShortPaired
	}
	// If both are too weak to stand alone and cover the same bases, one chance match explains both.
	if a.Score < r.MinScore && b.Score < r.Mate.MinScore && a.Overlaps(b) {
		e.Seen = max(e.Seen, 1)
	}
	if !own.Sure {
		e.Own, e.Mate, e.Apart, e.Near, e.Others = *own, *mates, x.unpaired, b.MateSearched, 0
		e.Insert = r.Inserts.Weight(a, b)
		for i := range r.Mate.Found.All {
			if other := &r.Mate.Found.All[i]; other != b && !other.MateSearched && !other.Dropped() && b.Heeds(other) {
				e.Others += mapq.Odds(other.Cost - b.Cost)
			}
		}
	}
	x.scoreParts(c)
}

// scoreParts scores the likeliest part by the evidence at hand, and then the others.
func (x *Ranker) scoreParts(c *Choice) {
	r := c.Read
	x.gatherDoubts(c, c.likeliest)
	if r.Tune.Observe != nil {
		r.Tune.Observe(r.Read, x.evidence)
	}
	first := r.Tune.MapQ.Quality(&x.evidence)
	if len(c.Parts) > 1 {
		ignoreMate(r) // it says nothing about the other parts
	}
	capped := !x.options.KeepSplitMapQ && !x.options.FivePrimePrimary
	for i := range c.Parts {
		part := &c.Parts[i]
		if part.MapQ = first; part.Alignment == c.likeliest {
			continue
		}
		x.gatherAlone(r, part.Alignment)
		x.gatherDoubts(c, part.Alignment)
		if part.MapQ = r.Tune.MapQ.Quality(&x.evidence); capped && part.SameTier(c.likeliest) {
			part.MapQ = min(part.MapQ, first)
		}
	}
}

func ignoreMate(r *effort.Read) {
	for i := range r.Found.All {
		r.Found.All[i].MateWeight = 1
	}
}

// gatherDoubts notes what makes the odds of a's seen rivals less sure.
func (x *Ranker) gatherDoubts(c *Choice, a *aln.Alignment) {
	e, r := &x.evidence, c.Read
	e.Dropped, e.Edits, e.Copies = float64(r.Found.PrunedNear)/float64(len(r.Found.All)), 0, 0
	if e.Seen == 0 {
		return
	}
	edits, copies := r.Edits(a.Penalty), r.Copies()
	switch {
	case a != c.likeliest: // what it leaves out is another part
		edits = r.Edits(r.Scores.EditPenalty(a))
	case c.paired && !r.ReadThrough:
		edits, copies = max(edits+r.Mate.Edits(c.Mate.likeliest.Penalty)-ordinaryEdits, 0), min(copies, r.Mate.Copies())
	}
	e.Edits = min(edits, 2*effort.FarEdits)
	e.Copies = mapq.Log2(min(max(copies/ordinaryCopies, 1), ordinaryCopies))
}

// seenOdds returns the summed odds of the rivals of a that were found.
func seenOdds(found *aln.List, a *aln.Alignment) float64 {
	sum := 0.0
	for i := range found.All {
		if b := &found.All[i]; b != a && countsAgainst(found.Query, b, a) {
			sum += mapq.Odds(b.Cost-a.Cost) * b.MateWeight / a.MateWeight
		}
	}
	return sum
}

// countsAgainst reports whether the bases that a aligns may come from b instead.
func countsAgainst(q *aln.Query, b, a *aln.Alignment) bool {
	return !b.Dropped() && a.Heeds(b) && q.Rivals(a, b) && !a.SameAs(b)
}
