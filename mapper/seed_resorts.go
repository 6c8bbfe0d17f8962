package mapper

import (
	"github.com/strmap/strmap/align"
	"github.com/strmap/strmap/fmindex"
)

// resortSeeder holds the last resorts. They find places but prove nothing about
// others, so their seeds are added to a read's pieces without being counted.
type resortSeeder struct {
	cutter
	locator     locator
	backtracker *align.Backtracker
	matches     []align.Match
	cloud       cloud
}

// seed tries harder on reads that no cut has settled.
func (s *resortSeeder) seed(reads []*read) []*read {
	for _, r := range reads {
		if r.needsSamples() {
			s.sampleRepeats(r)
		}
		if r.n <= s.tune.ShortRead && len(r.unknowns) > 0 && !r.settledAlone() {
			s.backtrack(r)
		}
		if r.needsOverlappingSeeds() {
			s.planSeeds(r)
		}
		if !r.mapped() && r.mate != nil && r.mate.settledAlone() {
			s.cloud.seed(r, &s.locator)
		}
	}
	for r, walk := range s.run() {
		for _, p := range walk.Pieces {
			known := p.Rows.Len() == 1 && r.best >= 0 && r.agrees(r.top().diagonal, p.From, p.To)
			if !p.Absent && !known && int(p.Rows.Len()) <= r.budget.SeedCopies {
				s.locator.addSeed(r, forward, p.From, p.To, p.From, p.Rows)
			}
		}
	}
	s.locator.gatherSeeds(reads)
	return reads
}

// sampleRepeats queues some occurrences of each long piece that was not located.
func (s *resortSeeder) sampleRepeats(r *read) {
	for i := range r.pieces {
		if p := &r.pieces[i]; (p.Absent || !p.counted) && p.To-p.found() >= min(s.longPiece, r.n) {
			s.locator.requestRows(r, forward, i, p.found(), r.sample(p.Rows, r.budget.Samples))
		}
	}
}

// planSeeds queues walks for seeds that end all along r.
func (s *resortSeeder) planSeeds(r *read) {
	// Where pieces are long, seeds are too, and close ones would have the same copies.
	stride := max(r.budget.SeedStride, r.n/s.tune.MaxSeeds, r.n/(s.tune.SeedsPerPiece*max(len(r.pieces), 1)))
	shortest := min(s.uniqueLen+s.tune.SeedMargin, r.n)
	for end := r.n - stride/2; end >= shortest; end -= stride {
		if !r.holdsCountedPiece(end-shortest, end) {
			s.planWalks(r, fmindex.Walk{From: max(end-4*shortest, 0), To: end, MaxRows: r.budget.SeedCopies, MinLen: shortest, MaxPieces: 1, FullLength: true})
		}
	}
}

// holdsCountedPiece reports whether r's bases [from, to) occur only where a piece has hit.
func (r *read) holdsCountedPiece(from, to int) bool {
	for i := range r.pieces {
		if p := &r.pieces[i]; p.From >= from && p.To <= to && p.counted {
			return true
		}
	}
	return false
}

// backtrack queues every place where a short read has one edit besides its
// unknown bases. Those split it into stretches too short for a cut, but each is
// an edit that the D table knows of, so Li-Durbin's search has little to try.
func (s *resortSeeder) backtrack(r *read) {
	if len(r.unknowns) > s.tune.MaxUnknowns || r.n < s.uniqueLen+2*(len(r.unknowns)+1) {
		return
	}
	if s.backtracker == nil {
		s.backtracker = align.NewBacktracker(s.index)
	}
	distance := align.Distance{Edits: len(r.unknowns) + 1, Hamming: true}
	var complete bool
	s.matches, complete = s.backtracker.Search(s.matches[:0], r.codesOn(forward), distance, s.tune.BacktrackSteps)
	room := r.budget.Rows
	for _, match := range s.matches {
		rows := r.sample(match.Rows, room)
		if rows.Len() > 0 {
			s.locator.addSeed(r, forward, 0, r.n, 0, rows)
		}
		room, complete = room-int(rows.Len()), complete && rows == match.Rows
	}
	if complete {
		r.proved = 2
	}
}
