package mapper

import (
	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/internal/kernel/prefetch"
)

// locator turns rows of the index into hits of their reads.
type locator struct {
	*setting
	rows      []fmindex.Row
	requests  []request
	positions []int64
	fetcher   textFetcher
}

// request is a piece whose rows are waiting to be located.
type request struct {
	read   *read
	strand strand // of the read, as the rows match it
	piece  int
	offset int // the base of that strand that the rows' suffixes start at
	rows   int
}

// gatherHits finds the occurrences of the new counted pieces. A piece with one
// row needs no locating if the read agrees there with a place that is known, so
// one piece of each read is located first, and is the guess for the rest.
func (l *locator) gatherHits(reads []*read) {
	for _, r := range reads {
		for r.best < 0 && r.gathered < len(r.pieces) {
			r.gathered++
			if l.request(r, r.gathered-1) {
				break
			}
		}
	}
	l.locate()
	for _, r := range reads {
		guess, guessed := r.guess()
		for ; r.gathered < len(r.pieces); r.gathered++ {
			p := &r.pieces[r.gathered]
			if guessed && p.Rows.Len() == 1 && !p.Absent && r.agrees(guess, p.From, p.To) {
				r.hits = append(r.pool.hits.grow(r.hits, 1), newHit(guess, r.gathered))
			} else {
				l.request(r, r.gathered)
			}
		}
	}
	l.locate()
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
func (l *locator) request(r *read, i int) bool {
	p := &r.pieces[i]
	if p.Absent || !p.counted {
		return false
	}
	l.requestRows(r, forward, i, p.From, p.Rows)
	return true
}

func (l *locator) requestRows(r *read, s strand, piece, offset int, rows fmindex.Interval) {
	for row := rows.Lo; row < rows.Hi; row++ {
		l.rows = append(l.rows, row)
	}
	l.requests = append(l.requests, request{r, s, piece, offset, int(rows.Len())})
}

// addSeed queues rows at which r's bases [from, to) should match, if the rows'
// suffixes are set against base offset of its strand s.
func (l *locator) addSeed(r *read, s strand, from, to, offset int, rows fmindex.Interval) {
	r.pieces = append(r.pool.pieces.grow(r.pieces, 1), piece{Piece: fmindex.Piece{Rows: rows, From: from, To: to}, seed: true})
	l.requestRows(r, s, len(r.pieces)-1, offset, rows)
}

// gatherSeeds locates the queued seeds. Their hits follow those of the counted
// pieces until they have been tried.
func (l *locator) gatherSeeds(reads []*read) {
	for _, r := range reads {
		r.listed = len(r.hits)
	}
	l.locate()
}

// locate turns the queued rows into hits of their reads.
func (l *locator) locate() {
	l.positions = l.index.Locate(l.positions[:0], l.rows)
	positions := l.positions
	for _, q := range l.requests {
		r := q.read
		r.hits = r.pool.hits.grow(r.hits, q.rows+len(r.pieces)-r.gathered)
		// Of many hits most are dismissed unseen, unless the read has nothing better.
		wanted := q.rows <= l.tune.FirstCopies || q.rows <= l.tune.FewCopies && r.beyondBound()
		for _, position := range positions[:q.rows] {
			d := r.diagonalAt(position, q.strand, q.offset)
			if r.hits = append(r.hits, newHit(d, q.piece)); wanted {
				l.fetcher.want(r, d)
			}
		}
		positions = positions[q.rows:]
	}
	l.fetcher.fetch()
	l.rows, l.requests = l.rows[:0], l.requests[:0]
}

// diagonalAt returns the diagonal on which base i of r's strand s faces a position
// of the indexed text, whose second half is the reverse strand.
func (r *read) diagonalAt(position int64, s strand, i int) diagonal {
	if n := r.text.Len(); position >= n {
		return newDiagonal(s.other(), 2*n-(position-int64(i))-int64(r.n))
	}
	return newDiagonal(s, position-int64(i))
}

// textFetcher prefetches the text that reads will be compared with.
type textFetcher struct{ wanted []uintptr }

// want notes that the text which r faces on diagonal d will be read soon.
func (f *textFetcher) want(r *read, d diagonal) {
	words := r.text.Words()
	first := min(max(d.start(), 0), r.text.Len())
	last := min(first+int64(r.n), r.text.Len())
	const lineBytes = 64
	from, to := prefetch.Address(&words[first/32]), prefetch.Address(&words[last/32+1])
	if f.wanted = append(f.wanted, from); from/lineBytes != to/lineBytes {
		f.wanted = append(f.wanted, to)
	}
}

// fetch prefetches the text that is wanted.
func (f *textFetcher) fetch() {
	prefetch.Many(f.wanted)
	f.wanted = f.wanted[:0]
}
