package seed

import (
	"github.com/strmap/strmap/internal/mapq"
	"github.com/strmap/strmap/mapper/internal/aln"
)

// The pigeonhole bound: an alignment that has no anchor has an edit in each
// complete seed. This file sets that against the edits of a known alignment.

// BeyondBound reports whether the read has no alignment, or none with fewer edits
// than its seeds would have found.
func (s *Set) BeyondBound() bool {
	return !s.found.Mapped() || s.found.Top().Penalty >= max(s.Complete, s.Proved, 1)*s.query.Scores.Substitution
}

// Margin returns by how many edits the complete seeds outnumber those of a.
func (s *Set) Margin(a *aln.Alignment) float64 {
	q := s.query
	whole := float64(s.Complete) - q.Edits(a.Penalty)
	if a.Len() == q.Len {
		return whole
	}
	seeds, _ := s.within(a)
	return max(whole, float64(seeds)-q.Edits(q.Scores.EditPenalty(a))-1) // a clip may stand for an edit
}

// ProvedMargin is Margin for what backtracking has proved.
func (s *Set) ProvedMargin(a *aln.Alignment) float64 {
	return float64(s.Proved) - s.query.Edits(a.Penalty)
}

// BrokenPhred returns how seldom edits as dense as a's would fall in every
// complete seed that it aligns.
func (s *Set) BrokenPhred(a *aln.Alignment) float64 {
	seeds, covered := s.within(a)
	if seeds == 0 {
		return 0
	}
	q := s.query
	edits := q.Edits(q.Scores.EditPenalty(a) - q.Scores.GapRebate(a, q.Tune.Choice.ShortGap))
	rate := (edits + float64(1+min(q.Len-a.Len(), 1))) / float64(a.Len())
	return float64(seeds) * mapq.Phred(1-mapq.Odds(mapq.PhredPerNat*rate*float64(covered)/float64(seeds)))
}

// within returns how many complete seeds lie in the bases that a aligns, and their
// total length. Those in a clipped end say nothing about a: an adapter occurs nowhere.
func (s *Set) within(a *aln.Alignment) (seeds, covered int) {
	from, to := s.Span(a)
	for i := range s.All {
		if p := &s.All[i]; p.Complete && p.From >= from-1 && p.To <= to+1 {
			seeds, covered = seeds+1, covered+p.Len()
		}
	}
	return seeds, covered
}
