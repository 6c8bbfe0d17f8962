package fmindex

import (
	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/internal/system/parallel"
)

// A converted text has only A, G and T. Its table reads a k-mer as a number in base
// 3, and so holds longer ones in less memory.

// maxConvertedK is as many bases as ternary takes.
const maxConvertedK = 16

// chooseConvertedK returns the longest k whose table has at most so many entries.
func chooseConvertedK(entries int) int {
	k := 1
	for k < maxConvertedK && powerOf3(k+1) <= entries {
		k++
	}
	return k
}

func powerOf3(n int) int {
	power := 1
	for range n {
		power *= 3
	}
	return power
}

// ternary returns a k-mer as a number whose digits are A, G and T, the first base
// lowest. A C counts as G.
func ternary(n uint64) uint64 {
	n -= n >> 1 & 0x55555555
	n -= n >> 2 & 0x33333333
	n -= n >> 4 & 0x0f0f0f0f * (16 - 9)
	n -= n >> 8 & 0x00ff00ff * (256 - 81)
	return n - n>>16*(65536-6561)
}

func hasC(kmer uint64) bool { return kmer&^(kmer>>1)&twobit.LowBits != 0 }

// fillConvertedKmers is fillKmers for three letters.
func (x *Index) fillConvertedKmers(threads int) {
	const maxGrown = 8
	codes, grown := [3]uint64{0, 2, 3}, min(x.k, maxGrown)
	size := powerOf3(grown)
	parallel.For(threads, len(x.kmers)/size, func(_, ending int) {
		var word uint64
		for i, rest := 0, ending; rest > 0; i, rest = i+1, rest/3 {
			word |= codes[rest%3] << (2 * i)
		}
		var group [6561]Interval // 3 to the maxGrown
		group[0] = x.search(word, x.k-grown)
		for n := 1; n < size; n *= 3 {
			for i := n - 1; i >= 0; i-- {
				if i%kmerBatch == kmerBatch-1 {
					x.PrefetchAll(group[i+1-kmerBatch : i+1])
				}
				var next [4]Interval
				x.ExtendLeftAll(group[i], &next)
				group[3*i], group[3*i+1], group[3*i+2] = next[0], next[2], next[3]
			}
		}
		for i, iv := range group[:size] {
			x.kmers[ending*size+i] = packKmer(iv)
		}
	})
}
