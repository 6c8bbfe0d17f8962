// Package seed finds where parts of a read occur in the FM-index. Such a part is a
// seed, and each occurrence that is located is an anchor.
//
// A seeder is told of each read that needs it, and then searches for all of them
// at once, so that their cache misses overlap. There are three:
//
//	Disjoint    seeds that do not overlap, with every occurrence of each
//	Neighbours  every string within a few edits of a short read
//	Fallback    samples of repeats, overlapping seeds, Li-Durbin's search, edit clouds
//
// Only the first two bound what was not found; see bound.go. A new kind of seed
// is a method of Fallback, or a type beside it, and a line in the mapper's rounds.
package seed

import (
	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/mapper/internal/aln"
)

// Seed is some bases of a read, with their rows in the index.
type Seed struct {
	fmindex.Piece
	Complete bool // it is one of the disjoint seeds, and all of its occurrences are anchors
	extra    bool // it is none of the disjoint seeds
}

// Len returns the seed's length.
func (s *Seed) Len() int { return s.To - s.From }

// Anchor is one occurrence of one of a read's seeds. Anchors sort by diagonal.
type Anchor uint64

// numberBits number the seeds of the longest read.
const numberBits = 63 - aln.PositionBits

// NewAnchor returns the anchor of a read's seed i on diagonal d.
func NewAnchor(d aln.Diagonal, i int) Anchor { return Anchor(d)<<numberBits | Anchor(i) }

// Diagonal returns where a lies.
func (a Anchor) Diagonal() aln.Diagonal { return aln.Diagonal(a >> numberBits) }

// Seed returns the index of a's seed.
func (a Anchor) Seed() int { return int(a & (1<<numberBits - 1)) }

// Pool is the memory that the sets of a batch share.
type Pool struct {
	seeds   aln.Slab[Seed]
	anchors aln.Slab[Anchor]
}

// Reset takes all of it back.
func (p *Pool) Reset() {
	p.seeds.Reset()
	p.anchors.Reset()
}

// Set is what seeding has found for one read.
type Set struct {
	All       []Seed   // the latest disjoint seeds, and then the extra ones
	Anchors   []Anchor // those of the complete seeds
	Complete  int      // how many seeds are
	Proved    int      // every alignment with fewer edits than this has had an anchor
	Unseeded  int      // the disjoint seeds have not reached the bases before this one
	Truncated bool     // since they were found, some copies of a seed were not tried
	Repeats   Repeats

	query   *aln.Query
	found   *aln.List // its best alignment saves locating, and says how many seeds are needed
	pool    *Pool
	located int // how many seeds have their anchors
	lasting int // how many anchors stay, if others follow them until they are taken; or else -1
}

// Reset empties s, for the read whose alignments will be in found.
func (s *Set) Reset(found *aln.List, pool *Pool) {
	*s = Set{query: found.Query, found: found, pool: pool, Unseeded: found.Query.Len, lasting: -1}
}

// Take hands on the anchors that the last seeder has left. They are all that so
// many seeds have, which is 0 if they prove nothing.
func (s *Set) Take() (anchors []Anchor, complete int) {
	if s.lasting < 0 {
		return s.Anchors, s.Complete
	}
	anchors, s.Anchors, s.lasting = s.Anchors[s.lasting:], s.Anchors[:s.lasting], -1
	return anchors, 0
}

// OnStrand turns bases that are counted as those of seeds are into the same bases
// as they lie on a strand, and back.
func (s *Set) OnStrand(strand aln.Strand, from, to int) (int, int) {
	return s.query.OnStrand(strand^s.query.SeedStrand, from, to)
}

// Span returns the bases that a covers, counted as those of seeds are.
func (s *Set) Span(a *aln.Alignment) (from, to int) { return s.OnStrand(a.Strand, a.From, a.To) }
