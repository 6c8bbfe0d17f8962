package mapper

import (
	"math"
	"slices"

	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/remap"
)

const (
	// An unsettled read is cut again, into pieces with up to fewCopies and then
	// manyCopies. More copies give more pieces, and so a higher bound, but each
	// copy must be located.
	fewCopies  = 16
	manyCopies = 256
	// firstPieces settle a read with up to two substitutions. Only the others
	// are cut to their end.
	firstPieces = 4
	// leftoverCopies is how often the last piece of a first cut, which runs
	// out of read before it is unique, may occur and still be located.
	leftoverCopies = 8
)

// piece is a stretch of a read, with its occurrences.
type piece struct {
	fmindex.Piece
	counted bool // all of its occurrences are among the read's hits
}

// searchSpace is the working memory for walking the index.
type searchSpace struct {
	walks     []fmindex.Walk
	walkers   []*read // whose each walk is
	rows      []fmindex.Row
	requests  []request
	positions []int64
	again     []*read
}

// request is a piece whose rows are waiting to be located.
type request struct {
	read   *read
	piece  int
	offset int // the base of the read that the rows' suffixes start at
	rows   int
}

// anchor cuts each read into pieces that occur once or not at all, and tries
// the places where they do.
func (m *Mapper) anchor(reads []*read) {
	for _, r := range reads {
		m.planCut(r, fmindex.Walk{MaxRows: 1, MaxPieces: firstPieces})
	}
	m.cutAndTry(reads, leftoverCopies)

	again := m.search.again[:0]
	for _, r := range reads {
		if r.uncut > 0 && (m.options.Wide || !m.settledAlone(r) || m.mayBeSplit(r)) {
			again = append(again, r)
			m.planCut(r, fmindex.Walk{MaxRows: 1, MaxPieces: math.MaxInt})
		}
	}
	m.search.again = again
	m.cutAndTry(again, leftoverCopies)

	// A single read that occurs whole, many times over, needs only a few of its copies.
	again = again[:0]
	for _, r := range reads {
		if r.mate == nil && r.best < 0 && r.occursWhole() {
			again = append(again, r)
			m.requestRows(r, 0, 0, r.sample(r.pieces[0].Rows, leftoverCopies))
		}
	}
	m.trySeeds(again)
}

// occursWhole reports whether all of r is one piece that occurs.
func (r *read) occursWhole() bool {
	return len(r.pieces) > 0 && !r.pieces[0].Absent && r.pieces[0].To-r.pieces[0].From == r.n
}

// worthWidening returns those of the reads that a cut with more copies could help.
func (m *Mapper) worthWidening(reads []*read) []*read {
	worth := m.search.again[:0]
	for _, r := range reads {
		if m.options.Wide || (r.repeated > 0 || r.crowd > 1) && (m.beyondBound(r) || r.n > shortRead && r.proved == 0) {
			worth = append(worth, r)
		}
	}
	m.search.again = worth
	return worth
}

// widen cuts each read afresh, into pieces with up to the given number of copies.
func (m *Mapper) widen(reads []*read, copies int) {
	for _, r := range reads {
		minLen := m.shortestPiece(r)
		r.forgetCut()
		m.planCut(r, fmindex.Walk{MaxRows: copies, MinLen: minLen, MaxPieces: math.MaxInt})
	}
	m.cutAndTry(reads, copies)
}

// shortestPiece keeps a cut from making many more pieces than would settle r,
// since a short piece has many hits that are there by chance.
func (m *Mapper) shortestPiece(r *read) int {
	needed := settlingMargin + 1
	if r.best >= 0 {
		needed += r.top().loss / m.mismatchLoss
	}
	return max(r.n*3/4/needed, min(m.uniqueLen+1, r.n/3))
}

// planCut queues walks over the part of r that is not cut yet: one for each
// stretch between unknown bases.
func (m *Mapper) planCut(r *read, walk fmindex.Walk) {
	walk.From, walk.To = 0, r.uncut
	r.uncut = 0
	if len(r.unknowns) > 0 {
		walk.MaxPieces = math.MaxInt
	}
	m.planWalks(r, walk)
}

// planWalks queues a walk, split so that it avoids r's unknown bases.
func (m *Mapper) planWalks(r *read, walk fmindex.Walk) {
	s := &m.search
	walk.Pattern = r.words[forward]
	for start, end := walk.From, walk.To; end > start; end = walk.From - 1 {
		walk.From, walk.To = start, end
		if len(r.unknowns) > 0 {
			codes := r.codesOn(forward)
			for walk.From = end; walk.From > start && codes[walk.From-1] != remap.Ambiguous; {
				walk.From--
			}
		}
		if walk.To-walk.From < m.index.K() {
			continue
		}
		s.walks = slices.Grow(s.walks, 1)[:len(s.walks)+1]
		slot := &s.walks[len(s.walks)-1]
		walk.Pieces = slot.Pieces[:0]
		*slot, s.walkers = walk, append(s.walkers, r)
	}
}

