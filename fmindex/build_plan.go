package fmindex

import (
	"fmt"
	"math"
	"math/bits"
	"runtime"

	"github.com/strmap/strmap/internal/system/memory"
)

// MaxBases is the length of the longest text, set by the k-mer table's 40-bit rows.
const MaxBases = 1<<(rowBits-1) - 1

// SmallRate is how many rows share a stored position under [BuildOptions.Small]. The
// positions then take a quarter of a byte a base, so doubling it would save little.
const SmallRate = 32

const (
	// Up to sampleBudget bytes, samples are as dense as they can be. Past it
	// they thin out, but not below one in sparsestRate: Locate's time grows with
	// the rate, and at 8 they take as much memory as the BWT.
	sampleBudget = 256 * memory.MB
	sparsestRate = 8

	// Each slice costs a pass over the whole BWT, and each doubling of a slice
	// makes SA-IS miss the cache more. fastSlices balances the two, and
	// maxSlices bounds the slowdown when memory is short.
	fastSlices = 32
	maxSlices  = 256
	// A text of minSliceLen letters is sorted faster than it is merged.
	minSliceLen = 1 << 20
	maxSliceLen = 1 << 30 // SA-IS uses 32-bit positions

	// Scratch bytes for each letter of a slice.
	sortBytes = 5  // the letters and their suffix array
	rankBytes = 12 // the ranks, and half as much again to sort them

	// threadBytes covers a thread's merge buffers and SA-IS's small tables.
	threadBytes = 8 * memory.MB
)

// plan holds the choices of a build. Only shape affects the result.
type plan struct {
	shape
	threads   int
	sorters   int // slices sorted at a time
	sliceLen  int // a multiple of Rate
	mergeRows int // rows written by one merge task; a multiple of blockRows that divides superRows
	minWalk   int // letters that make it worth searching for the start of a walk
}

func chooseRate(rows uint64) uint64 {
	rate := uint64(1)
	for rate < sparsestRate && 4*(rows/rate) > sampleBudget || rows/rate >= math.MaxUint32 {
		rate *= 2
	}
	return rate
}

// Small reports whether the index keeps fewer positions than it would without [BuildOptions.Small].
func (x *Index) Small() bool { return 1<<x.rateShift > chooseRate(uint64(x.rows)) }

// leanestPlan returns the plan that needs the least memory.
func (o BuildOptions) leanestPlan(bases int64) plan {
	rows := uint64(2*bases + 1)
	p := plan{
		shape:   shape{Rows: rows, Rate: chooseRate(rows), K: uint64(chooseK(Row(rows)))},
		threads: 1, sorters: 1, mergeRows: 1 << 18, minWalk: 1 << 12,
	}
	if o.Small {
		p.Rate = max(p.Rate, min(SmallRate, uint64(1)<<(bits.Len64(rows)-1))) // readers refuse a rate above the rows
	}
	if o.Convert {
		p.K = convertedFlag | uint64(chooseConvertedK(p.kmers()))
	}
	return p.withSlices(maxSlices)
}

func (p plan) withSlices(slices int) plan {
	letters := int(p.Rows - 1)
	p.sliceLen = min(max(letters/slices+1, minSliceLen), maxSliceLen, letters)
	p.sliceLen = (p.sliceLen + blockRows*2 - 1) &^ (blockRows*2 - 1)
	return p
}

func (p plan) slices() int { return (int(p.Rows-1) + p.sliceLen - 1) / p.sliceLen }

// choosePlan returns the fastest plan within the budget. It gives up long
// slices before it gives up sorting on every thread.
func choosePlan(bases int64, o BuildOptions) (plan, error) {
	if bases < 1 || bases > MaxBases {
		return plan{}, fmt.Errorf("cannot index %d bases: the limits are 1 and %d", bases, MaxBases)
	}
	if o.Threads <= 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	if o.Memory <= 0 {
		o.Memory = math.MaxInt64
	}
	p := o.leanestPlan(bases)
	if p.memory() > o.Memory {
		return plan{}, fmt.Errorf("indexing %d bases needs %s of memory", bases, memory.Format(p.memory()))
	}
	// Buffers may take up to half of the room, and the rest goes to slices.
	p.threads = int(min(int64(o.Threads), 1+(o.Memory-p.memory())/2/threadBytes))
	if p.slices() == 1 {
		p.threads = 1
	}
	for p.sorters = min(p.threads, p.slices()); p.sorters > 1 && p.memory() > o.Memory; {
		p.sorters--
	}
	for slices := fastSlices; slices < maxSlices; slices += p.sorters {
		if faster := p.withSlices((slices + p.sorters - 1) / p.sorters * p.sorters); faster.memory() <= o.Memory {
			return faster, nil
		}
	}
	return p, nil
}

// scratchBytes is shared by the sorters, and then used for each slice's ranks.
func (p plan) scratchBytes() int {
	return max(p.sorters*p.sorterBytes(), rankBytes*p.sliceLen)
}

// sorterBytes has room for the letter that ends a slice, and keeps alignment.
func (p plan) sorterBytes() int { return sortBytes * (p.sliceLen + 8) }

// memory returns the build's peak. The k-mer table is made after the text and
// the scratch memory are freed.
func (p plan) memory() int64 {
	sorted := p.sliceLen + 4*p.sliceLen/int(p.Rate) + 4*len(tally{})*p.sliceLen/tallyRows
	work := int(p.Rows)/4 + p.scratchBytes() + p.sorters*sorted + p.threads*threadBytes
	return int64(64*p.blocks() + 4*p.samples() + max(work, 8*p.kmers()))
}

// MinMemory returns the least memory in which Build can index so many bases by default.
func MinMemory(bases int64) int64 { return BuildOptions{}.MinMemory(bases) }

// MinMemory returns the least memory in which Build can make this kind of index of so many bases.
func (o BuildOptions) MinMemory(bases int64) int64 { return o.leanestPlan(max(bases, 1)).memory() }
