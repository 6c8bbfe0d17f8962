// Package dp aligns a read to a band of a text, locally and with affine gaps.
//
// The recurrence is Gotoh's (J Mol Biol 162:705, 1982). Cell (i, k) stands for
// read base i on the band's diagonal k:
//
//	M(i,k) = max(0, H(i-1,k) + score of the two bases)
//	I(i,k) = max(M(i-1,k+1) - open - extend, I(i-1,k+1) - extend)
//	D(i,k) = max(M(i,k-1) - open - extend, D(i,k-1) - extend)
//	H(i,k) = max(M(i,k), I(i,k), D(i,k))
//
// A gap opens only from M, so an insertion never touches a deletion. A penalty
// for clipping an end is the same as a bonus for aligning that end's base, so
// the first and last rows get one, and the best alignment ends at the largest M.
//
// Aligning has two passes. The fill (fill.go, or fill_vector.go with AVX2 or
// NEON) stores M and nothing else; the traceback (trace.go) works the path out from that.
package dp

//go:generate go run -C ../asmgen . -kernels dp -out ../dp/fill_amd64.s -arm64 ../dp/fill_arm64.s

import "github.com/strmap/strmap/cigar"

// Scores are the reward for a match and the penalties, none negative, for the
// rest. A gap costs its open plus its length times its extend. Code 4 on either
// side costs Ambiguous.
type Scores struct {
	Match, Mismatch          int
	InsertOpen, InsertExtend int
	DeleteOpen, DeleteExtend int
	Ambiguous                int
	// The read's code Converted also matches the text's code Original.
	Original, Converted byte
}

// Task is one read to align.
type Task struct {
	// Read and Text are base codes, 0 to 4.
	Read, Text []byte
	// Read[i] may face Text[i+d] for Diagonal <= d < Diagonal+Width. Width is a
	// multiple of 16. The band may run off either end of Text.
	Diagonal, Width int
	// ClipLeft and ClipRight are the penalties for clipping each end of the read.
	// With the score of a perfect match, they must add up to less than 2^29.
	ClipLeft, ClipRight int
}

// Result says that Read[ReadStart:ReadEnd] aligns to Text[TextStart:TextEnd].
// Score leaves out the penalties for clipping.
type Result struct {
	Score              int
	ReadStart, ReadEnd int
	TextStart, TextEnd int
}

const (
	// ambiguous is the code of any base but A, C, G and T.
	ambiguous = 4

	// Cells count in units of 1/scale. The two fractions added to the bonuses
	// settle a tie against clipping, and together are less than one point.
	scale    = 4
	leftTie  = 2
	rightTie = 1
)

// Aligner holds scores and working memory. It serves one goroutine.
type Aligner struct {
	pair                [8][8]int32 // the score of two codes, scaled
	insertion, deletion gapCost
	wide                matrix[int32]
	vector              vectorAligner
}

// gapCost is the scaled cost of a gap's first base, and of each one after it.
type gapCost struct{ first, next int }

// NewAligner returns an Aligner for the given scores.
func NewAligner(s Scores) *Aligner {
	a := &Aligner{
		insertion: gapCost{scale * (s.InsertOpen + s.InsertExtend), scale * s.InsertExtend},
		deletion:  gapCost{scale * (s.DeleteOpen + s.DeleteExtend), scale * s.DeleteExtend},
	}
	for x := range a.pair {
		for y := range a.pair[x] {
			score := -s.Mismatch
			if x >= ambiguous || y >= ambiguous {
				score = -s.Ambiguous
			} else if x == y || x == int(s.Converted) && y == int(s.Original) {
				score = s.Match
			}
			a.pair[x][y] = int32(scale * score)
		}
	}
	a.initVector(s)
	return a
}

// Align finds the local alignment with the highest score less the penalties of
// its clipped ends, and appends its operations to dst, soft clips included and
// never merged with what dst holds. The alignment begins and ends with a match
// or substitution. If its score is not above 0, Align returns the zero Result
// and dst as it was.
//
// Ties go to not clipping, then to the end on the lowest diagonal, then to the
// earliest end. Gaps lie as far left as they can.
func (a *Aligner) Align(dst cigar.Cigar, t Task) (Result, cigar.Cigar) {
	if len(t.Read) == 0 || t.Width <= 0 {
		return Result{}, dst
	}
	if m := a.fillVector(&t); m != nil {
		return trace(a, m, &t, dst)
	}
	return trace(a, a.fill(&t), &t, dst)
}

func (a *Aligner) match() int { return int(a.pair[0][0]) }

func (t *Task) leftBonus() int  { return scale*t.ClipLeft + leftTie }
func (t *Task) rightBonus() int { return scale*t.ClipRight + rightTie }

// bonus returns what aligning read base i earns beyond its score.
func (t *Task) bonus(i int) int {
	bonus := 0
	if i == 0 {
		bonus += t.leftBonus()
	}
	if i == len(t.Read)-1 {
		bonus += t.rightBonus()
	}
	return bonus
}
