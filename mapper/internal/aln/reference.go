package aln

import (
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/kernel/prefetch"
	"github.com/strmap/strmap/remap"
)

// Reference is a genome, and which of its contigs are ALT or circular.
//
// ALT contigs are other haplotypes of regions that the primary assembly has too.
// An alignment on one does not count against one that is not, and is primary only
// for a read that has no other.
type Reference struct {
	Genome  *genome.Genome
	Alt     []bool // by contig; nil if none is
	Circles Circles
	text    remap.Packed
}

// NewReference returns the Reference for g.
func NewReference(g *genome.Genome, alt []bool) Reference {
	return Reference{Genome: g, Alt: alt, text: g.Packed()}
}

// Len returns the bases of all contigs together.
func (r *Reference) Len() int64 { return r.text.Len() }

// IsAlt reports whether a contig is ALT.
func (r *Reference) IsAlt(contig int) bool { return r.Alt != nil && r.Alt[contig] }

// Window is an interval on one strand of the reference.
type Window struct {
	Strand   Strand
	From, To int64
}

// Within returns the part of a window that lies in a contig.
func (r *Reference) Within(contig int, w Window) Window {
	c := &r.Genome.Contigs()[contig]
	return Window{w.Strand, max(w.From, c.Start), min(w.To, c.Start+int64(c.Len))}
}

// Prefetcher brings into the cache the reference bases that queries will be compared with.
type Prefetcher struct{ wanted []uintptr }

// Want notes that the bases which q faces on diagonal d will be read soon.
func (f *Prefetcher) Want(q *Query, d Diagonal) {
	text, start := prefetch.Address(&q.Ref.text.Words()[0]), d.Start()
	// A branch on whether both ends share a cache line would cost more than asking twice.
	f.wanted = append(f.wanted, text+uintptr(start>>5*8), text+uintptr((start+int64(q.Len))>>5*8+8))
}

// Fetch prefetches what is wanted.
func (f *Prefetcher) Fetch() {
	prefetch.Many(f.wanted)
	f.wanted = f.wanted[:0]
}
