// Package common compares the contigs of a genome in a generalized suffix array.
// An unknown base matches nothing, and no match leaves its contig.
package common

import (
	"math"
	"math/bits"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/system/mmap"
	"github.com/strmap/strmap/internal/toolkit/plcp"
	"github.com/strmap/strmap/internal/toolkit/repeats"
	"github.com/strmap/strmap/remap"
	"github.com/strmap/strmap/sa"
)

const (
	// MaxLetters is the most that both strands may have, with one more for each contig.
	MaxLetters = math.MaxInt32

	// stop stands for an unknown base, and follows each contig. It sorts last, and
	// has a bit that no base has.
	stop = remap.Ambiguous
	// A contig of average length has about pagesPerContig pages, unless they would be
	// shorter than pageLetters. Both trade the size of array.pages, which should stay
	// in the cache, against the steps after a look-up.
	pagesPerContig = 64
	pageLetters    = 64
	// bytesPerContig covers what any comparison keeps for each contig.
	bytesPerContig = 64
)

// Letters returns the length of the text that is sorted for one strand or two.
func Letters(g *genome.Genome, strands int) int64 {
	return int64(strands) * (g.Len() + int64(len(g.Contigs())))
}

func arrayMemory(g *genome.Genome, strands int) int64 {
	const perLetter = 1 + 4 // the text and the suffix array
	letters := Letters(g, strands)
	return letters*perLetter + plcp.Memory(letters) + letters/pageLetters*4 + int64(len(g.Contigs()))*bytesPerContig
}

// array is the sorted suffixes of all contigs, and perhaps of their reverse complements.
type array struct {
	genome   *genome.Genome
	text     []byte // each contig and a stop; then, for two strands, all that mirrored
	forward  int32  // the letters of the first strand
	suffixes []int32
	lcp      *plcp.Table // it never reaches across a stop
	starts   []int32     // of each contig in the text, and then forward
	pages    []int32     // the contig at the start of each page
	pageBits int         // a page is 1<<pageBits letters
}

func newArray(g *genome.Genome, strands int) *array {
	n, forward := int(Letters(g, strands)), int(Letters(g, 1))
	a := &array{genome: g, text: mmap.Huge[byte](n)[:0], suffixes: mmap.Huge[int32](n)}
	a.pageBits = bits.Len(uint(max(pageLetters, forward/len(g.Contigs())/pagesPerContig) - 1))
	a.pages = make([]int32, 0, forward>>a.pageBits+1)
	for number, contig := range g.Contigs() {
		a.starts = append(a.starts, int32(len(a.text)))
		a.text = append(g.AppendCodes(a.text, contig.Start, contig.Start+int64(contig.Len)), stop)
		for len(a.pages)<<a.pageBits < len(a.text) {
			a.pages = append(a.pages, int32(number))
		}
	}
	a.forward = int32(forward)
	a.starts = append(a.starts, a.forward)
	for at := len(a.text) - 1; len(a.text) < n; at-- {
		a.text = append(a.text, "\x03\x02\x01\x00\x04"[a.text[at]])
	}
	sa.SAIS(a.text, stop+1, a.suffixes)
	a.lcp = plcp.New(a.text, a.suffixes, stop)
	return a
}

// contig returns the number of the contig that has a letter of either strand.
func (a *array) contig(at int32) int32 {
	if at >= a.forward {
		at = a.forward - 1 - (at - a.forward)
	}
	number := a.pages[at>>a.pageBits]
	for a.starts[number+1] <= at {
		number++
	}
	return number
}

// CoveredMemory returns the bytes that Covered needs beside the genome.
func CoveredMemory(g *genome.Genome) int64 { return arrayMemory(g, 2) + repeats.SetMemory(g.Len()) }

// Covered finds the windows of a length, which must be positive, that occur in at
// least so many contigs, on either strand.
func Covered(g *genome.Genome, length, contigs int) *repeats.Set {
	a, set := newArray(g, 2), repeats.NewSet(g, length)
	// The occurrences of a window are a run of rows that share at least its length.
	lastRun := make([]int32, len(g.Contigs())) // by contig: the end of the last run that had it
	for first, row := 0, 1; row <= len(a.suffixes); row++ {
		if int(a.lcp.Shared(row)) >= length {
			continue
		}
		run, distinct := a.suffixes[first:row], 0
		if first = row; len(run) < contigs {
			continue
		}
		for _, start := range run {
			if last := &lastRun[a.contig(start)]; *last != int32(row) {
				*last = int32(row)
				distinct++
			}
		}
		// The reverse strand's starts are marked in the run of the window's reverse complement.
		for _, start := range run {
			if distinct >= contigs && start < a.forward && a.text[start] != stop {
				set.Add(int64(start - a.contig(start))) // less one stop for each earlier contig
			}
		}
	}
	return set
}
