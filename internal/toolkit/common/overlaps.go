package common

// This file follows D. Gusfield, G. Landau and B. Schieber, "An Efficient Algorithm
// for the All Pairs Suffix-Prefix Problem" (1992). A walk through the sorted suffixes
// keeps, for each contig, a stack of its ends with which the current suffix starts.
// Where that suffix is a whole contig, the top of each stack is the longest overlap.

import (
	"cmp"
	"slices"

	"github.com/strmap/strmap/genome"
)

// An Overlap says that the last Length bases of one contig are the first of another.
type Overlap struct{ First, Second, Length int32 }

// OverlapBytes is the size of an Overlap.
const OverlapBytes = 12

// An ending is the last bases of a contig.
type ending struct {
	contig, length int32
	shorter        int32 // the contig's ending below it on the stack, or 0
}

const endingBytes = 12

// OverlapsMemory returns the bytes that NewOverlaps needs beside the genome.
func OverlapsMemory(g *genome.Genome) int64 { return arrayMemory(g, 1) + g.Len()*endingBytes }

// Overlaps finds the longest overlap of each ordered pair of contigs, on the forward
// strand. A contig may overlap itself, short of its whole length.
type Overlaps struct {
	*array
	least int32
	known []int32  // by contig: where its last stretch with no unknown base starts
	stack []ending // of all contigs together, by rising length, above an empty one
	tops  []int32  // by contig: its longest ending on the stack, or 0
	open  []int32  // the contigs that have one, in the order of their shortest
}

// NewOverlaps prepares to find overlaps of some length or more, which must be positive.
func NewOverlaps(g *genome.Genome, least int) *Overlaps {
	contigs := len(g.Contigs())
	o := &Overlaps{array: newArray(g, 1), least: int32(least), known: make([]int32, contigs), tops: make([]int32, contigs)}
	o.stack = make([]ending, 1, g.Len()+1)
	for contig := range o.known {
		at := o.starts[contig+1] - 1
		for at > 0 && o.text[at-1] != stop {
			at--
		}
		o.known[contig] = at
	}
	return o
}

// Count returns a bound on the number of overlaps, too high by at most the number of
// contigs. It takes linear time however many there are.
func (o *Overlaps) Count() (count int64) {
	o.walk(func(int32) { count += int64(len(o.open)) })
	return count
}

// Append appends the overlaps to an empty slice, by their first and second contig.
func (o *Overlaps) Append(all []Overlap) []Overlap {
	o.walk(func(second int32) {
		for _, first := range o.open {
			longest := o.stack[o.tops[first]]
			if first == second && int(longest.length) == o.genome.Contigs()[first].Len {
				longest = o.stack[longest.shorter]
			}
			if longest.length > 0 {
				all = append(all, Overlap{first, second, longest.length})
			}
		}
	})
	slices.SortFunc(all, func(a, b Overlap) int { return cmp.Or(cmp.Compare(a.First, b.First), cmp.Compare(a.Second, b.Second)) })
	return all
}

// walk calls visit for each contig, while the stack holds the endings that it starts
// with. It goes from the last row up, since a stop sorts last and so an ending comes
// after all that start with it.
func (o *Overlaps) walk(visit func(second int32)) {
	var waiting []int32
	for row, start := range slices.Backward(o.suffixes) {
		contig := o.contig(start)
		if length := o.starts[contig+1] - 1 - start; length >= o.least && start >= o.known[contig] {
			o.push(contig, length)
		}
		if start == o.starts[contig] {
			waiting = append(waiting, contig)
		}
		if len(o.stack) == 1 && len(waiting) == 0 {
			continue // as on most rows, nothing depends on the LCP
		}
		// Suffixes that are alike up to a stop come in no useful order, so all are pushed first.
		shared := o.lcp.Shared(row)
		if len(waiting) > 0 && (shared == 0 || o.text[o.suffixes[row-1]+shared] != stop) {
			for _, second := range waiting {
				visit(second)
			}
			waiting = waiting[:0]
		}
		for o.stack[len(o.stack)-1].length > shared {
			o.pop()
		}
	}
}

func (o *Overlaps) push(contig, length int32) {
	if o.tops[contig] == 0 {
		o.open = append(o.open, contig)
	}
	o.stack = append(o.stack, ending{contig, length, o.tops[contig]})
	o.tops[contig] = int32(len(o.stack) - 1)
}

func (o *Overlaps) pop() {
	top := o.stack[len(o.stack)-1]
	if o.stack, o.tops[top.contig] = o.stack[:len(o.stack)-1], top.shorter; top.shorter == 0 {
		o.open = o.open[:len(o.open)-1]
	}
}
