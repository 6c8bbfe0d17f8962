package effort

import (
	"math"

	"github.com/strmap/strmap/internal/mapq"
	"github.com/strmap/strmap/mapper/internal/aln"
)

const (
	// SureMargin rules out an unseen origin, and one less does so outside repeats.
	SureMargin = 3
	// FarEdits is as far as edits are counted, and still few. A long read may
	// have one in basesPerEdit.
	FarEdits     = 6
	basesPerEdit = 20
)

// Confidence returns how unlikely the rule for stopping takes it to be, in Phred
// units, that the bases which a aligns come from somewhere that was not seen. An
// alignment there has an edit in each of their complete seeds. That is unlikely if
// a has fewer edits, and also if edits as dense as a's would seldom break so many.
func (r *Read) Confidence(a *aln.Alignment) float64 { return r.confidenceUpTo(a, mapq.Max) }

// confidenceUpTo is Confidence, but may stop at any value that is enough.
func (r *Read) confidenceUpTo(a *aln.Alignment, enough float64) float64 {
	stop, repeats := &r.Tune.Stop, &r.Seeds.Repeats
	prior := stop.ParalogPhred * float64(r.Len-repeats.Bases) / float64(r.Len)
	if repeats.Copies > 1 {
		prior += mapq.Phred(repeats.Copies)
	}
	evidence := 0.0
	if margin := max(r.Seeds.Margin(a), r.Seeds.ProvedMargin(a)); margin > 0 {
		evidence = max(float64(margin*stop.EditPhred)+prior, 0) // not fused, so that all processors agree
	}
	if evidence < enough {
		if broken := r.Seeds.BrokenPhred(a); broken > 0 {
			evidence = max(evidence, broken+max(prior+mapq.Phred(float64(r.Found.Alike(a))), 0))
		}
	}
	return min(evidence, PartPhred(&r.Query, a))
}

// PartPhred returns how unlikely it is that a matches by chance, if it covers only a part of q.
func PartPhred(q *aln.Query, a *aln.Alignment) float64 {
	if 4*a.Len() >= 3*q.Len {
		return math.Inf(1)
	}
	return float64(max(a.Score/q.Scores.Match-q.UniqueLen-q.Tune.SeedMargin, 0)) * q.Tune.Stop.MatchPhred
}

// Sure reports whether no unseen rival of a need be feared. That holds if the bound
// is well above its edits; and also if it is long and has few edits, and nothing
// in the read has shown a repeat.
func (r *Read) Sure(a *aln.Alignment) bool {
	margin, long := r.Seeds.Margin(a), a.Score >= 3*r.UniqueLen*r.Scores.Match
	switch {
	case !long && a.Len() < r.Len:
		return false
	case margin >= SureMargin:
		return true
	}
	return !r.Seeds.Repeats.Any() && (margin >= SureMargin-1 || long && r.Found.Alike(a) == 1 && hasFewEdits(&r.Query, a))
}

// hasFewEdits counts each gap or clip of a as one edit, however long.
func hasFewEdits(q *aln.Query, a *aln.Alignment) bool {
	clips := min(a.From, 1) + min(q.Len-a.To, 1)
	return int(q.Edits(q.Scores.EventPenalty(a)))+clips <= max(FarEdits, a.Len()/basesPerEdit)
}
