// Package genome holds a reference: its contigs, its packed bases, its
// ambiguous letters and its FM-index, all of which are stored as one file.
//
// Positions count through the contigs in order, with nothing between them.
// An N or another IUPAC letter is a fixed pseudo-random base in [Genome.Packed]
// and [Genome.Index], so a match found there must be checked against
// [Genome.Ambiguous] and the ends of its contig.
package genome

import (
	"math/bits"
	"sort"

	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/internal/system/mmap"
	"github.com/strmap/strmap/remap"
)

// Contig is one sequence of the reference.
type Contig struct {
	Name        string
	Start       int64 // of its first base, in the whole reference
	Len         int
	Description string // the rest of its FASTA header
}

// Genome is a reference. Once it has its index, it is safe for concurrent use.
type Genome struct {
	contigs  []Contig
	bases    remap.Packed
	runs     []ambiguousRun
	index    *fmindex.Index
	source   fingerprint
	warnings []string

	// windowContigs has the contig at each multiple of 1 << windowShift.
	windowContigs []int32
	windowShift   uint
	// ambiguousPages has a bit for each page of bases that holds part of a run.
	ambiguousPages []uint64
	pageShift      uint

	arena   mmap.Arena // owns the bases, unless they are in mapping
	mapping []byte
}

// Contigs returns the contigs in order. Do not change them.
func (g *Genome) Contigs() []Contig { return g.contigs }

// Len returns the number of bases in all contigs.
func (g *Genome) Len() int64 { return g.bases.Len() }

// Index returns the FM-index, which is nil between Load and BuildIndex, and in a
// genome that has a [Genome.BisulfiteIndex] instead.
func (g *Genome) Index() *fmindex.Index {
	if g.BisulfiteIndex() != nil {
		return nil
	}
	return g.index
}

// Packed returns the bases of the forward strand.
func (g *Genome) Packed() remap.Packed { return g.bases }

// Warnings describes what was odd but usable in the FASTA that was just read.
func (g *Genome) Warnings() []string { return g.warnings }

// ContigAt returns the number of the contig that holds pos, for 0 <= pos < Len.
func (g *Genome) ContigAt(pos int64) int {
	window := pos >> g.windowShift
	first, last := int(g.windowContigs[window]), int(g.windowContigs[window+1])
	if first == last {
		return first
	}
	return first + sort.Search(last-first, func(i int) bool { return g.contigs[first+i+1].Start > pos })
}

// Close frees the genome's memory. Neither it, its index nor its bases may be
// used again; its contigs may.
func (g *Genome) Close() (err error) {
	if g.index != nil {
		g.index.Close()
	}
	g.arena.Free()
	if g.mapping != nil {
		err = mmap.Unmap(g.mapping)
	}
	*g = Genome{contigs: g.contigs}
	return err
}

// makeLookups derives the tables that are not stored.
func (g *Genome) makeLookups() {
	// Most windows lie within one contig, unless contigs are very many.
	const minWindows = 1024
	g.windowShift = uint(bits.Len64(uint64(g.Len()) / uint64(len(g.contigs)+minWindows)))
	g.windowContigs = make([]int32, g.Len()>>g.windowShift+2)
	contig := 0
	for window := range g.windowContigs {
		for contig+1 < len(g.contigs) && g.contigs[contig+1].Start <= int64(window)<<g.windowShift {
			contig++
		}
		g.windowContigs[window] = int32(contig)
	}
	g.markAmbiguousPages()
}
