package long

import (
	"cmp"
	"math"
	"slices"
)

const (
	// A chain for bases that are aligned already is aligned too if it has rivalShare of
	// the score of their chain. maxRivals bounds those for each part, and rivalBases their
	// total length, so that an ultra-long read in a satellite gets fewer.
	rivalShare, maxRivals, rivalBases = 0.5, 8, 2_000_000
	// An alignment that is not worth reporting gets doubtfulRivals, one of which may be.
	doubtfulRivals = 1
	// Each rival raises that share by up to furtherShare: the more of the read that anchors
	// cover, the better the scores of chains foretell those of alignments.
	furtherShare = 0.08
	// maxFailures bounds the chains of each 10,000 bases that come to no alignment worth reporting.
	maxFailures = 4
	// maxParts bounds the records of a read, each of which lists all the others.
	maxParts = 200

	// Between loci, each long gap or break weighs eventCost more than its merit says, and
	// the bases that it inserts earn insertedShare of what the others do. Otherwise a copy that
	// explains an insertion of repeats, however poorly, would beat the read's origin.
	eventCost, insertedShare = 60, 0.9

	// A lesser part may have usualVariants for each base, beyond the edits of the primary
	// one. It needs the merit of lonePart unless it lies within breakpointSlack bases of a
	// better part. With the merit of surePart, it is reported whatever it has.
	usualVariants, lonePart, breakpointSlack, surePart = 0.02, 700, 100, 3000
)

// part is an alignment that is reported.
type part struct {
	*alignment
	rivals []*alignment // the others found for the same bases, best first
	mapQ   uint8
	// repeats is set if it lies on an ALT contig, and another part has the same bases.
	repeats bool
}

// ranker decides which chains are aligned, and which alignments are reported.
type ranker struct {
	found    []alignment
	leaders  []leader
	failures int
	order    []*alignment
	reported []part
}

// leader is an alignment for bases that had none before.
type leader struct {
	span     span
	chain    *chain
	alt      bool
	rivals   int  // how many other chains have been aligned for them
	doubtful bool // it would not be reported
}

func (x *ranker) reset() { x.found, x.leaders, x.failures = x.found[:0], x.leaders[:0], 0 }

// leaderOf returns the leader that has the bases of s, or nil. One on an ALT contig counts only for its like.
func (x *ranker) leaderOf(s span, alt bool) *leader {
	for i := range x.leaders {
		if l := &x.leaders[i]; l.span.rivals(s) && (alt || !l.alt) {
			return l
		}
	}
	return nil
}

// wants reports whether a chain is worth aligning. Chains must come best first.
func (x *ranker) wants(q *query, c *chain) bool {
	l := x.leaderOf(c.span, q.Ref.IsAlt(c.contig()))
	if l == nil {
		return x.failures < maxFailures*(1+q.Len/10_000) && len(x.leaders) < 2*maxParts
	}
	// Of a chain that was split, only a share speaks for this alignment.
	score := float64(l.chain.score) * min(float64(l.span.len())/float64(l.chain.span.len()), 1)
	share := rivalShare + float64(furtherShare*float64(l.rivals)*score/float64(l.span.len()))
	if float64(c.score) < share*score || l.rivals >= min(maxRivals, 1+rivalBases/l.span.len()) || l.doubtful && l.rivals >= doubtfulRivals {
		return false
	}
	l.rivals++
	return true
}

// room returns the bases around a chain that other parts leave free. In a duplication, two
// parts would otherwise both align the bases at their breakpoint, one of them at the wrong copy.
func (x *ranker) room(q *query, c *chain) span {
	room := span{0, q.Len}
	for _, l := range x.leaders {
		switch {
		case l.doubtful || l.span.rivals(c.span):
		case l.span.from < c.span.from:
			room.from = max(room.from, l.span.to-touching)
		default:
			room.to = min(room.to, l.span.from+touching)
		}
	}
	return room
}

