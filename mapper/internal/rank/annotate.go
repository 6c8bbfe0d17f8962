package rank

import (
	"cmp"
	"slices"

	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/effort"
)

// secondaryShare is the share of a part's score that a rival needs to be written
// as a secondary record. It is bwa's.
const secondaryShare = 0.5

// Annotate completes a report, once its parts have their final form.
func (x *Ranker) Annotate(c *Choice) {
	r := c.Read
	if c.Proper, c.Turn, c.Adapter = false, 0, r.Adapter; len(c.Parts) == 0 {
		c.Bound = x.bounder.Bound(c.Query, &r.Seeds, nil)
		return
	}
	primary := c.Parts[0].Alignment
	if r.Ref.CrossesOrigin(primary) { // its record will cover only some of it
		c.Bound = x.bounder.Bound(c.Query, &r.Seeds, nil)
	} else {
		c.Bound = x.bounder.Bound(c.Query, &r.Seeds, primary)
	}
	if c.Mate != nil && len(c.Mate.Parts) > 0 {
		mate := c.Mate.Parts[0].Alignment
		c.Proper, c.Turn = !r.NoPairing && r.Inserts.Fits(primary, mate), r.Inserts.Turn(primary, mate)
	}
	if len(r.Found.All) == 1 {
		return
	}
	for i := range c.Parts {
		part := &c.Parts[i]
		part.RunnerUp = runnerUp(&r.Found, part.Alignment)
		part.Listed, part.Truncated = x.list(c, part.Alignment)
		if x.options.All && !c.Proper && part.SameTier(primary) { // as in bwa, ALT alignments get none
			part.Secondary = x.secondary(c, i)
		}
	}
}

// runnerUp returns XS: the best score among the rivals of a.
func runnerUp(found *aln.List, a *aln.Alignment) (score int) {
	for i := range found.All {
		if b := &found.All[i]; b != a && b.Score > score && a.Heeds(b) && found.Query.Rivals(a, b) {
			score = b.Score
		}
	}
	return score
}

// list returns the rivals of a part for XA, unless they are too many, and whether
// there are more than are listed, or may well be.
func (x *Ranker) list(c *Choice, a *aln.Alignment) (listed []*aln.Alignment, truncated bool) {
	r, share := c.Read, c.Query.XAShare
	if x.options.All {
		share = secondaryShare
	}
	rivals := x.rivals(c, a, share)
	if len(rivals) == 0 {
		return nil, len(c.Parts) > 1 && r.Seeds.Overshoots(a, r.MaxXA+1)
	}
	room := r.MaxXA
	if slices.ContainsFunc(rivals, func(b *aln.Alignment) bool { return b.Alt }) {
		room = x.options.MaxAltXA
	}
	switch {
	case r.Seeds.Truncated || r.Found.PrunedNear > 0 || r.Seeds.Unlocated() > 0:
		return nil, true
	case x.options.All:
		return nil, len(rivals) > x.options.MaxSecondary || r.Seeds.Overshoots(a, x.options.MaxSecondary+1)
	case len(rivals) > room:
		return nil, true
	}
	sortByScore(rivals)
	return rivals, mayHaveMore(r, a) || len(rivals) > r.MaxXA && !r.Budget.Exhaustive
}

// mayHaveMore reports whether r's seeds have left out many copies, and are too few
// to rule out that some of those belong in the XA of a.
func mayHaveMore(r *effort.Read, a *aln.Alignment) bool {
	edits := min(int((1-r.XAShare)*float64(a.Score))/r.Scores.Substitution, r.Tune.ListEdits)
	return r.Seeds.Repeats.Copies > 1 && max(r.Seeds.Margin(a), r.Seeds.ProvedMargin(a)) <= float64(edits)
}

// secondary returns the rivals of part i that get records, and have none from an earlier part.
func (x *Ranker) secondary(c *Choice, i int) []*aln.Alignment {
	own := c.Parts[i].Alignment
	rivals := slices.DeleteFunc(x.rivals(c, own, secondaryShare), func(b *aln.Alignment) bool {
		return !own.Heeds(b) || slices.ContainsFunc(c.Parts[:i], func(p aln.Part) bool {
			return c.Query.Rivals(p.Alignment, b) && float64(b.Score) >= secondaryShare*float64(p.Score)
		})
	})
	sortByScore(rivals)
	return rivals[:min(len(rivals), x.options.MaxSecondary)]
}

// rivals returns the rivals of a that score at least the given share of it. Parts
// are left out, except that an ALT alignment lists those that it beats.
func (x *Ranker) rivals(c *Choice, a *aln.Alignment, share float64) []*aln.Alignment {
	const roundingRoom = 1e-9
	q, all, mark := c.Query, c.Read.Found.All, len(x.listed)
	for i := range all {
		b := &all[i]
		if b != a && b.Score >= q.MinScore && float64(b.Score)+roundingRoom >= share*float64(a.Score) && q.Rivals(a, b) &&
			(!b.Heeds(a) || !slices.ContainsFunc(c.Parts, func(p aln.Part) bool { return p.Alignment == b })) {
			x.listed = append(x.listed, b)
		}
	}
	return slices.Clip(x.listed[mark:])
}

func sortByScore(alignments []*aln.Alignment) {
	slices.SortFunc(alignments, func(a, b *aln.Alignment) int {
		return cmp.Or(b.Score-a.Score, cmp.Compare(a.Diagonal, b.Diagonal), a.Contig-b.Contig)
	})
}
