package seed

import (
	"github.com/strmap/strmap/align"
	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/mapper/internal/aln"
)

// Fallback plans seeds that find alignments, but prove next to nothing about
// others. Their anchors are forgotten once they are taken.
type Fallback struct {
	walker      walker
	locator     locator
	backtracker *align.Backtracker
	matches     []align.Match
	codes       []byte
	cloud       cloud
}

// NewFallback returns a Fallback for an index.
func NewFallback(index *fmindex.Index) *Fallback {
	return &Fallback{walker: walker{index: index}, locator: locator{index: index}}
}

// Begin must come before any other plan for a read.
func (*Fallback) Begin(s *Set) { s.lasting = len(s.Anchors) }

// SampleWhole begins, and plans a few copies of a read that occurs whole many times over.
func (f *Fallback) SampleWhole(s *Set) {
	f.Begin(s)
	f.locator.queueSample(s, aln.Forward, 0, 0, s.All[0].Rows, s.query.Tune.ListSamples)
}

// SampleRepeats plans some occurrences of each long seed that was not located.
func (f *Fallback) SampleRepeats(s *Set) {
	q := s.query
	for i := range s.All {
		p := &s.All[i]
		from := p.From
		if p.Absent { // its rows are those before its last base
			from++
		}
		if (p.Absent || !p.Complete) && p.To-from >= min(q.RepeatLen, q.Len) {
			f.locator.queueSample(s, aln.Forward, i, from, p.Rows, q.Budget.Samples)
		}
	}
}

// Overlapping plans seeds that end all along a read.
func (f *Fallback) Overlapping(s *Set) {
	q := s.query
	// Where the disjoint seeds are long, these are too, and close ones would have the same copies.
	stride := max(q.Budget.SeedStride, q.Len/q.Tune.MaxOverlapping, q.Len/(q.Budget.OverlapFactor*max(len(s.All), 1)))
	shortest := min(q.UniqueLen+q.Tune.SeedMargin, q.Len)
	for end := q.Len - stride/2; end >= shortest; end -= stride {
		if !holdsComplete(s, end-shortest, end) {
			f.walker.plan(s, fmindex.Walk{From: max(end-4*shortest, 0), To: end, MaxRows: q.Budget.SeedCopies, MinLen: shortest, MaxPieces: 1, FullLength: true})
		}
	}
}

// holdsComplete reports whether the bases [from, to) occur only where there are anchors.
func holdsComplete(s *Set, from, to int) bool {
	for i := range s.All {
		if p := &s.All[i]; p.From >= from && p.To <= to && p.Complete {
			return true
		}
	}
	return false
}

// Backtrack plans every alignment of a short read with one substitution besides its
// unknown bases. Those split it into parts too short for seeds, but each is an
// edit that the D table knows of, so Li-Durbin's search has little to try.
func (f *Fallback) Backtrack(s *Set) {
	q := s.query
	if len(q.Unknowns) > q.Tune.MaxUnknowns || q.Len < q.UniqueLen+2*(len(q.Unknowns)+1) {
		return
	}
	if f.backtracker == nil {
		f.backtracker = align.NewBacktracker(f.locator.index)
		f.backtracker.NoTable = q.Bisulfite // the table needs an index whose strands are complements
	}
	distance := align.Distance{Edits: len(q.Unknowns) + 1, Hamming: true}
	f.codes = q.AppendPattern(f.codes[:0], aln.Forward)
	var complete bool
	f.matches, complete = f.backtracker.Search(f.matches[:0], f.codes, distance, q.Tune.BacktrackSteps)
	room := q.Budget.Rows
	for _, match := range f.matches {
		room = f.locator.queueExtra(s, aln.Forward, 0, q.Len, 0, match.Rows, room)
	}
	if complete && room >= 0 {
		s.Proved = 2
	}
}

// Cloud plans the edit cloud of a seed in each half of a read.
func (f *Fallback) Cloud(s *Set) { f.cloud.queue(s, &f.locator) }

// Find finds what was planned.
func (f *Fallback) Find() {
	for s, walk := range f.walker.run() {
		for i := range walk.Pieces {
			p := &walk.Pieces[i]
			known := p.Rows.Len() == 1 && s.found.Best >= 0 && f.locator.agrees(s, s.found.Top().Diagonal, p)
			if !p.Absent && !known && int(p.Rows.Len()) <= s.query.Budget.SeedCopies {
				f.locator.queueExtra(s, aln.Forward, p.From, p.To, p.From, p.Rows, s.query.Budget.SeedCopies)
			}
		}
	}
	f.locator.locate()
}
