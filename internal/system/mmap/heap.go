package mmap

import "runtime/debug"

// HugeHeap asks that the next size bytes by which the Go heap grows come in huge
// pages, each of which saves 511 page faults. The runtime has no such setting, but
// it reuses the addresses of what has been collected, and advice stays with them.
// They take up memory only once they are used.
func HugeHeap(size int) {
	preferHugePages(make([]byte, size))
	debug.FreeOSMemory()
}
