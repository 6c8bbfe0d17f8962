package long

import (
	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/kernel/prefetch"
	"github.com/strmap/strmap/internal/kernel/wordsort"
	"github.com/strmap/strmap/mapper/internal/aln"
)

const (
	// shortestSeed keeps chance hits rare in a small genome. In a large one seeds are longer.
	shortestSeed = 15
	// longestSeed bounds the steps spent in a perfect repeat. A longer seed would tell
	// nothing that a later one does not.
	longestSeed = 384
	// sampledCopies are tried of a seed with too many, in a read that may have no better one.
	sampledCopies = 8
	// Reads under shortRead bases get its budget of occurrences, and no round locates more than maxHits.
	shortRead, maxHits = 4000, 400_000
	// seedBatch is how many seeds are walked and located together.
	seedBatch = 1024
)

// tally counts the seeds of a read's first round.
type tally struct {
	seeds    int
	present  int // those that occur at their shortest length
	repeated int // those of them that are still common at twice that length, or where they end
}

func (t *tally) count(present, repeated bool) {
	t.seeds, t.present, t.repeated = t.seeds+1, t.present+oneIf(present), t.repeated+oneIf(present && repeated)
}

// presence falls as edits get denser, and with it the share of the read that anchors cover.
func (t *tally) presence() float64 { return float64(t.present+1) / float64(t.seeds+1) }

func (t *tally) repeatedShare() float64 { return float64(t.repeated) / float64(max(t.present, 1)) }

// seeder finds anchors. A seed ends at a given base of the read, and grows leftwards
// by backward search until it is long and rare enough, or meets an edit.
type seeder struct {
	genome *genome.Genome
	minLen int
	tally  tally

	walks     []fmindex.Walk
	found     [seedBatch]fmindex.Piece // by walk
	longest   fmindex.Piece            // of the seeds with too many copies
	byCopies  []uint64
	sorter    wordsort.Sorter[uint64]
	queued    []fmindex.Piece
	rows      []fmindex.Row // theirs
	positions []int64
	wanted    []uintptr
	grower    grower
}

func (s *seeder) reset() { s.tally, s.longest = tally{}, fmindex.Piece{} }

// seed returns the anchors of a round's seeds in the wanted spans, with those of the known chains.
func (s *seeder) seed(q *query, round *round, wanted []span, known []chain) []anchor {
	s.grower.restart(known)
	stride, skipped := round.strides(q.Len)
	for _, w := range wanted {
		for end := w.to + (q.Len-w.to)%stride; end >= w.from+s.minLen; end -= stride {
			if skipped > 0 && (q.Len-end)%skipped == 0 {
				continue
			}
			from := max(end-longestSeed, q.known(aln.Forward, end-1).from)
			if end-from < s.minLen {
				s.tally.seeds += oneIf(round == &sparse)
				continue
			}
			s.walks = append(s.walks, fmindex.Walk{
				Pattern: q.Pattern(aln.Forward), From: from, To: end,
				MinLen: s.minLen, MaxRows: round.rare, MaxPieces: 1, FullLength: true, Pieces: s.found[len(s.walks):][:0:1],
			})
			if len(s.walks) == seedBatch {
				s.walk(q, round)
			}
		}
	}
	s.walk(q, round)
	if (len(s.grower.hits) == 0 || round == &common) && s.longest.To > 0 {
		s.sample(q)
	}
	return s.grower.grow(q, s.minLen)
}

// walk grows the waiting seeds, and locates the rarest, as far as their share of the round's budget goes.
func (s *seeder) walk(q *query, round *round) {
	s.genome.Index().Cut(s.walks)
	s.byCopies = s.byCopies[:0]
	for i := range s.walks {
		seed := &s.found[i]
		if seed.Absent {
			seed.From++
		}
		present, copies := seed.To-seed.From >= s.minLen, seed.Rows.Len()
		if round == &sparse {
			s.tally.count(present, copies > uint64(round.rare) || seed.To-seed.From > 2*s.minLen)
		}
		if present {
			s.byCopies = append(s.byCopies, copies*seedBatch+uint64(i))
		}
	}
	stride, _ := round.strides(q.Len)
	room := min(round.hits*max(q.Len, shortRead), maxHits) * min(seedBatch*stride, q.Len) / q.Len
	s.sorter.Sort(s.byCopies)
	for _, key := range s.byCopies {
		seed, copies := &s.found[key%seedBatch], int(key/seedBatch)
		if copies <= min(round.copies, room-len(s.rows)) {
			s.queued = append(s.queued, *seed)
			for row := seed.Rows.Lo; row < seed.Rows.Hi; row++ {
				s.rows = append(s.rows, row)
			}
		} else if seed.To-seed.From > s.longest.To-s.longest.From {
			s.longest = *seed
		}
	}
	s.walks = s.walks[:0]
	s.locate(q)
}

// sample locates a few copies of the longest seed. The read's hash picks them.
func (s *seeder) sample(q *query) {
	seed, copies := s.longest, s.longest.Rows.Len()
	n := min(copies, sampledCopies)
	for k := range n {
		s.rows = append(s.rows, seed.Rows.Lo+fmindex.Row((q.hash>>1+k*copies/n)%copies))
	}
	seed.Rows.Hi = seed.Rows.Lo + fmindex.Row(n)
	s.queued = append(s.queued, seed)
	s.locate(q)
}

// locate turns the queued rows into hits. The second half of the indexed text is the reverse strand.
func (s *seeder) locate(q *query) {
	s.positions = s.genome.Index().Locate(s.positions[:0], s.rows)
	positions, n, words := s.positions, s.genome.Len(), s.genome.Packed().Words()
	for _, seed := range s.queued {
		copies := seed.Rows.Len()
		for _, position := range positions[:copies] {
			strand, offset := aln.Forward, seed.From
			if position >= n {
				strand, offset, position = aln.Reverse, q.Len-seed.To, 2*n-position-int64(seed.To-seed.From)
			}
			s.grower.hits = append(s.grower.hits, newHit(strand, position, offset, copies == 1))
			s.wanted = append(s.wanted, prefetch.Address(&words[position/32]))
		}
		positions = positions[copies:]
	}
	prefetch.Many(s.wanted)
	s.rows, s.queued, s.wanted = s.rows[:0], s.queued[:0], s.wanted[:0]
}

func oneIf(condition bool) (n int) {
	if condition {
		n = 1
	}
	return n
}