// cutAndTry runs the planned cuts, locates the pieces that have at most the
// given number of copies, and tries the reads there.
func (m *Mapper) cutAndTry(reads []*read, copies int) {
	s := &m.search
	m.index.Cut(s.walks)
	for i := range s.walks {
		walk, r := &s.walks[i], s.walkers[i]
		for _, p := range walk.Pieces {
			counted := p.Absent || int(p.Rows.Len()) <= copies
			r.pieces = append(r.pieces, piece{p, counted})
			if counted {
				r.counted++
			}
			if walk.MaxRows == 1 {
				m.noteRepeats(r, &p)
			}
		}
		if len(walk.Pieces) == walk.MaxPieces {
			r.uncut = walk.Pieces[walk.MaxPieces-1].From
		}
	}
	s.walks, s.walkers = s.walks[:0], s.walkers[:0]

	m.gatherHits(reads)
	for _, r := range reads {
		m.tryHits(r, r.hits, r.counted)
	}
}

// noteRepeats notes what a piece of the first cut shows about repeats. A long
// piece lies in one. So does a piece that lost many rows to its last base, which
// may be an error in one of that many copies.
func (m *Mapper) noteRepeats(r *read, p *fmindex.Piece) {
	length := p.To - p.From
	if length > m.uniqueLen+repeatMargin {
		r.repeated += length
	}
	if p.Before > chanceCopies {
		// A short string has many copies by chance: four times more for each base less.
		r.crowd = max(r.crowd, float64(p.Before>>(2*max(m.uniqueLen+2-length, 0)))/chanceCopies)
	}
}

// gatherHits finds the occurrences of the new counted pieces. A piece with one
// row needs no locating if the read agrees there with a place that is known, so
// one piece of each read is located first, and is the guess for the rest.
func (m *Mapper) gatherHits(reads []*read) {
	for _, r := range reads {
		for r.best < 0 && r.gathered < len(r.pieces) {
			r.gathered++
			if m.request(r, r.gathered-1) {
				break
			}
		}
	}
	m.locate()
	for _, r := range reads {
		guess, guessed := r.guess()
		for ; r.gathered < len(r.pieces); r.gathered++ {
			p := &r.pieces[r.gathered]
			if guessed && p.Rows.Len() == 1 && !p.Absent && m.agrees(r, guess, p.From, p.To) {
				r.hits = append(r.hits, newHit(guess, r.gathered))
			} else {
				m.request(r, r.gathered)
			}
		}
	}
	m.locate()
}

// guess returns the diagonal on which r most likely lies, if any is known.
func (r *read) guess() (diagonal, bool) {
	switch {
	case r.best >= 0:
		return r.top().diagonal, true
	case len(r.hits) > 0:
		return r.hits[0].diagonal(), true
	}
	return 0, false
}

// request queues a counted piece's rows, and reports whether it has any.
func (m *Mapper) request(r *read, i int) bool {
	p := &r.pieces[i]
	if p.Absent || !p.counted {
		return false
	}
	m.requestRows(r, i, p.From, p.Rows)
	return true
}

func (m *Mapper) requestRows(r *read, piece, offset int, rows fmindex.Interval) {
	s := &m.search
	for row := rows.Lo; row < rows.Hi; row++ {
		s.rows = append(s.rows, row)
	}
	s.requests = append(s.requests, request{r, piece, offset, int(rows.Len())})
}

// locate turns the queued rows into hits of their reads.
func (m *Mapper) locate() {
	s := &m.search
	s.positions = m.index.Locate(s.positions[:0], s.rows)
	positions := s.positions
	for _, q := range s.requests {
		r := q.read
		r.hits = m.spareHits.grow(r.hits, q.rows)
		// Of many hits most are dismissed unseen, unless the read has nothing better.
		wanted := q.rows == 1 || q.rows <= fewCopies && m.beyondBound(r)
		for _, position := range positions[:q.rows] {
			d := m.diagonalAt(r, position, q.offset)
			if r.hits = append(r.hits, newHit(d, q.piece)); wanted {
				m.wantText(r, d)
			}
		}
		positions = positions[q.rows:]
	}
	m.fetchText()
	s.rows, s.requests = s.rows[:0], s.requests[:0]
}

// diagonalAt returns the diagonal on which base i of r faces a position of the
// indexed text, whose second half is the reverse strand.
func (m *Mapper) diagonalAt(r *read, position int64, i int) diagonal {
	if n := m.text.Len(); position >= n {
		return newDiagonal(reverse, 2*n-(position-int64(i))-int64(r.n))
	}
	return newDiagonal(forward, position-int64(i))
}

// found returns the first base of the stretch that p's rows are for.
func (p *piece) found() int {
	if p.Absent {
		return p.From + 1
	}
	return p.From
}
