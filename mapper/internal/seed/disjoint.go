package seed

import (
	"math"

	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/mapper/internal/aln"
)

// Disjoint cuts reads, from their ends, into seeds that do not overlap. Each grows
// until it is rare enough, and every occurrence of it becomes an anchor.
type Disjoint struct {
	walker  walker
	locator locator
	planned []*Set
}

// NewDisjoint returns a Disjoint for an index.
func NewDisjoint(index *fmindex.Index) *Disjoint {
	return &Disjoint{walker: walker{index: index}, locator: locator{index: index}}
}

// First plans a read's first few seeds. Each grows until it occurs at most once, or
// until it is long and has a few copies: those are the read's nearest.
func (d *Disjoint) First(s *Set) {
	d.plan(s, s.query.Tune.FirstCopies, s.query.RepeatLen, s.query.Tune.FirstSeeds)
}

// Rest plans such seeds for the bases that First has left.
func (d *Disjoint) Rest(s *Set) { d.plan(s, s.query.Tune.FirstCopies, s.query.RepeatLen, math.MaxInt) }

// Few plans to start again, with shorter seeds that have a few copies.
func (d *Disjoint) Few(s *Set) { d.replan(s, s.query.Tune.FewCopies) }

// Many plans to start again, with as many copies as the read's budget allows.
func (d *Disjoint) Many(s *Set) { d.replan(s, s.query.Budget.Copies) }

// replan keeps from making many more seeds than would settle the read, since a
// short seed has many anchors by chance.
func (d *Disjoint) replan(s *Set, copies int) {
	q := s.query
	needed := q.Tune.Stop.SettlingMargin + 1
	if s.found.Best >= 0 {
		needed += s.found.Top().Penalty / q.Scores.Substitution
	}
	s.All, s.Anchors = s.All[:0], s.Anchors[:0]
	s.located, s.Complete, s.Unseeded, s.lasting, s.Truncated = 0, 0, q.Len, -1, false
	d.plan(s, copies, max(q.Len*3/4/needed, min(q.UniqueLen+1, q.Len/3)), math.MaxInt)
}

func (d *Disjoint) plan(s *Set, copies, minLen, seeds int) {
	if len(s.query.Unknowns) > 0 { // they split the walk, and no part can be resumed
		seeds = math.MaxInt
	}
	d.walker.plan(s, fmindex.Walk{To: s.Unseeded, MaxRows: copies, MinLen: minLen, MaxPieces: seeds})
	s.Unseeded, d.planned = 0, append(d.planned, s)
}

// Find finds what First or Rest has planned.
func (d *Disjoint) Find() {
	d.walk(true)
	d.locate()
}

// FindAgain finds what Few or Many has planned.
func (d *Disjoint) FindAgain() {
	d.walk(false)
	for _, s := range d.planned {
		keepToBudget(s)
	}
	d.locate()
}

// walk runs the planned walks. Seeds with no more copies than their walk allows will be complete.
func (d *Disjoint) walk(first bool) {
	for s, walk := range d.walker.run() {
		old := len(s.All)
		s.All = s.pool.seeds.Grow(s.All, len(walk.Pieces))[:old+len(walk.Pieces)]
		for i := range walk.Pieces {
			p, kept := &walk.Pieces[i], &s.All[old+i] // filled in place, which saves a slow copy
			kept.Piece, kept.Complete, kept.extra = *p, p.Absent || int(p.Rows.Len()) <= walk.MaxRows, false
			if kept.Complete {
				s.Complete++
			}
			if first {
				s.Repeats.note(p, s.query.Params)
			}
		}
		if len(walk.Pieces) == walk.MaxPieces {
			s.Unseeded = walk.Pieces[walk.MaxPieces-1].From
		}
	}
}

// keepToBudget gives up the commonest seeds until the rest can be located.
func keepToBudget(s *Set) {
	allowed := s.query.Budget.Rows * (1 + s.query.Len/s.query.Tune.LongRead)
	for {
		rows, most := 0, -1
		for i := range s.All {
			if p := &s.All[i]; p.Complete && !p.Absent {
				if rows += int(p.Rows.Len()); most < 0 || p.Rows.Len() > s.All[most].Rows.Len() {
					most = i
				}
			}
		}
		if rows <= allowed {
			return
		}
		s.All[most].Complete = false
		s.Complete--
	}
}

// locate finds the anchors of the new complete seeds. A seed with one row needs no
// locating if it occurs on a diagonal that is known, so one seed of each read is
// located first, and is the guess for the rest.
func (d *Disjoint) locate() {
	for _, s := range d.planned {
		for s.found.Best < 0 && s.located < len(s.All) {
			s.located++
			if d.queue(s, s.located-1) {
				break
			}
		}
	}
	d.locator.locate()
	for _, s := range d.planned {
		guess, guessed := likeliest(s)
		for ; s.located < len(s.All); s.located++ {
			p := &s.All[s.located]
			if guessed && p.Rows.Len() == 1 && !p.Absent && d.locator.agrees(s, guess, &p.Piece) {
				s.Anchors = append(s.pool.anchors.Grow(s.Anchors, 1), NewAnchor(guess, s.located))
			} else {
				d.queue(s, s.located)
			}
		}
	}
	d.locator.locate()
	d.planned = d.planned[:0]
}

// likeliest returns the diagonal on which a read most likely lies, if any is known.
func likeliest(s *Set) (aln.Diagonal, bool) {
	switch {
	case s.found.Best >= 0:
		return s.found.Top().Diagonal, true
	case len(s.Anchors) > 0:
		return s.Anchors[0].Diagonal(), true
	}
	return 0, false
}

// queue queues the rows of seed i if it is complete, and reports whether it has any.
func (d *Disjoint) queue(s *Set, i int) bool {
	p := &s.All[i]
	if p.Absent || !p.Complete {
		return false
	}
	d.locator.queue(s, aln.Forward, i, p.From, p.Rows)
	return true
}
