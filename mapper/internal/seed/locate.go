package seed

import (
	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/mapper/internal/aln"
)

// locator turns rows of the index into anchors of their reads.
type locator struct {
	index      *fmindex.Index
	rows       []fmindex.Row
	requests   []request
	positions  []int64
	prefetcher aln.Prefetcher
	comparer   aln.Comparer
}

// request is a seed whose rows are waiting to be located.
type request struct {
	set    *Set
	strand aln.Strand // of the pattern, as the rows match it
	seed   int
	offset int // the base of that strand that the rows' suffixes start at
	rows   int
}

// queue queues rows of the read's seed i.
func (l *locator) queue(s *Set, strand aln.Strand, i, offset int, rows fmindex.Interval) {
	for row := rows.Lo; row < rows.Hi; row++ {
		l.rows = append(l.rows, row)
	}
	l.requests = append(l.requests, request{})
	r := &l.requests[len(l.requests)-1] // filled in place, which saves a slow copy
	r.set, r.strand, r.seed, r.offset, r.rows = s, strand, i, offset, int(rows.Len())
}

// queueSample queues at most n rows in a run, which the read's hash picks. The n-1 runs that
// wrap round from the last row are as likely as the others, so that each copy of a repeat
// has the same chance.
func (l *locator) queueSample(s *Set, strand aln.Strand, i, offset int, rows fmindex.Interval, n int) {
	if rows.Len() <= uint64(n) {
		l.queue(s, strand, i, offset, rows)
		return
	}
	s.Truncated = true
	hash := s.query.Hash()
	if wrapped := fmindex.Row(aln.Shuffle(hash, 0) >> 8 % rows.Len()); wrapped > 0 && wrapped < fmindex.Row(n) {
		l.queue(s, strand, i, offset, fmindex.Interval{Lo: rows.Lo, Hi: rows.Lo + wrapped})
		l.queue(s, strand, i, offset, fmindex.Interval{Lo: rows.Hi - (fmindex.Row(n) - wrapped), Hi: rows.Hi})
		return
	}
	first := rows.Lo + fmindex.Row(hash%(rows.Len()-uint64(n)+1))
	l.queue(s, strand, i, offset, fmindex.Interval{Lo: first, Hi: first + fmindex.Row(n)})
}

// queueExtra adds an extra seed: rows at which the bases [from, to) should match, if the
// rows' suffixes are set against base offset of the strand. It queues at most room of
// them, and returns the room that is left, which is negative if there was too little.
func (l *locator) queueExtra(s *Set, strand aln.Strand, from, to, offset int, rows fmindex.Interval, room int) int {
	if room > 0 && rows.Len() > 0 {
		s.All = append(s.pool.seeds.Grow(s.All, 1), Seed{Piece: fmindex.Piece{Rows: rows, From: from, To: to}, extra: true})
		l.queueSample(s, strand, len(s.All)-1, offset, rows, room)
	}
	s.Truncated = s.Truncated || int(rows.Len()) > max(room, 0)
	return room - int(rows.Len())
}

// agrees reports whether a seed occurs on diagonal d, without the index.
func (l *locator) agrees(s *Set, d aln.Diagonal, p *fmindex.Piece) bool {
	from, to := s.OnStrand(d.Strand(), p.From, p.To)
	return l.comparer.Agrees(s.query, d, from, to)
}

// locate turns the queued rows into anchors.
func (l *locator) locate() {
	l.positions = l.index.Locate(l.positions[:0], l.rows)
	positions := l.positions
	for i := range l.requests {
		r := &l.requests[i]
		s, q := r.set, r.set.query
		old := len(s.Anchors)
		s.Anchors = s.pool.anchors.Grow(s.Anchors, r.rows+len(s.All)-s.located)[:old+r.rows]
		anchors, strand := s.Anchors[old:], r.strand^q.SeedStrand
		for j, position := range positions[:len(anchors)] {
			anchors[j] = NewAnchor(diagonalAt(q, position, strand, r.offset), r.seed)
		}
		// Of many anchors most are dismissed unseen, unless the read has nothing better.
		if r.rows <= q.Tune.FirstCopies || r.rows <= q.Tune.FewCopies && s.BeyondBound() {
			for _, anchor := range anchors {
				l.prefetcher.Want(q, anchor.Diagonal())
			}
		}
		positions = positions[r.rows:]
	}
	l.prefetcher.Fetch()
	l.rows, l.requests = l.rows[:0], l.requests[:0]
}

// diagonalAt returns the diagonal on which base i of q's strand s faces a position
// of the indexed text, whose second half is the reverse strand.
func diagonalAt(q *aln.Query, position int64, s aln.Strand, i int) aln.Diagonal {
	if n := q.Ref.Len(); position >= n {
		return aln.NewDiagonal(s.Other(), 2*n-(position-int64(i))-int64(q.Len))
	}
	return aln.NewDiagonal(s, position-int64(i))
}
