package effort

import "github.com/strmap/strmap/mapper/internal/seed"

// Unsettled reports whether r may have a better alignment than any found so far.
func (r *Read) Unsettled() bool {
	switch {
	case r.Wide, r.Mate == nil && needsNeighbours(r, seed.OneSubstitution):
		return true
	case r.Rescued:
		return !r.settledByMate()
	}
	return hasUnalignedPart(r) || !r.SettledAlone() && !r.settledTogether()
}

// SettledAlone reports whether r's own seeds rule out an unseen rival.
func (r *Read) SettledAlone() bool {
	enough, found := r.Tune.Stop.SettledPhred, &r.Found
	return found.Mapped() && !found.Top().Alt && (r.confidenceUpTo(found.Top(), enough) >= enough || r.Mate == nil && r.tied())
}

// tied reports whether r has two best alignments and none can be better, so that
// more of them would change nothing.
func (r *Read) tied() bool {
	best := r.Found.Top()
	if r.Seeds.BeyondBound() {
		return false
	}
	for i := range r.Found.All {
		if a := &r.Found.All[i]; a != best && a.Penalty == best.Penalty && best.Heeds(a) {
			return best.Penalty == 0 || r.Found.PrunedNear > 0
		}
	}
	return false
}

// settledTogether reports whether the best alignments of two mates, neither of them
// settled, are a pair so good that both would have to be wrong in the same way.
func (r *Read) settledTogether() bool {
	mate, stop := r.Mate, &r.Tune.Stop
	return r.Found.Best >= 0 && !r.ReadThrough && hasUsefulMate(r) && r.Partner(mate.Found.Top()) == r.Found.Best && !mate.SettledAlone() &&
		r.Confidence(r.Found.Top())+mate.Confidence(mate.Found.Top()) >= stop.SettledPhred+stop.ParalogPhred
}

// settledByMate reports whether r has an alignment near its mate that is so good
// that none elsewhere could win.
func (r *Read) settledByMate() bool {
	i := r.Partner(r.Mate.Found.Top())
	if i < 0 {
		return false
	}
	a, scores := &r.Found.All[i], &r.Scores
	// An unseen alignment loses a substitution to each seed, and the pairing too.
	return scores.EditPenalty(a) <= r.Seeds.Complete*scores.Substitution+scores.Unpaired/2 &&
		r.ClipPenalty(a) <= r.Len*scores.Match/2
}

// hasUnalignedPart reports whether a clipped end of r may lie in a repeat.
func hasUnalignedPart(r *Read) bool {
	return r.Found.MayBeSplit() && r.Seeds.RepeatOutside(r.Found.Top())
}

// hasUsefulMate reports whether r's mate has an alignment that says where r may be.
func hasUsefulMate(r *Read) bool {
	return r.Mate != nil && !r.NoPairing && r.Mate.Found.Mapped() && !r.Mate.Found.Top().Alt
}
