package mapper

import (
	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/fmindex"
)

// pool is the memory that the reads of a batch share.
type pool struct {
	words     slab[uint64]
	pieces    slab[piece]
	places    slab[place]
	hits      slab[hit]
	diagonals slab[diagonal]
	ops       cigar.Cigar // holds their CIGARs
}

func (p *pool) reset() {
	p.words.used, p.pieces.used = 0, 0
	p.places.used, p.hits.used, p.diagonals.used, p.ops = 0, 0, 0, p.ops[:0]
}

// slab hands out lists side by side, so that those of a batch take few cache lines.
type slab[T uint64 | piece | fmindex.Piece | place | hit | diagonal] struct {
	memory []T
	used   int
}

// grow returns list with room for n more.
func (s *slab[T]) grow(list []T, n int) []T {
	if len(list)+n > cap(list) {
		return s.move(list, len(list)+max(n, len(list)))
	}
	return list
}

// move returns a copy of list with the given capacity.
func (s *slab[T]) move(list []T, size int) []T {
	if s.used+size > len(s.memory) { // earlier lists stay where they are
		s.memory, s.used = make([]T, max(2*len(s.memory), size)), 0
	}
	s.used += size
	return append(s.memory[s.used-size:s.used-size:s.used], list...)
}
