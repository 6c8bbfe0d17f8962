package fmindex

import (
	"math/bits"

	"github.com/strmap/strmap/internal/kernel/prefetch"
	"github.com/strmap/strmap/internal/system/parallel"
)

// kmerEntry packs an interval: its first row in the low bits, its size above.
type kmerEntry uint64

const (
	rowBits = 40
	// saturated is stored for this size and all larger ones.
	saturated = 1<<(64-rowBits) - 1
	// maxK holds the table to 512 MiB. One more would save a step for 1.5 GiB.
	maxK = 13
)

// chooseK leaves each k-mer with 16 rows or so, which keeps the table about as
// large as the BWT.
func chooseK(rows Row) int { return min(max(bits.Len64(uint64(rows))/2-2, 1), maxK) }

func packKmer(iv Interval) kmerEntry {
	return kmerEntry(uint64(iv.Lo) | min(iv.Len(), saturated)<<rowBits)
}

// unpack returns the entry's rows, which are right unless it is saturated.
func (e kmerEntry) unpack() Interval {
	lo := Row(e) & (1<<rowBits - 1)
	return Interval{lo, lo + Row(e>>rowBits)}
}

// K returns the length of the patterns that Lookup takes.
func (x *Index) K() int { return x.k }

// Lookup returns the rows of the first K bases of kmer, as [remap.Packed.Word]
// gives them. Higher bits are ignored.
func (x *Index) Lookup(kmer uint64) Interval {
	if x.converted && hasC(kmer&x.kmerMask) {
		return Interval{}
	}
	if e := x.kmers[x.slot(kmer)]; e < saturated<<rowBits {
		return e.unpack()
	}
	return x.search(kmer, x.k)
}

// PrefetchKmer starts loading what Lookup will read.
func (x *Index) PrefetchKmer(kmer uint64) { prefetch.One(&x.kmers[x.slot(kmer)]) }

func (x *Index) slot(kmer uint64) uint64 {
	if x.converted {
		return ternary(kmer & x.kmerMask)
	}
	return kmer & x.kmerMask
}

// search returns the rows of the first n bases of word, without the table.
func (x *Index) search(word uint64, n int) Interval {
	iv := x.All()
	for i := n - 1; i >= 0; i-- {
		iv = x.ExtendLeft(iv, byte(word>>(2*i))&3)
	}
	return iv
}

// fillKmers fills the table. The k-mers that end alike lie side by side, so
// each such group is one task, which grows them a letter at a time.
func (x *Index) fillKmers(threads int) {
	const maxGrown = 6 // letters: a group's intervals fit the second-level cache
	grown := min(x.k, maxGrown)
	size := 1 << (2 * grown)
	scratch := make([]Interval, threads*size)
	parallel.For(threads, len(x.kmers)/size, func(worker, ending int) {
		group := scratch[worker*size:][:size]
		group[0] = x.search(uint64(ending), x.k-grown)
		for n := 1; n < size; n *= 4 {
			for i := n - 1; i >= 0; i-- {
				if i%kmerBatch == kmerBatch-1 {
					x.PrefetchAll(group[i+1-kmerBatch : i+1])
				}
				x.ExtendLeftAll(group[i], (*[4]Interval)(group[4*i:]))
			}
		}
		for i, iv := range group {
			x.kmers[ending*size+i] = packKmer(iv)
		}
	})
}

// kmerBatch is how many intervals are prefetched together.
const kmerBatch = 32
