// Package extsort sorts more items than fit in memory, with every step on all threads.
//
// Items gather in one buffer (buffer.go). When it is full, all threads sort it
// (radix.go) and write it to a temporary file as a run of compressed blocks
// (runs.go), while new items go to a small spare buffer (spill.go).
// Nothing is merged item by item afterwards, since that would be serial.
// Instead the buffer is filled with the blocks that come first in any run, and
// sorted again: that gives a window on the sorted items (windows.go).
package extsort

import (
	"context"
	"fmt"
	"sync"

	"github.com/strmap/strmap/internal/system/memory"
	"github.com/strmap/strmap/internal/system/mmap"
	"github.com/strmap/strmap/internal/system/serial"
)

// maxKeyLen is the longest key.
const maxKeyLen = 48

// itemsPerBuffer is how many of the largest item fit in the buffer: enough that a
// window always has room for a block of several runs.
const itemsPerBuffer = 16

// Options describes a Sorter.
type Options struct {
	// KeyLen is how many of an item's first bytes it is sorted by. It is a multiple
	// of 8, and so is the length of any shorter item, which is then all key. No key
	// may equal another, or be the start of one.
	KeyLen  int
	Memory  int64  // in bytes, for all that the Sorter holds
	Dir     string // for temporary files
	Threads int
}

// Sorter takes items from any number of goroutines, and gives them back in order.
type Sorter struct {
	arena         mmap.Arena
	bytes         []byte // of both buffers
	buffer, spare buffer
	store         *store
	runs          []run
	items         int64

	mu       sync.Mutex     // held to reserve room
	copying  sync.WaitGroup // the batches that have room, but are not yet in it
	spilling bool           // buffer, store and runs are the spill's
	spilled  sync.Cond
	err      error // of a spill
}

// New returns a Sorter, which must be closed. It creates the temporary files now,
// so that a bad folder shows before the work.
func New(o Options) (*Sorter, error) {
	size := int(min(o.Memory-o.Memory/codersShare, maxBufferBytes)) &^ (entrySize - 1)
	s := &Sorter{}
	s.bytes, s.spilled.L = mmap.Make[byte](&s.arena, size), &s.mu
	err := s.arena.Err()
	if err != nil {
		return nil, fmt.Errorf("%w; give a smaller --memory", err)
	}
	split := (size - size/spareShare) &^ (entrySize - 1)
	s.buffer, s.spare = buffer{bytes: s.bytes[:split], keyLen: o.KeyLen, threads: o.Threads}, buffer{bytes: s.bytes[split:]}
	if s.store, err = newStore(o, size); err != nil {
		s.arena.Free()
		return nil, err
	}
	return s, nil
}

// Close frees the memory and the temporary files. It may be called again.
func (s *Sorter) Close() {
	_ = s.settle() // what it has spilled is not wanted
	s.arena.Free()
	s.bytes, s.buffer, s.spare = nil, buffer{}, buffer{}
	s.store.close()
}

// Len returns the number of items.
func (s *Sorter) Len() int64 { return s.items }

// Spilled returns the bytes that went to temporary files.
func (s *Sorter) Spilled() int64 {
	_ = s.settle() // Add or Each reports it
	return s.store.written.Load()
}

// Batch gathers one goroutine's items, so that they are added under one lock.
type Batch struct {
	Bytes []byte // the owner appends an item, and calls EndItem
	ends  []int
}

// EndItem ends the item that was appended to Bytes.
func (b *Batch) EndItem() { b.ends = append(b.ends, len(b.Bytes)) }

// Add takes the batch's items, and empties it. If the buffer is full, it starts a spill,
// which goes on after it has returned, unless ctx ends. A later Add or Each reports a fault in that.
func (s *Sorter) Add(ctx context.Context, b *Batch) error {
	start, ends := 0, b.ends
	for len(ends) > 0 {
		into, at, entries, err := s.reserve(ctx, start, ends)
		if err != nil {
			return err
		}
		n := len(entries)
		copy(into[at:], b.Bytes[start:ends[n-1]])
		for i, end := range ends[:n] {
			entries[i] = newEntry(b.Bytes[start:end], at)
			at, start = at+end-start, end
		}
		s.copying.Done()
		ends = ends[n:]
	}
	b.Bytes, b.ends = b.Bytes[:0], b.ends[:0]
	return nil
}

// reserve finds room in one of the buffers for the first of a batch's items, and at least one.
func (s *Sorter) reserve(ctx context.Context, start int, ends []int) (into []byte, at int, entries []entry, err error) {
	largest, previous := 0, start
	for _, end := range ends {
		largest, previous = max(largest, end-previous), end
	}
	if limit := min(len(s.bytes)/itemsPerBuffer, maxItemBytes); largest > limit {
		return nil, 0, nil, fmt.Errorf("a record of %s is too large to sort in this much memory; give a larger --memory", memory.Format(int64(largest)))
	}
	defer serial.Start(serial.Placing, s).Stop()
	s.mu.Lock()
	defer s.mu.Unlock()
	b, err := s.bufferWithRoom(ctx, cost(ends[0]-start, 1))
	if err != nil {
		return nil, 0, nil, err
	}
	n := len(ends)
	for cost(ends[n-1]-start, n) > b.room() {
		n--
	}
	at, entries = b.take(ends[n-1]-start, n)
	s.items += int64(n)
	s.copying.Add(1)
	return b.bytes, at, entries, nil
}
