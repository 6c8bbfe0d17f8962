package effort

import (
	"github.com/strmap/strmap/align"
	"github.com/strmap/strmap/mapper/internal/seed"
)

// Each function here says whether one kind of search could help a read.

// Always is the rule for what every open read gets.
func Always(*Read) bool { return true }

// NeedsAllSeeds reports whether r's first seeds were not enough: to be sure of its
// alignment, or to rule out a near copy.
func NeedsAllSeeds(r *Read) bool {
	seeds, found := &r.Seeds, &r.Found
	if seeds.Unseeded == 0 {
		return false
	}
	hinted := r.Len-seeds.Unseeded > len(seeds.All)*(r.UniqueLen+r.Tune.ListMargin)
	return r.Wide || hinted || !found.Mapped() || found.Top().Alt || found.MayBeSplit() ||
		found.Top().Penalty > (seeds.Complete-r.Tune.Stop.SettlingMargin)*r.Scores.Substitution
}

// NeedsWholeSample reports whether r occurs whole, too often to have been located.
func NeedsWholeSample(r *Read) bool { return r.Found.Best < 0 && r.Seeds.WholeCopies() > 0 }

// NeedsFewCopies reports whether shorter seeds could help r. If a short read matches
// exactly, backtracking shows as much for less.
func NeedsFewCopies(r *Read) bool {
	switch {
	case r.Seeds.WholeCopies() > r.Tune.FewCopies: // no seed could have fewer
		return false
	case r.Wide:
		return true
	case r.Len > r.Tune.ShortRead:
		return !looksRandom(r) && !hasLongSeeds(r)
	}
	return !r.Found.Mapped() || r.Found.Top().Penalty > 0 || !needsNeighbours(r, seed.OneSubstitution)
}

// hasLongSeeds reports whether r's first seeds were so long that a few more copies would hardly shorten them.
func hasLongSeeds(r *Read) bool {
	return r.Seeds.Repeats.SeedBases > r.Seeds.Repeats.Seeds*(r.RepeatLen+r.Tune.RepeatMargin)
}

// NeedsManyCopies reports whether seeds with more copies could help r.
func NeedsManyCopies(r *Read) bool {
	return r.Seeds.WholeCopies() <= r.Budget.Copies &&
		(r.Wide || r.Seeds.Repeats.Any() && (r.Seeds.BeyondBound() || r.Len > r.Tune.ShortRead))
}

// NeedsNeighbours returns the rule for whether a search at distance d would tell anything new.
func NeedsNeighbours(d align.Distance) func(*Read) bool {
	return func(r *Read) bool { return needsNeighbours(r, d) }
}

func needsNeighbours(r *Read, d align.Distance) bool {
	if r.Len > r.Tune.ShortRead || len(r.Unknowns) > 0 || r.Len < r.UniqueLen+2*d.Edits {
		return false
	}
	seen := max(r.Seeds.Complete, r.Seeds.Proved)
	if d == seed.OneSubstitution { // it is cheap, and a read without a mate has nothing else to go by
		return seen <= 1 && (!r.SettledAlone() || r.Mate == nil && !r.tied())
	}
	if r.SettledAlone() {
		return false
	}
	edits := r.Len
	if r.Found.Mapped() {
		edits = (r.Found.Top().Penalty + r.Scores.Substitution - 1) / r.Scores.Substitution
	}
	if !d.Hamming {
		return r.Seeds.Complete <= d.Edits && edits > d.Edits
	}
	// With one edit less, a read that has no mate and no rival would be trusted, so its rivals matter most.
	return seen <= d.Edits && (edits == d.Edits || edits == d.Edits-1 && r.Mate == nil && r.Found.Contenders() == 1)
}

// NeedsSamples reports whether r should be tried at some copies of the seeds that have too many.
func NeedsSamples(r *Read) bool {
	return r.Wide || r.Seeds.BeyondBound() || r.Seeds.Complete == 0 || hasUnalignedPart(r)
}

// NeedsBacktracking reports whether unknown bases have left a short read in doubt.
func NeedsBacktracking(r *Read) bool {
	return r.Len <= r.Tune.ShortRead && len(r.Unknowns) > 0 && !r.SettledAlone()
}

// NeedsOverlappingSeeds reports whether r's seeds may all have missed its origin. A
// pair with plenty of alignments has had twice as many seeds, and gains little unless it is divergent.
func NeedsOverlappingSeeds(r *Read) bool {
	return r.Wide || r.Seeds.BeyondBound() && (r.Mate == nil || r.Inserts.Divergent || !r.Found.HasPlenty())
}

// NeedsCloud reports whether r is unmapped, though its mate shows that it belongs to the genome.
func NeedsCloud(r *Read) bool { return !r.Found.Mapped() && r.Mate != nil && r.Mate.SettledAlone() }

// NeedsRescue reports whether r is in doubt, while its mate is settled on a few alignments.
func NeedsRescue(r *Read) bool {
	return !r.Wide && hasUsefulMate(r) && !r.SettledAlone() && !hasUnalignedPart(r) &&
		r.Mate.SettledAlone() && r.Mate.Found.Contenders() <= r.Tune.MaxMateAlignments
}
