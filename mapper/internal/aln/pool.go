package aln

import "github.com/strmap/strmap/cigar"

// Pool is the memory that the queries of a batch, and their alignments, share.
type Pool struct {
	Ops        cigar.Cigar // holds the CIGARs
	words      Slab[uint64]
	alignments Slab[Alignment]
}

// Reset takes all of it back.
func (p *Pool) Reset() {
	p.Ops = p.Ops[:0]
	p.words.Reset()
	p.alignments.Reset()
}

// Slab hands out lists side by side, so that those of a batch take few cache lines.
type Slab[T any] struct {
	memory []T
	used   int
}

// Reset takes all lists back.
func (s *Slab[T]) Reset() { s.used = 0 }

// Grow returns list with room for n more.
func (s *Slab[T]) Grow(list []T, n int) []T {
	if len(list)+n > cap(list) {
		return s.Move(list, len(list)+max(n, len(list)))
	}
	return list
}

// Move returns a copy of list with the given capacity.
func (s *Slab[T]) Move(list []T, size int) []T {
	if s.used+size > len(s.memory) { // earlier lists stay where they are
		s.memory, s.used = make([]T, max(2*len(s.memory), size)), 0
	}
	s.used += size
	return append(s.memory[s.used-size:s.used-size:s.used], list...)
}
