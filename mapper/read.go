package mapper

import (
	"github.com/zeebo/xxh3"

	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/internal/tuning"
	"github.com/strmap/strmap/remap"
	"github.com/strmap/strmap/seqio"
)

// strand is the strand of the reference that a read matches.
type strand uint8

const (
	forward strand = iota
	reverse
)

func (s strand) other() strand { return s ^ 1 }

// read is all that is known so far about where one read belongs. Its slices
// are reused from batch to batch, or come from the pool.
type read struct {
	*seqio.Read
	*setting
	pool *pool

	mate         *read
	n            int         // its length; 0 if it is too long to map
	unknowns     []int       // which of its bases are not A, C, G or T
	minScore     int         // the lowest score worth reporting
	minMateScore int         // the same, for a place in a proper pair
	minSeedScore int         // the lowest score, without gaps, of a place that is kept
	words        [2][]uint64 // packed as remap.Packed is, by strand, with a spare word
	codes        [2][]byte   // by strand; empty until someone needs them

	pieces   []piece // the latest cut
	gathered int     // how many of those have their hits
	counted  int     // how many of those have all of their hits
	uncut    int     // the cut has not reached the bases before this one
	hits     []hit   // every occurrence of the counted pieces, in order
	listed   int     // how many hits those are, once hits of seeds follow them; or else -1
	cutShort bool    // since that cut, some copies of a seed were not tried

	tried  []diagonal // those already compared, in order
	places []place
	best   int // the place with the least loss, or -1
	// The greatest loss at which another place matters, and at which it is worth showing.
	reach, listLimit int
	history

	chosen *place // the likeliest place, if there are parts
	parts  []part // what is reported, the primary first; none if unmapped
}

// history is what the search for a read has learned and spent, beyond its places.
type history struct {
	firstPieces, firstBases int     // the pieces of the first cut, and their total length
	repeated                int     // how many bases lie in pieces too long for unique sequence
	crowd                   float64 // roughly how many near copies the first cut has brushed past
	proved                  int     // backtracking has found every place with fewer edits than this

	listable           int // places, besides the best, that score well enough for XA
	pruned, prunedNear int // places given up for better ones: all, and those within reach

	budget  *tuning.Budget
	spent   int  // alignments by dynamic programming
	voted   int  // windows near its mate that were searched by short words
	guided  bool // the last round sought it near its settled mate
	coupled bool // its place was chosen with the mate's, as a proper pair

	variants      float64 // at the best place, once the search is over
	variantsKnown bool
}

// reset makes r a fresh view of source.
func (r *read) reset(source *seqio.Read, s *setting, p *pool) {
	r.Read, r.setting, r.pool, r.mate, r.n = source, s, p, nil, len(source.Bases)
	if r.n > maxReadLen {
		r.n = 0
	}
	r.minScore, r.minMateScore = s.options.minScore(r.n), s.options.minMateScore(r.n)
	r.minSeedScore = s.options.minSeedScore(r.n, s.uniqueLen+s.tune.SeedMargin)
	r.codes[forward], r.codes[reverse] = r.codes[forward][:0], r.codes[reverse][:0]
	r.pieces, r.hits, r.tried, r.places, r.parts = nil, nil, nil, nil, r.parts[:0]
	r.best, r.history = -1, history{}
	r.forgetCut()
	r.pack()
}

func (r *read) forgetCut() {
	r.pieces, r.hits = r.pieces[:0], r.hits[:0]
	r.gathered, r.counted, r.uncut, r.listed, r.cutShort = 0, 0, r.n, -1, false
}

// top returns the place with the least loss. There must be one.
func (r *read) top() *place { return &r.places[r.best] }

// mapped reports whether r has a place worth reporting.
func (r *read) mapped() bool { return r.best >= 0 && r.top().score >= r.minScore }

// hash breaks ties. It depends on the read alone, so that threads and shards agree.
func (r *read) hash() uint64 { return xxh3.HashSeed(r.Bases, xxh3.Hash(r.Name)) }

// sample returns at most n of the rows. The read's hash picks them, so that
// reads spread over the copies of a repeat.
func (r *read) sample(rows fmindex.Interval, n int) fmindex.Interval {
	if spare := int64(rows.Len()) - int64(n); spare > 0 {
		r.cutShort = true
		rows.Lo += fmindex.Row(r.hash() % uint64(spare+1))
		rows.Hi = rows.Lo + fmindex.Row(n)
	}
	return rows
}

// onStrand turns the read's bases [from, to) into the same bases as they lie
// on strand s, and back.
func (r *read) onStrand(s strand, from, to int) (int, int) {
	if s == reverse {
		return r.n - to, r.n - from
	}
	return from, to
}

// codesOn returns the read's codes as it lies on strand s.
func (r *read) codesOn(s strand) []byte {
	if len(r.codes[s]) == 0 {
		r.codes[s] = remap.FromWords(r.words[s], int64(r.n)).AppendCodes(r.codes[s], 0, int64(r.n))
		for _, i := range r.unknowns {
			i, _ = r.onStrand(s, i, i+1)
			r.codes[s][i] = remap.Ambiguous
		}
	}
	return r.codes[s]
}
