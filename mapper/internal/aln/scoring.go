package aln

import "cmp"

const (
	// AmbiguousPenalty is charged where either letter is not A, C, G or T, as in bwa.
	AmbiguousPenalty = 1
	// NoLimit is a penalty that no alignment has.
	NoLimit = 1 << 29
	// leastMatches is what any reported alignment must be worth, unless the read is
	// very short or MinSeed is lower. It is bwa's shortest seed.
	leastMatches = 19
)

// Scoring holds the scores of mapper.Options, and what follows from them.
type Scoring struct {
	Match, Mismatch          int
	InsertOpen, InsertExtend int
	DeleteOpen, DeleteExtend int
	Clips                    Clips
	Unpaired                 int
	MinScore, MinSeed        int

	// NewParams fills in the rest.
	Substitution int   // the penalty of one substitution, the lost match included
	CheapestGap  int   // the least penalty of a gap
	SearchClips  Clips // Clips, but at most one substitution each; see extend.Banded.Unclip
}

func (s Scoring) derived() Scoring {
	s.Substitution, s.CheapestGap = s.Match+s.Mismatch, min(s.GapPenalty(1), s.GapPenalty(-1))
	s.SearchClips = Clips{min(s.Clips.Five, s.Substitution), min(s.Clips.Three, s.Substitution)}
	return s
}

// Clips are the charges for clipping the 5' and the 3' end of a read.
type Clips struct{ Five, Three int }

// On returns them for the left and right ends of a read that lies on strand s.
func (c Clips) On(s Strand) (left, right int) {
	if s == Reverse {
		return c.Three, c.Five
	}
	return c.Five, c.Three
}

// GapPenalty returns the penalty of a gap that deletes so many bases, or inserts
// them if the number is negative.
func (s *Scoring) GapPenalty(deleted int) int {
	if deleted < 0 {
		return s.InsertOpen - deleted*(s.InsertExtend+s.Match)
	}
	return s.DeleteOpen + deleted*s.DeleteExtend
}

// EditPenalty returns the part of a's penalty that is due to its edits.
func (s *Scoring) EditPenalty(a *Alignment) int { return a.Len()*s.Match - a.Score }

// EventPenalty is EditPenalty, if each gap costs as much as one substitution.
func (s *Scoring) EventPenalty(a *Alignment) int {
	penalty := s.EditPenalty(a)
	if a.Gapped == nil {
		return penalty
	}
	for deleted := range a.Gaps {
		penalty += s.Substitution - s.GapPenalty(deleted)
	}
	return penalty
}

// GapRebate returns the part of a's penalty that is not held against it: gaps
// of more than short bases are not as rare as affine scores make out.
func (s *Scoring) GapRebate(a *Alignment, short int) int {
	if a.Gapped == nil {
		return 0
	}
	rebate := 0
	for deleted := range a.Gaps {
		rebate += (s.GapPenalty(deleted) - s.GapPenalty(min(max(deleted, -short), short))) * 3 / 4
	}
	return rebate
}

// Thresholds are the lowest scores that count for one read.
type Thresholds struct {
	MinScore         int // worth reporting
	MinMateScore     int // the same, in a proper pair
	MinUngappedScore int // worth keeping, before gaps are tried
}

// Thresholds returns those for a read of n bases, where a match of seedLen bases
// is more than chance gives.
func (s *Scoring) Thresholds(n, seedLen int) Thresholds {
	usual := max(min(30, (6*n+9)/10), 1)
	t := Thresholds{usual * s.Match, min(usual, leastMatches) * s.Match, cmp.Or(s.MinSeed, min(seedLen, usual)) * s.Match}
	if s.MinScore >= 0 {
		t.MinScore = max(s.MinScore, min(cmp.Or(s.MinSeed, leastMatches), usual)*s.Match)
		t.MinMateScore = t.MinScore
	}
	return t
}
