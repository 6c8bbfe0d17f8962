package kmer

import (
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
	listed   [2]bool
	found    []aln.Target
	origins  [maxProbed][2]int
	comparer aln.Comparer
}

func probeSlot(word uint64) uint32 { return uint32(word) * 0x9e3779b1 >> 21 % probeSlots }

// Forget must come before the first Probe for another read.
func (x *Prober) Forget() { x.listed = [2]bool{} }

// Probe returns the diagonals on which q shares most k-mers with a window, best first.
func (x *Prober) Probe(q *aln.Query, w aln.Window) []aln.Target {
	words, text, first := x.comparer.Kmers(q, w)
	starts, last := &x.starts[w.Strand&1], q.Len-ProbeLen
	if !x.listed[w.Strand] {
		x.listed[w.Strand] = true
		const wordsPerLoad = 32 - ProbeLen + 1
		for base := 0; base <= last; base += wordsPerLoad {
			word := twobit.Word(words, base)
			for i := base; i <= min(base+wordsPerLoad-1, last); i, word = i+1, word>>2 {
				starts[probeSlot(word&probeMask)] = uint32(i)
			}
		}
	}
	x.found = x.found[:0]
	for at := w.From; at+ProbeLen <= w.To; at += ProbeStride {
		word := text.Word(at-w.From+first) & probeMask
		if i := int(starts[probeSlot(word)]); i <= last && twobit.Word(words, i)&probeMask == word {
			x.note(aln.NewDiagonal(w.Strand, at-int64(i)), i+ProbeLen/2)
		}
	}
	return best(x.found, q.Tune.MaxTargets)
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
