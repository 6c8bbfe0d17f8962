package extend

import (
	"math"
	"math/bits"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/mapper/internal/aln"
)

// run is a gap-free extension one way from an origin: its score, and then its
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

func newRunScores(o *aln.Scoring, drop int) runScores {
	match := run(o.Match) << runBits
	return runScores{match + 1, match, run(o.Mismatch) << runBits, aln.AmbiguousPenalty << runBits, run(drop) << runBits}
}

// penalty returns what the difference at one bit of a word of marks costs.
func (s *runScores) penalty(word, bit uint64) run {
	if word&(bit<<1) != 0 {
		return s.unknown
	}
	return s.mismatch
}

// right returns the best run from the origin that stops at a difference, and the
// one that reaches base to, unless it falls too far on the way.
func (s *runScores) right(marks []uint64, origin, to int) (peak, end run) {
	zero := -run(origin) * s.base // what a run would be at base 0
	mask := uint64(twobit.LowBits) << (uint(origin) % 32 * 2)
	for w := uint(origin) / 32; w < uint(len(marks)); w, mask = w+1, twobit.LowBits {
		word := marks[w]
		for x := word & mask; x != 0; x &= x - 1 {
			here := zero + run(32*w+uint(bits.TrailingZeros64(x))/2)*s.base
			penalty := s.penalty(word, x&-x)
			if peak = max(peak, here); peak-here+penalty > s.drop {
				return peak, noRun
			}
			zero -= penalty + s.match
		}
	}
	return peak, zero + run(to)*s.base
}

// left is the mirror image of right. It starts at the base before the origin.
func (s *runScores) left(marks []uint64, from, origin int) (peak, end run) {
	zero := run(origin-1) * s.base
	mask := uint64(twobit.LowBits) >> (62 - uint(origin-1)%32*2)
	for w := (origin - 1) >> 5; w >= from>>5; w, mask = w-1, twobit.LowBits {
		word := marks[w]
		for x := word & mask; x != 0; {
			i := uint(bits.Len64(x)-1) % 64
			x &^= 1 << i
			here := zero - run(32*w+int(i/2))*s.base
			penalty := s.penalty(word, 1<<i)
			if peak = max(peak, here); peak-here+penalty > s.drop {
				return peak, noRun
			}
			zero -= penalty + s.match
		}
	}
	return peak, zero - run(from-1)*s.base
}
