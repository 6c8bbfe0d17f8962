package mapper

import (
	"math"
	"math/bits"

	"github.com/strmap/strmap/internal/kernel/twobit"
)

// span is a gap-free alignment of a read's bases [from, to).
type span struct{ from, to, score int }

// stretch goes both ways from each anchor as far as pays, within [from, to), and
// returns the best result. The marks are those of comparer.differ.
func (r *read) stretch(s strand, marks []uint64, from, to int, anchors []int) (best span) {
	leftBonus, rightBonus := r.clips.on(s)
	if from > 0 {
		leftBonus = 0
	}
	if to < r.n {
		rightBonus = 0
	}
	for _, anchor := range anchors {
		if anchor = min(max(anchor, from), to-1); anchor >= best.from && anchor < best.to {
			continue
		}
		leftPeak, leftEnd := r.runs.left(marks, from, anchor)
		rightPeak, rightEnd := r.runs.right(marks, anchor, to)
		found := join(anchor, leftPeak.or(leftEnd, leftBonus), rightPeak.or(rightEnd, rightBonus))
		if r.spoiledByEnds(found.score, found.from, found.to) {
			if local := join(anchor, max(leftPeak, leftEnd), max(rightPeak, rightEnd)); local.score >= r.minScore {
				found = local
			}
		}
		if found.score > best.score {
			best = found
		}
	}
	return best
}

func join(anchor int, left, right run) span {
	return span{anchor - left.length(), anchor + right.length(), left.score() + right.score()}
}

// run is a gap-free extension one way from an anchor: its score, and then its
// length in the low bits. So the greatest of several is the best, or the longest of those.
type run int64

const (
	runBits = 20 // hold the length of any read
	// noRun is below every run.
	noRun run = math.MinInt64 / 2
)

func (e run) score() int  { return int(e >> runBits) }
func (e run) length() int { return int(e & (1<<runBits - 1)) }

// or returns the run to the end instead, if that is no worse with its bonus.
func (e run) or(end run, bonus int) run {
	if end+run(bonus)<<runBits >= e {
		return end
	}
	return e
}

// runScores are what a base adds to a run, and how far one may fall below its peak.
type runScores struct {
	base              run // as if it matched
	match             run // the score in that
	mismatch, unknown run // taken off where it does not, besides the match
	drop              run
}

func newRunScores(o *Options, drop int) runScores {
	match := run(o.Match) << runBits
	return runScores{match + 1, match, run(o.Mismatch) << runBits, ambiguousPenalty << runBits, run(drop) << runBits}
}

// penalty returns what the difference at one bit of a word of marks costs.
func (s *runScores) penalty(word, bit uint64) run {
	if word&(bit<<1) != 0 {
		return s.unknown
	}
	return s.mismatch
}

// right returns the best run from the anchor that stops at a difference, and the
// one that reaches base to, unless it falls too far on the way.
func (s *runScores) right(marks []uint64, anchor, to int) (peak, end run) {
	origin := -run(anchor) * s.base // what a run would be at base 0
	mask := uint64(twobit.LowBits) << (uint(anchor) % 32 * 2)
	for w := uint(anchor) / 32; w < uint(len(marks)); w, mask = w+1, twobit.LowBits {
		word := marks[w]
		for x := word & mask; x != 0; x &= x - 1 {
			here := origin + run(32*w+uint(bits.TrailingZeros64(x))/2)*s.base
			penalty := s.penalty(word, x&-x)
			if peak = max(peak, here); peak-here+penalty > s.drop {
				return peak, noRun
			}
			origin -= penalty + s.match
		}
	}
	return peak, origin + run(to)*s.base
}

// left is the mirror image of right. It starts at the base before the anchor.
func (s *runScores) left(marks []uint64, from, anchor int) (peak, end run) {
	origin := run(anchor-1) * s.base
	mask := uint64(twobit.LowBits) >> (62 - uint(anchor-1)%32*2)
	for w := (anchor - 1) >> 5; w >= from>>5; w, mask = w-1, twobit.LowBits {
		word := marks[w]
		for x := word & mask; x != 0; {
			i := uint(bits.Len64(x)-1) % 64
			x &^= 1 << i
			here := origin - run(32*w+int(i/2))*s.base
			penalty := s.penalty(word, 1<<i)
			if peak = max(peak, here); peak-here+penalty > s.drop {
				return peak, noRun
			}
			origin -= penalty + s.match
		}
	}
	return peak, origin - run(from-1)*s.base
}
