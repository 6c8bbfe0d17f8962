package extend

import (
	"math"
	"math/bits"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/mapper/internal/aln"
)

// Dynamic programming costs twenty times as much as an ungapped extension, and
// seldom changes its result. This file says beforehand how much it could gain.

// firstEstimate returns the least penalty that gaps could be expected to bring a
// gap-free alignment to: each end may hide a gap behind which all is well.
func firstEstimate(q *aln.Query, a *aln.Alignment) int {
	s := &q.Scores
	if a.Penalty <= s.CheapestGap {
		return a.Penalty
	}
	rest := max(s.EditPenalty(a)-q.Tune.HiddenEdits*s.Substitution, 0)
	if a.From > 0 && a.To < q.Len {
		return rest + 2*s.CheapestGap
	}
	return rest + s.CheapestGap
}

// maxShift is how far each way an end of a read is slid along the reference.
const maxShift = twobit.Reach

// maxUnknowns is how many unknown bases a read may have and be filtered. Each matches any
// base there, so with more a gap would nearly always look useful.
const maxUnknowns = 8

// indelFilter slides each end of a read along the reference, to see what one gap there could gain.
type indelFilter struct {
	comparer  aln.Comparer
	penalties [2*maxShift + 1]int // of the gap that each shift stands for
}

func newIndelFilter(s *aln.Scoring) (f indelFilter) {
	for i := range f.penalties {
		f.penalties[i] = s.GapPenalty(i - maxShift)
	}
	return f
}

// check raises a's estimate to what the reference allows. If anchors have shown
// a gap in the best alignment, that is enough.
func (f *indelFilter) check(found *aln.List, a *aln.Alignment) {
	q := found.Query
	a.Filtered = true
	start, margin := a.Diagonal.Start(), int64(max(a.Below, a.Above)+64)
	if a == found.Top() && a.Below+a.Above > 0 || len(q.Unknowns) > maxUnknowns || start < margin || start+int64(q.Len)+margin > q.Ref.Len() {
		return
	}
	gain := 0
	for _, e := range [2]end{{q, a, -1, a.From}, {q, a, +1, q.Len - a.To}} {
		if e.clipped > 0 {
			gain += f.clippedGain(&e)
		} else {
			gain += f.hiddenGain(&e)
		}
	}
	a.Estimate = max(a.Estimate, a.Penalty-gain)
}

// end is the left or the right end of an alignment.
type end struct {
	query     *aln.Query
	alignment *aln.Alignment
	direction int // -1 for the left, +1 for the right
	clipped   int
}

// hiddenGain returns what one gap could gain in an end that is not clipped: the
// substitutions in bases that have none on a nearby diagonal.
func (f *indelFilter) hiddenGain(e *end) (gain int) {
	q, each := e.query, e.query.Scores.Substitution
	slider, mask := f.comparer.Slider(q, e.alignment.Diagonal, e.direction > 0, 0), ^uint64(0)>>uint(64-2*min(q.Len, 32))
	own := slider.Differences(0) & mask
	// Those bases must hold enough substitutions to pay for the cheapest gap.
	rest := own
	for penalty := each; penalty <= q.Scores.CheapestGap && rest != 0; penalty += each {
		rest &= rest - 1
	}
	var counts twobit.Counts
	slider.Count(&counts, min(bits.TrailingZeros64(rest)/2+1, 32, q.Len))
	most := max(bits.OnesCount64(own), q.Tune.HiddenEdits) * each
	for clean := counts.Zeros() &^ (1 << maxShift); clean != 0; clean &= clean - 1 {
		i := bits.TrailingZeros32(clean)
		gap := f.penalties[i]
		if gap >= most {
			continue
		}
		covered := bits.TrailingZeros64(slider.Differences(i-maxShift)&mask)>>1 + max(maxShift-i, 0)
		edits := bits.OnesCount64(own & (1<<uint(2*covered) - 1))
		if covered >= 32 { // in a tandem repeat, the gap may lie much further in
			edits = max(edits, q.Tune.HiddenEdits)
		}
		gain = max(gain, edits*each-gap)
	}
	return gain
}

// clippedGain returns what one gap could gain in a clipped end. The bases next to
// the clip choose the gap, unless an anchor has shown a longer one.
func (f *indelFilter) clippedGain(e *end) int {
	var counts twobit.Counts
	s, n := &e.query.Scores, min(e.clipped, 32)
	slider := f.comparer.Slider(e.query, e.alignment.Diagonal, e.direction > 0, e.clipped-n)
	slider.Count(&counts, n)
	const shifts = len(counts)
	least, each := math.MaxInt, s.Substitution
	for i, gap := range &f.penalties {
		least = min(least, (int(counts[i])*each+gap)*shifts+i)
	}
	penalty := f.penaltyBehind(e, least%shifts-maxShift)
	for _, shift := range [2]int{-e.alignment.Below, e.alignment.Above} {
		if max(shift, -shift) > maxShift {
			penalty = min(penalty, f.penaltyBehind(e, shift*e.direction))
		}
	}
	// The gap may also explain the last substitution before the clip.
	return max(e.clipped*s.Match+max(s.SearchClips.Five, s.SearchClips.Three)+each-penalty, 0)
}

// penaltyBehind returns the penalty of the clipped bases, if a gap came before them.
func (f *indelFilter) penaltyBehind(e *end, deleted int) int {
	q, s := e.query, &e.query.Scores
	from, to := 0, e.clipped-max(-deleted, 0)
	if e.direction > 0 {
		from, to = q.Len-to, q.Len
	}
	penalty, start := s.GapPenalty(deleted), e.alignment.Diagonal.Start()+int64(deleted*e.direction)
	for ; from < to; from += 32 {
		n := min(to-from, 32)
		penalty += min(f.comparer.Mismatches(q, e.alignment.Strand, start, from, n)*s.Substitution, n*s.Match+s.Substitution)
	}
	return penalty
}
