package mapper

import (
	"iter"
	"math"
	"slices"

	"github.com/strmap/strmap/fmindex"
)

// piece is a stretch of a read, with its occurrences.
type piece struct {
	fmindex.Piece
	counted bool // all of its occurrences are among the read's hits
	seed    bool // it is no part of the cut
}

// found returns the first base of the stretch that p's rows are for.
func (p *piece) found() int {
	if p.Absent {
		return p.From + 1
	}
	return p.From
}

// cutter cuts reads into pieces, all of a batch at once.
type cutter struct {
	*setting
	walks   []fmindex.Walk
	walkers []*read // whose each walk is
	pieces  slab[fmindex.Piece]
}

// planCut queues walks over the part of r that is not cut yet: one for each
// stretch between unknown bases.
func (c *cutter) planCut(r *read, walk fmindex.Walk) {
	walk.From, walk.To = 0, r.uncut
	r.uncut = 0
	if len(r.unknowns) > 0 {
		walk.MaxPieces = math.MaxInt
	}
	c.planWalks(r, walk)
}

// planWalks queues a walk, split so that it avoids r's unknown bases.
func (c *cutter) planWalks(r *read, walk fmindex.Walk) {
	walk.Pattern = r.words[forward]
	for start, end := walk.From, walk.To; end > start; end = walk.From - 1 {
		walk.From, walk.To = start, end
		if before, _ := slices.BinarySearch(r.unknowns, end); before > 0 {
			walk.From = max(start, r.unknowns[before-1]+1)
		}
		if walk.To-walk.From < c.index.K() {
			continue
		}
		walk.Pieces = c.pieces.move(nil, min(walk.MaxPieces, (walk.To-walk.From)/c.index.K()))
		c.walks, c.walkers = append(c.walks, walk), append(c.walkers, r)
	}
}

// run cuts the planned walks, and yields each with its read.
func (c *cutter) run() iter.Seq2[*read, *fmindex.Walk] {
	return func(yield func(*read, *fmindex.Walk) bool) {
		c.index.Cut(c.walks)
		for i, r := range c.walkers {
			if !yield(r, &c.walks[i]) {
				break
			}
		}
		c.walks, c.walkers, c.pieces.used = c.walks[:0], c.walkers[:0], 0
	}
}

// cut runs the planned walks, and counts the pieces that have no more copies
// than their walk allows.
func (c *cutter) cut(first bool) {
	for r, walk := range c.run() {
		old := len(r.pieces)
		r.pieces = r.pool.pieces.grow(r.pieces, len(walk.Pieces))[:old+len(walk.Pieces)]
		for i := range walk.Pieces {
			p, kept := &walk.Pieces[i], &r.pieces[old+i] // filled in place, which saves a slow copy
			kept.Piece, kept.counted, kept.seed = *p, p.Absent || int(p.Rows.Len()) <= walk.MaxRows, false
			if kept.counted {
				r.counted++
			}
			if first {
				r.noteRepeats(p)
			}
		}
		if len(walk.Pieces) == walk.MaxPieces {
			r.uncut = walk.Pieces[walk.MaxPieces-1].From
		}
	}
}

// keepToBudget stops counting r's commonest pieces until it can locate the rest.
func (r *read) keepToBudget() {
	allowed := r.budget.Rows * (1 + r.n/r.tune.LongRead)
	for {
		rows, most := 0, -1
		for i := range r.pieces {
			if p := &r.pieces[i]; p.counted && !p.Absent {
				if rows += int(p.Rows.Len()); most < 0 || p.Rows.Len() > r.pieces[most].Rows.Len() {
					most = i
				}
			}
		}
		if rows <= allowed {
			return
		}
		r.pieces[most].counted = false
		r.counted--
	}
}

// noteRepeats notes what a piece of the first cut shows about repeats. A long
// piece lies in one. So does a piece that lost many rows to its last base, which
// may be an error in one of that many copies.
func (r *read) noteRepeats(p *fmindex.Piece) {
	length := p.To - p.From
	if p.From > 0 || r.firstPieces == 0 { // the last piece is only what was left
		r.firstPieces, r.firstBases = r.firstPieces+1, r.firstBases+length
	}
	if length > r.longPiece || length == r.longPiece && p.Rows.Len() > 1 && !p.Absent {
		r.repeated += length
	}
	lost := p.Before
	if !p.Absent {
		lost -= min(lost, p.Rows.Len())
	}
	if lost >= uint64(r.tune.ChanceCopies) {
		// A short string has many copies by chance: four times more for each base less.
		r.crowd = max(r.crowd, float64((lost+1)>>(2*max(r.uniqueLen+2-length, 0)))/float64(r.tune.ChanceCopies))
	}
}
