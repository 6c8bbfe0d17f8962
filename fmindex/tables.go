package fmindex

import (
	"errors"
	"math/bits"
	"slices"

	"github.com/strmap/strmap/internal/system/mmap"
)

// shape holds the numbers from which the size of every table follows.
type shape struct{ Rows, Hole, Rate, K uint64 }

// blocks leaves room for a rank at the row after the last.
func (s shape) blocks() int  { return int(s.Rows>>blockShift) + 1 }
func (s shape) supers() int  { return int(s.Rows>>superShift) + 1 }
func (s shape) samples() int { return int((s.Rows-1)/s.Rate) + 1 }

// convertedFlag is added to K in a converted index.
const convertedFlag = 1 << 8

func (s shape) converted() bool { return s.K&convertedFlag != 0 }
func (s shape) k() int          { return int(s.K &^ convertedFlag) }

func (s shape) kmers() int {
	if s.converted() {
		return powerOf3(s.k())
	}
	return 1 << (2 * s.K)
}

func (s shape) tableSizes() []int {
	return []int{32, 32 * s.supers(), 64 * s.blocks(), 4 * s.samples(), 8 * s.kmers()}
}

func (s shape) valid() bool {
	return s.Hole < s.Rows && s.Rows < 1<<rowBits && bits.OnesCount64(s.Rate) == 1 && s.Rate <= s.Rows &&
		s.k() >= 1 && (s.K <= maxK || s.converted() && s.k() <= maxConvertedK)
}

func (s shape) newIndex() *Index {
	x := &Index{rows: Row(s.Rows), rateShift: uint(bits.TrailingZeros64(s.Rate)), k: s.k(), kmerMask: 1<<(2*s.k()) - 1, converted: s.converted()}
	x.setHole(Row(s.Hole), 0)
	return x
}

// Tables returns the index's memory, for storage. Do not change it.
func (x *Index) Tables() [][]byte {
	s := []shape{{uint64(x.rows), uint64(x.holes[0]), 1 << x.rateShift, uint64(x.k)}}
	if x.converted {
		s[0].K |= convertedFlag
	}
	return [][]byte{
		mmap.Cast[byte](s), mmap.Cast[byte](x.supers), mmap.Cast[byte](x.blocks),
		mmap.Cast[byte](x.samples), mmap.Cast[byte](x.kmers),
	}
}

// FromTables returns an index that reads what [Index.Tables] gave, in place.
// Each table should start at a multiple of 64 bytes. It checks their sizes;
// guarding their contents is up to the caller.
func FromTables(tables [][]byte) (*Index, error) {
	errShape := errors.New("the FM-index's tables do not fit together")
	if len(tables) == 0 {
		return nil, errShape
	}
	shapes := mmap.Cast[shape](tables[0])
	hasSize := func(table []byte, size int) bool { return len(table) == size }
	if len(shapes) == 0 || !shapes[0].valid() || !slices.EqualFunc(tables, shapes[0].tableSizes(), hasSize) {
		return nil, errShape
	}
	x := shapes[0].newIndex()
	x.supers, x.blocks = mmap.Cast[[4]Row](tables[1]), mmap.Cast[block](tables[2])
	x.samples, x.kmers = mmap.Cast[uint32](tables[3]), mmap.Cast[kmerEntry](tables[4])
	return x, nil
}
