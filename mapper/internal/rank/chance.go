package rank

import (
	"math"

	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/effort"
)

// A short match may be there by chance. Unless -T says otherwise, an alignment is
// reported only if a random read would seldom have one as good.

// chance returns how many alignments like a a random read as long as q would have.
func chance(q *aln.Query, a *aln.Alignment) float64 {
	aligned, each := a.Len(), q.Scores.Substitution
	informative := 2*aligned - new(aln.Comparer).Conversions(q, a) // bits: a converted base matches two letters
	expected := math.Ldexp(2*float64(q.Ref.Len())*float64(q.Len-aligned+1), -informative)
	for k := range (q.Scores.EditPenalty(a) + each - 1) / each {
		expected *= 3 * float64(aligned-k) / float64(k+1)
	}
	return expected
}

// MayBeChance reports whether random reads have alignments like a too often.
func MayBeChance(q *aln.Query, a *aln.Alignment) bool {
	return !beyondChance(q, a) && chance(q, a) > q.Tune.Choice.MaxChance
}

func beyondChance(q *aln.Query, a *aln.Alignment) bool {
	return a.Score >= q.Tune.Choice.SafeMatches*q.Scores.Match
}

// credible reports whether a may be reported on its own. A whole, exact match always may.
func credible(q *aln.Query, a *aln.Alignment) bool {
	return q.Scores.MinScore >= 0 || a.Penalty == 0 || !MayBeChance(q, a)
}

// credibleTogether reports whether r's alignment a and its mate's b may be reported
// as a pair. If they cover the same bases, one chance match explains both.
func credibleTogether(r *effort.Read, a, b *aln.Alignment) bool {
	q := &r.Query
	if q.Scores.MinScore >= 0 || beyondChance(q, a) || beyondChance(q, b) || a.Penalty+b.Penalty == 0 {
		return true
	}
	own, mates := chance(q, a), chance(&r.Mate.Query, b)
	together := min(own, mates)
	if !a.Overlaps(b) {
		together = min(together, own*mates*float64(r.Inserts.Longest())/float64(2*q.Ref.Len()))
	}
	return together <= q.Tune.Choice.MaxChance
}