// add notes the alignments of one chain.
func (x *ranker) add(q *query, alignments []alignment) {
	if len(alignments) == 0 {
		x.failures++
		return
	}
	weight := weigh(alignments)
	for i := range alignments {
		a := &alignments[i]
		if a.weight = weight; x.leaderOf(q.spanOf(a), a.Alt) != nil {
			continue
		}
		own := leader{span: q.spanOf(a), chain: a.chain, alt: a.Alt}
		if len(x.found) > 0 {
			own.doubtful = !isCredible(a, &x.found[0], slices.ContainsFunc(x.leaders, func(l leader) bool { return !l.doubtful && l.span.borders(own.span) }))
		}
		x.leaders, x.failures = append(x.leaders, own), x.failures+oneIf(own.doubtful)
	}
	x.found = append(x.found, alignments...)
}

// weigh returns what the alignments along a chain count for against another locus.
// They count together, as an inversion splits those at the origin but not all others.
func weigh(alignments []alignment) int {
	whole := span{alignments[0].From, alignments[0].To}
	var merit, aligned, events int
	for i := range alignments {
		a := &alignments[i]
		whole = span{min(whole.from, a.From), max(whole.to, a.To)}
		merit, aligned, events = merit+a.merit, aligned+a.Len()-a.inserted, events+a.longGaps+min(i, 1)
	}
	return merit - eventCost*events + int(insertedShare*float64(merit*max(whole.len()-aligned, 0)/aligned))
}

// parts returns the best alignment for each stretch of the read, the primary first.
// One on an ALT contig yields to any other, and comes last if it is the better.
func (x *ranker) parts(q *query) []part {
	x.order = x.order[:0]
	for i := range x.found {
		x.order = append(x.order, &x.found[i])
	}
	slices.SortFunc(x.order, func(a, b *alignment) int {
		return cmp.Or(oneIf(a.Alt)-oneIf(b.Alt), b.weight-a.weight, b.merit-a.merit, cmp.Compare(q.tieBreak(a.Start), q.tieBreak(b.Start)))
	})
	parts := x.reported[:0]
	for _, a := range x.order {
		same := func(b *alignment) bool { return a.SameAs(&b.Alignment) }
		borders := func(p part) bool { return q.spanOf(p.alignment).borders(q.spanOf(a)) }
		switch i := slices.IndexFunc(parts, func(p part) bool { return q.Rivals(&p.Alignment, &a.Alignment) }); {
		case i >= 0:
			if p := &parts[i]; !same(p.alignment) && !slices.ContainsFunc(p.rivals, same) {
				p.rivals = append(p.rivals, a)
			}
		case len(parts) == 0 || len(parts) < maxParts && isCredible(a, parts[0].alignment, slices.ContainsFunc(parts, borders)):
			parts = appendPart(parts, a)
		}
	}
	x.reported = appendBetterAlts(parts)
	return x.reported
}

// appendPart appends a part with no rivals, but with the memory of earlier ones.
func appendPart(parts []part, a *alignment) []part {
	parts = slices.Grow(parts, 1)[:len(parts)+1]
	p := &parts[len(parts)-1]
	*p = part{alignment: a, rivals: p.rivals[:0]}
	return parts
}

// appendBetterAlts appends, for each part, the best alignment on an ALT contig that outscores it.
func appendBetterAlts(parts []part) []part {
	for _, p := range parts {
		i := slices.IndexFunc(p.rivals, func(a *alignment) bool { return !p.Heeds(&a.Alignment) && a.Score > p.Score })
		if i < 0 {
			continue
		}
		parts = appendPart(parts, p.rivals[i])
		alt := &parts[len(parts)-1]
		alt.repeats, alt.rivals = true, append(alt.rivals, p.rivals...)
		alt.rivals[i] = p.alignment
		slices.SortStableFunc(alt.rivals, func(a, b *alignment) int { return b.weight - a.weight })
	}
	return parts
}

// isCredible reports whether a is worth reporting beside the better parts. Where a read
// has sequence that the reference lacks, each repeat in it matches some other copy. Such
// a match has more edits than the read's errors explain, or is a short island.
func isCredible(a, primary *alignment, bordersAPart bool) bool {
	expected := float64(float64(a.matches+a.edits) * (primary.divergence() + usualVariants))
	return a.merit >= surePart || float64(a.edits) <= expected+2*math.Sqrt(expected) && (a.merit >= lonePart || bordersAPart)
}

func (s span) borders(t span) bool { return s.overlap(t) >= -breakpointSlack }
