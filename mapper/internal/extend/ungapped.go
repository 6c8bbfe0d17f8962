package extend

import (
	"math/bits"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/mapper/internal/aln"
)

// Ungapped extends along a diagonal, until the score falls too far below its peak.
type Ungapped struct {
	comparer aln.Comparer
	runs     runScores
}

// NewUngapped returns an Ungapped for the given scores.
func NewUngapped(p *aln.Params) *Ungapped {
	return &Ungapped{runs: newRunScores(&p.Scores, p.Tune.DropEdits*p.Scores.Substitution)}
}

// Extend adds to a list the best gap-free alignment through one of a target's
// origins, on each contig that the diagonal crosses. No alignment there has a
// penalty below floor. If it reports no match, another anchor may yet show one.
func (u *Ungapped) Extend(found *aln.List, t *aln.Target, floor int) (matched bool) {
	q, start, s := found.Query, t.Diagonal.Start(), t.Diagonal.Strand()
	end := int(min(int64(q.Len), q.Ref.Len()-start))
	for from := int(max(0, -start)); from < end; {
		index := q.Ref.Genome.ContigAt(start + int64(from))
		contig := &q.Ref.Genome.Contigs()[index]
		to := int(min(int64(end), contig.Start+int64(contig.Len)-start))
		marks := u.comparer.Differences(q, s, start, from, to)
		if found.HasPlenty() && !t.Rescued && to-from == q.Len && leastPenalty(&q.Scores, marks) > found.Limit() && !found.HasFewCopies() {
			found.Pruned++
			return true
		}
		if best := u.best(q, s, marks, from, to, t.Origins); best.score >= q.MinUngappedScore {
			a := found.Append()
			a.Diagonal, a.Strand, a.Contig, a.Alt = t.Diagonal, s, index, q.Ref.IsAlt(index)
			a.Votes, a.Below, a.Above, a.Rescued = t.Votes, t.Below, t.Above, t.Rescued
			a.From, a.To, a.Score, a.UngappedScore = best.from, best.to, best.score, best.score
			a.Start, a.End = start+int64(a.From), start+int64(a.To)
			a.Penalty = q.Scores.EditPenalty(a) + q.ClipPenalty(a)
			a.Estimate = max(firstEstimate(q, a), floor)
			found.Admit()
			matched = true
		}
		from = to
	}
	return matched
}

// leastPenalty guesses low at the penalty on a diagonal, even with a gap. Words of 32
// bases that look unrelated may lie behind a gap, and so may part of one more.
func leastPenalty(s *aln.Scoring, marks []uint64) int {
	const unrelated = 10
	sum, most := 0, 0
	for _, word := range marks {
		if n := bits.OnesCount64(word &^ (word >> 1) & twobit.LowBits); n < unrelated {
			sum, most = sum+n, max(most, n)
		}
	}
	return min(sum*s.Substitution, (sum-most)*s.Substitution+s.CheapestGap)
}

// span is a gap-free alignment of a read's bases [from, to).
type span struct{ from, to, score int }

// best goes both ways from each origin as far as pays, within [from, to), and
// returns the best result.
func (u *Ungapped) best(q *aln.Query, s aln.Strand, marks []uint64, from, to int, origins []int) (best span) {
	leftBonus, rightBonus := q.Scores.SearchClips.On(s)
	if from > 0 {
		leftBonus = 0
	}
	if to < q.Len {
		rightBonus = 0
	}
	for _, origin := range origins {
		if origin = min(max(origin, from), to-1); origin >= best.from && origin < best.to {
			continue
		}
		leftPeak, leftEnd := u.runs.left(marks, from, origin)
		rightPeak, rightEnd := u.runs.right(marks, origin, to)
		found := join(origin, leftPeak.or(leftEnd, leftBonus), rightPeak.or(rightEnd, rightBonus))
		if spoiledByEnds(q, found.score, found.from, found.to) {
			if local := join(origin, max(leftPeak, leftEnd), max(rightPeak, rightEnd)); local.score >= q.MinScore {
				found = local
			}
		}
		if found.score > best.score {
			best = found
		}
	}
	return best
}

func join(origin int, left, right run) span {
	return span{origin - left.length(), origin + right.length(), left.score() + right.score()}
}
