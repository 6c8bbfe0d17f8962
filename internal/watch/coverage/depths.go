package coverage

import (
	"math/bits"
	"sync/atomic"

	"github.com/strmap/strmap/internal/system/mmap"
	"github.com/strmap/strmap/internal/system/parallel"
)

// depthBits count up to 31, which is enough for the highest of the Thresholds.
const depthBits = 5

// depths counts the reads on each base, for 64 bases at a time. Those have a word for
// each bit of their counts, the lowest first, and then one that marks the counts that
// have overflowed. To know only which bases are covered, that last word is enough.
//
// Threads need no lock: each carry is passed on by the one thread that caused it, so
// the counts come out the same in any order.
type depths struct {
	arena mmap.Arena
	words []atomic.Uint64
	bits  int64
}

func (d *depths) reserve(bases int64, counted bool) error {
	if counted {
		d.bits = depthBits
	}
	d.words = mmap.Make[atomic.Uint64](&d.arena, int((bases+63)/64*(d.bits+1)))
	return d.arena.Err()
}

// group returns the words for the 64 bases that include from, and marks those in [from, to).
func (d *depths) group(from, to int64) (words []atomic.Uint64, marks uint64) {
	marks = ^uint64(0) << (from & 63)
	if to <= from|63 {
		marks &= 1<<(to&63) - 1
	}
	return d.words[from>>6*(d.bits+1):][:d.bits+1], marks
}

// add counts a read on n bases.
func (d *depths) add(from, n int64) {
	for to := from + n; from < to; from = (from | 63) + 1 {
		words, carry := d.group(from, to)
		overflow := &words[len(words)-1]
		carry &^= overflow.Load()
		for i := 0; carry != 0 && i < len(words)-1; {
			if old := words[i].Load(); words[i].CompareAndSwap(old, old^carry) {
				carry, i = carry&old, i+1
			}
		}
		if carry != 0 {
			overflow.Or(carry)
		}
	}
}

// atLeast returns how many bases in [from, to) have a depth, which is 1 or fits the bits.
func (d *depths) atLeast(depth int, from, to int64, threads int) int64 {
	const pieceBases = 1 << 16 // enough to be worth a thread's turn
	var n atomic.Int64
	parallel.Pieces(threads, int(to-from), pieceBases, func(_, start, end int) {
		n.Add(d.count(depth, from+int64(start), from+int64(end)))
	})
	return n.Load()
}

// count is atLeast on one thread.
func (d *depths) count(depth int, from, to int64) (n int64) {
	for ; from < to; from = (from | 63) + 1 {
		words, marks := d.group(from, to)
		var above uint64 // the counts that exceed depth-1, in the bits so far
		for i := range words {
			if word := words[i].Load(); (depth-1)>>i&1 == 1 {
				above &= word
			} else {
				above |= word
			}
		}
		n += int64(bits.OnesCount64(above & marks))
	}
	return n
}
