package mapper

import (
	"math"

	"github.com/strmap/strmap/fmindex"
)

// pieceSeeder seeds reads with pieces that do not overlap, and lists every
// occurrence of each. That is what bounds the places that it does not find.
type pieceSeeder struct {
	cutter
	locator locator
	chosen  []*read
}

// first cuts the first few pieces. Each grows until it occurs at most once, or
// until it is long and has a few copies: those are the read's nearest.
func (s *pieceSeeder) first(reads []*read) []*read { return s.cutOn(reads, s.tune.FirstPieces) }

// rest finishes that cut for the reads that need it.
func (s *pieceSeeder) rest(reads []*read) []*read {
	s.chosen = pick(s.chosen, reads, (*read).needsWholeCut)
	return s.cutOn(s.chosen, math.MaxInt)
}

func (s *pieceSeeder) cutOn(reads []*read, pieces int) []*read {
	for _, r := range reads {
		s.planCut(r, fmindex.Walk{MaxRows: s.tune.FirstCopies, MinLen: s.longPiece, MaxPieces: pieces})
	}
	s.cut(true)
	s.locator.gatherHits(reads)
	return reads
}

// whole tries a few copies of each read that occurs whole, many times over.
func (s *pieceSeeder) whole(reads []*read) []*read {
	s.chosen = pick(s.chosen, reads, func(r *read) bool { return r.best < 0 && r.occursWhole() })
	for _, r := range s.chosen {
		s.locator.requestRows(r, forward, 0, 0, r.sample(r.pieces[0].Rows, s.tune.LookSamples))
	}
	s.locator.gatherSeeds(s.chosen)
	return s.chosen
}

// few cuts afresh, into shorter pieces with a few copies.
func (s *pieceSeeder) few(reads []*read) []*read {
	s.chosen = pick(s.chosen, reads, (*read).needsFewCopies)
	for _, r := range s.chosen {
		s.planRecut(r, s.tune.FewCopies)
	}
	return s.recut(s.chosen)
}

// many cuts afresh, into pieces with as many copies as a read's budget allows.
func (s *pieceSeeder) many(reads []*read) []*read {
	s.chosen = pick(s.chosen, reads, (*read).needsManyCopies)
	for _, r := range s.chosen {
		s.planRecut(r, r.budget.Copies)
	}
	return s.recut(s.chosen)
}

func (s *pieceSeeder) planRecut(r *read, copies int) {
	minLen := r.shortestPiece()
	r.forgetCut()
	s.planCut(r, fmindex.Walk{MaxRows: copies, MinLen: minLen, MaxPieces: math.MaxInt})
}

func (s *pieceSeeder) recut(reads []*read) []*read {
	s.cut(false)
	for _, r := range reads {
		r.keepToBudget()
	}
	s.locator.gatherHits(reads)
	return reads
}

// occursWhole reports whether all of r is one piece that occurs.
func (r *read) occursWhole() bool {
	return len(r.pieces) > 0 && !r.pieces[0].Absent && r.pieces[0].To-r.pieces[0].From == r.n
}

// shortestPiece keeps a cut from making many more pieces than would settle r,
// since a short piece has many hits that are there by chance.
func (r *read) shortestPiece() int {
	needed := r.tune.Stop.SettlingMargin + 1
	if r.best >= 0 {
		needed += r.top().loss / r.mismatchLoss
	}
	return max(r.n*3/4/needed, min(r.uniqueLen+1, r.n/3))
}

// pick returns, in buffer, the reads that pass a test. They may be in that buffer.
func pick(buffer, reads []*read, test func(*read) bool) []*read {
	buffer = buffer[:0]
	for _, r := range reads {
		if test(r) {
			buffer = append(buffer, r)
		}
	}
	return buffer
}

// exceeds reports whether r occurs whole more than so many times, so that no
// cut could have a piece with fewer copies.
func (r *read) exceeds(copies int) bool {
	return r.occursWhole() && int(r.pieces[0].Rows.Len()) > copies
}
