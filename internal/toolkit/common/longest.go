package common

// This file follows L. C. K. Hui, "Color Set Size Problem with Applications to String
// Matching" (1992). The contigs below a node of the suffix tree are as many as its
// leaves, less one for each leaf that follows another of its contig below that node.
// Such a pair is charged to its lowest common ancestor, and the counts are summed upwards.

import (
	"sort"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/toolkit/repeats"
)

// An interval is a node of the suffix tree, while its rows are being read.
type interval struct {
	depth, firstRow int32
	contigs         int32 // below it so far
	earliest        int32 // of its starts
}

const intervalBytes = 16

// LongestMemory returns the bytes that Longest needs beside the genome.
func LongestMemory(g *genome.Genome) int64 {
	return arrayMemory(g, 2) + int64(longestContig(g)+1)*intervalBytes
}

func longestContig(g *genome.Genome) (longest int) {
	for _, contig := range g.Contigs() {
		longest = max(longest, contig.Len)
	}
	return longest
}

// Longest returns, at each index K from 2 to the number of contigs, the longest
// stretch that occurs in K contigs or more, on either strand. Of several, and of its
// copies, it is the first in the genome. It is empty if they share no base.
func Longest(g *genome.Genome) []repeats.Region {
	a := newArray(g, 2)
	best := a.deepest()
	regions := make([]repeats.Region, len(best))
	var longest interval
	for k := len(best) - 1; k >= 2; k-- {
		// The earliest start is on the forward strand, as the other has the same nodes.
		if longest = better(longest, best[k]); longest.depth > 0 {
			contig := a.contig(longest.earliest)
			start := int(longest.earliest - a.starts[contig])
			regions[k] = repeats.Region{Contig: int(contig), Start: start, End: start + int(longest.depth)}
		}
	}
	return regions
}

func better(v, w interval) interval {
	if w.depth > v.depth || w.depth == v.depth && w.earliest < v.earliest {
		return w
	}
	return v
}

// deepest returns, for each number of contigs, the best node with just so many.
func (a *array) deepest() []interval {
	best := make([]interval, len(a.starts))
	after := make([]int32, len(a.starts))                  // by contig: 1 more than its latest row
	path := make([]interval, 1, longestContig(a.genome)+1) // from the root; the depths rise
	for row, start := range a.suffixes {
		previous := &after[a.contig(start)]
		if *previous > 0 {
			path[sort.Search(len(path), func(i int) bool { return path[i].firstRow >= *previous })-1].contigs--
		}
		*previous = int32(row + 1)

		// The leaf, and then each node that ends with it, joins its parent.
		child, shared := interval{firstRow: int32(row), contigs: 1, earliest: start}, a.lcp.Shared(row+1)
		for {
			parent := &path[len(path)-1]
			if parent.depth < shared {
				child.depth = shared
				path = append(path, child)
				break
			}
			parent.contigs += child.contigs
			parent.earliest = min(parent.earliest, child.earliest)
			if parent.depth == shared {
				break
			}
			child, path = *parent, path[:len(path)-1]
			best[child.contigs] = better(best[child.contigs], child)
		}
	}
	return best
}
