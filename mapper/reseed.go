package mapper

import (
	"github.com/strmap/strmap/align"
	"github.com/strmap/strmap/fmindex"
)

// The last resorts find places but prove nothing about others, so their seeds
// are added to a read's pieces without being counted.
const (
	// sampledCopies is how many occurrences are tried of a piece that has too many.
	sampledCopies = 48
	// seedStride is the distance between the ends of overlapping seeds, and
	// seedCopies how often one may occur.
	seedStride = 5
	seedCopies = 12
	// maxSeeds bounds the overlapping seeds of a long read.
	maxSeeds = 200
	// maxUnknowns and backtrackSteps bound a backtracking search.
	maxUnknowns    = 3
	backtrackSteps = 4000
	// cloudMargin is how much longer than a unique string the seed of a cloud
	// is: enough that its sixty variants rarely occur by chance.
	cloudMargin = 4
)

// resortSpace is the working memory of the last resorts.
type resortSpace struct {
	backtracker *align.Backtracker
	matches     []align.Match
	cloud       align.Cloud
	variants    []byte
	rows        []fmindex.Interval // of each variant
}

// reseed tries harder on reads that no cut has settled.
func (m *Mapper) reseed(reads []*read) {
	for _, r := range reads {
		m.sampleRepeats(r)
		if r.n <= shortRead && len(r.unknowns) > 0 && !m.settledAlone(r) {
			m.backtrack(r)
		}
		if m.options.Wide || m.beyondBound(r) {
			m.planSeeds(r)
		}
		if !r.mapped() && r.mate != nil && m.settledAlone(r.mate) {
			m.planClouds(r)
		}
	}
	m.plantSeeds()
	m.trySeeds(reads)
}

// beyondBound reports whether r has no place, or none with fewer edits than
// its cut would have found.
func (m *Mapper) beyondBound(r *read) bool {
	return !r.mapped() || r.top().loss >= max(r.counted, r.proved, 1)*m.mismatchLoss
}

// sampleRepeats queues some occurrences of each long piece that was not located.
func (m *Mapper) sampleRepeats(r *read) {
	if !m.options.Wide && !m.beyondBound(r) && r.counted > 0 {
		return
	}
	for i := range r.pieces {
		if p := &r.pieces[i]; (p.Absent || !p.counted) && p.To-p.found() >= min(m.uniqueLen+repeatMargin, r.n) {
			m.requestRows(r, i, p.found(), r.sample(p.Rows, sampledCopies))
		}
	}
}

// sample returns at most n of the rows. The read's hash picks them, so that
// reads spread over the copies of a repeat.
func (r *read) sample(rows fmindex.Interval, n int) fmindex.Interval {
	if spare := int64(rows.Len()) - int64(n); spare > 0 {
		rows.Lo += fmindex.Row(r.hash() % uint64(spare+1))
		rows.Hi = rows.Lo + fmindex.Row(n)
	}
	return rows
}

// planSeeds queues walks for seeds that end all along r.
func (m *Mapper) planSeeds(r *read) {
	stride := max(seedStride, r.n/maxSeeds)
	shortest := min(m.uniqueLen+seedMargin, r.n)
	for end := r.n - stride/2; end >= shortest; end -= stride {
		m.planWalks(r, fmindex.Walk{From: max(end-4*shortest, 0), To: end, MaxRows: seedCopies, MinLen: shortest, MaxPieces: 1})
	}
}

// planClouds queues the occurrences of every string within one substitution of
// a seed in each half of r. That costs as much as all of its exact seeds, so it
// is kept for reads that are known to belong to the genome.
func (m *Mapper) planClouds(r *read) {
	n := m.uniqueLen + cloudMargin
	if r.n < 2*n {
		return
	}
	s := &m.resort
	for _, from := range [2]int{r.n/4 - n/2, r.n*3/4 - n + n/2} {
		s.rows, s.variants = s.rows[:0], s.variants[:0]
		for v := range s.cloud.Variants(r.codesOn(forward)[from:from+n], align.Distance{Edits: 1, Hamming: true}) {
			s.rows, s.variants = append(s.rows, m.index.All()), append(s.variants, v.Codes...)
		}
		// The variants take turns, so that their cache misses overlap.
		for at := n - 1; at >= 0; at-- {
			for i, rows := range s.rows {
				if rows.Len() > 0 {
					s.rows[i] = m.index.ExtendLeft(rows, s.variants[i*n+at])
				}
			}
		}
		for _, rows := range s.rows {
			if rows.Len() > 0 && rows.Len() <= seedCopies {
				m.addSeed(r, from, from+n, from, rows)
			}
		}
	}
}

// plantSeeds runs the planned walks, and queues the seeds that they find.
func (m *Mapper) plantSeeds() {
	s := &m.search
	m.index.Cut(s.walks)
	for i, r := range s.walkers {
		for _, p := range s.walks[i].Pieces {
			if !p.Absent && p.Rows.Len() <= seedCopies {
				m.addSeed(r, p.From, p.To, p.From, p.Rows)
			}
		}
	}
	s.walks, s.walkers = s.walks[:0], s.walkers[:0]
}

// addSeed queues rows at which r's bases [from, to) should match, if the rows'
// suffixes are set against its base offset.
func (m *Mapper) addSeed(r *read, from, to, offset int, rows fmindex.Interval) {
	r.pieces = append(r.pieces, piece{Piece: fmindex.Piece{Rows: rows, From: from, To: to}})
	m.requestRows(r, len(r.pieces)-1, offset, rows)
}

// trySeeds locates the queued seeds and tries the reads there.
func (m *Mapper) trySeeds(reads []*read) {
	for _, r := range reads {
		r.listed = len(r.hits)
	}
	m.locate()
	for _, r := range reads {
		m.tryHits(r, r.hits[r.listed:], 0)
		r.hits = r.hits[:r.listed]
	}
}

// backtrack queues every place where a short read has one edit besides its
// unknown bases. Those split it into stretches too short for a cut, but each is
// an edit that the D table knows of, so Li-Durbin's search has little to try.
func (m *Mapper) backtrack(r *read) {
	if len(r.unknowns) > maxUnknowns || r.n < m.uniqueLen+2*(len(r.unknowns)+1) {
		return
	}
	s := &m.resort
	if s.backtracker == nil {
		s.backtracker = align.NewBacktracker(m.index)
	}
	distance := align.Distance{Edits: len(r.unknowns) + 1, Hamming: true}
	var complete bool
	s.matches, complete = s.backtracker.Search(s.matches[:0], r.codesOn(forward), distance, backtrackSteps)
	room := maxNeighbours
	for _, match := range s.matches {
		rows := r.sample(match.Rows, room)
		if rows.Len() > 0 {
			m.addSeed(r, 0, r.n, 0, rows)
		}
		room, complete = room-int(rows.Len()), complete && rows == match.Rows
	}
	if complete {
		r.proved = 2
	}
}
