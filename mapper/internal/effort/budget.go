package effort

import "github.com/strmap/strmap/internal/tuning"

// Budget returns what r may cost in the next round, given what is known of it.
// The last argument is the budget of a wide search.
func Budget(r *Read, wide *tuning.Budget) *tuning.Budget {
	switch {
	case r.Wide:
		return wide
	case r.Len <= r.Tune.ShortRead:
		return &r.Tune.Short
	case r.Mate == nil && r.Found.Mapped() && r.Scores.EditPenalty(r.Found.Top()) >= r.Tune.NearEdits*r.Scores.Substitution:
		return &r.Tune.Divergent
	case r.Mate == nil || r.NoPairing || r.NoRescue:
		return &r.Tune.Single
	case r.Rescued && r.Partner(r.Mate.Found.Top()) >= 0: // an alignment elsewhere would have to be much better
		return &r.Tune.Minimal
	case r.Inserts.Divergent:
		return &r.Tune.Divergent
	case len(r.Seeds.All) > 0 && (unmappable(r) && unmappable(r.Mate) || looksRandom(r.Mate)):
		return &r.Tune.Minimal
	}
	return &r.Tune.Paired
}

// looksRandom reports whether r has no alignment, and seeds like those of a random string.
func looksRandom(r *Read) bool { return r.Found.Best < 0 && !r.Seeds.Repeats.Any() }

// unmappable reports whether more work is unlikely to map r with confidence: it
// seems not to belong to the genome, or lies in an array.
func unmappable(r *Read) bool {
	if !r.Found.Mapped() {
		return true
	}
	best, match := r.Found.Top(), r.Scores.Match
	return 2*best.Score < r.Len*match && best.From > 0 && best.To < r.Len ||
		100*r.Scores.EditPenalty(best) > r.Tune.Stop.ForeignPercent*best.Len()*match || inArray(r)
}

// inArray reports whether r has many copies, several of them close to its best alignment, as in a satellite.
func inArray(r *Read) bool {
	best, n := r.Found.Top(), 0
	if r.Copies() < float64(r.Tune.Minimal.Copies) && best.Penalty <= r.Tune.NearEdits*r.Scores.Substitution {
		return false // it fits well, and its copies are few enough to try them all
	}
	for i := range r.Found.All {
		a := &r.Found.All[i]
		if distance := int(a.Start - best.Start); max(distance, -distance) <= r.Tune.Stop.ArraySpan && 2*a.Score >= best.Score {
			n++
		}
	}
	return n >= r.Tune.Stop.ArrayCopies
}
