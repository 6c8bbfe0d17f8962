// Package mmap holds large tables outside the Go heap: in mapped files, which
// processes share, and in anonymous memory, which is returned at a known time.
// It also gets huge pages for tables that stay in the heap.
package mmap

import (
	"fmt"

	"golang.org/x/sys/unix"
)

// heapLimit is the size below which the Go heap is quicker than a mapping.
const heapLimit = 1 << 20

// An Arena owns slices that are freed together. The zero value is ready.
type Arena struct {
	mappings [][]byte
	err      error
}

// Make returns n zero values of a type without pointers. They take up memory
// only once they are touched. If it fails it returns nil, and a.Err says why.
func Make[T any](a *Arena, n int) []T {
	size := n * sizeOf[T]()
	if size < heapLimit {
		return make([]T, n)
	}
	data, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		a.err = fmt.Errorf("cannot get %d more bytes of memory: %w", size, err)
		return nil
	}
	preferHugePages(data)
	a.mappings = append(a.mappings, data)
	return Cast[T](data)
}

// Huge is make for a table that is read at random and left to the collector: it
// lies in the Go heap, but on huge pages. Its type must hold no pointers.
func Huge[T any](n int) []T {
	table := make([]T, n)
	if data := Cast[byte](table); len(data) >= heapLimit {
		preferHugePages(data)
	}
	return table
}

// Err reports whether any Make has failed.
func (a *Arena) Err() error { return a.err }

// Free releases the arena's slices, which must not be used again.
func (a *Arena) Free() {
	for _, data := range a.mappings {
		_ = unix.Munmap(data) // fails only for what is not a mapping
	}
	a.mappings = nil
}
