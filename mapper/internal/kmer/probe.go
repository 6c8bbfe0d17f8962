package kmer

import (
	"slices"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/mapper/internal/aln"
)

const (
	// ProbeLen is the length of the k-mers that are looked up.
	ProbeLen = 12
	// ProbeStride is the distance between them in the reference. Any match of 19 bases holds one.
	ProbeStride = 8
	probeMask   = 1<<(2*ProbeLen) - 1
	probeSlots  = 1 << 11
	// maxProbed bounds the diagonals that are noted in one window.
	maxProbed = 16
)

// Prober looks up long k-mers. A read's are listed once, for any number of windows.
type Prober struct {
	// starts holds where each k-mer starts in a strand of the read, by its hash.
	// What earlier reads left there does no harm, as each entry is checked.
	starts   [2][probeSlots]uint32
	kmers    [2][]uint32 // by strand, and by where they start; empty until they are listed
	found    []aln.Target
	origins  [maxProbed][2]int
	comparer aln.Comparer
}

func probeSlot(kmer uint32) uint32 { return kmer * 0x9e3779b1 >> 21 % probeSlots }

// Forget must come before the first Probe for another read.
func (x *Prober) Forget() { x.kmers = [2][]uint32{x.kmers[0][:0], x.kmers[1][:0]} }

// Probe returns the diagonals on which q shares most k-mers with a window, best first.
func (x *Prober) Probe(q *aln.Query, w aln.Window) []aln.Target {
	words, text, first := x.comparer.Kmers(q, w)
	starts, kmers := &x.starts[w.Strand&1], x.kmers[w.Strand&1]
	if len(kmers) == 0 {
		kmers = listKmers(kmers, starts, words, q.Len)
		x.kmers[w.Strand&1] = kmers
	}
	x.found = x.found[:0]
	offset, last := w.From-first, first+w.To-w.From-ProbeLen
	for at := first; at <= last; {
		word := text.Word(at)
		for stop := min(at+32-ProbeLen, last); at <= stop; at, word = at+ProbeStride, word>>(2*ProbeStride) {
			kmer := uint32(word) & probeMask
			if i := int(starts[probeSlot(kmer)]); i < len(kmers) && kmers[i] == kmer {
				x.note(aln.NewDiagonal(w.Strand, offset+at-int64(i)), i+ProbeLen/2)
			}
		}
	}
	return best(x.found, q.Tune.MaxTargets)
}

// listKmers returns the k-mers of n packed bases, in the memory of an old list, and enters them in starts.
func listKmers(old []uint32, starts *[probeSlots]uint32, words []uint64, n int) []uint32 {
	n = max(n-ProbeLen+1, 0)
	kmers := slices.Grow(old[:0], n)[:n]
	for i := 0; i < len(kmers); {
		word := twobit.Word(words, i)
		for stop := min(i+32-ProbeLen+1, len(kmers)); i < stop; i, word = i+1, word>>2 {
			kmer := uint32(word) & probeMask
			kmers[i], starts[probeSlot(kmer)] = kmer, uint32(i)
		}
	}
	return kmers
}

func (x *Prober) note(d aln.Diagonal, origin int) {
	for i := len(x.found) - 1; i >= 0; i-- {
		if c := &x.found[i]; c.Diagonal == d {
			c.Votes++
			c.Origins[1] = origin
			return
		}
	}
	if n := len(x.found); n < maxProbed {
		x.origins[n] = [2]int{origin, origin}
		x.found = append(x.found, aln.Target{Diagonal: d, Origins: x.origins[n][:], Chain: aln.Chain{Votes: 1}})
	}
}
