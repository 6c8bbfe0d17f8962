package run

import (
	"runtime"
	"runtime/debug"

	"github.com/strmap/strmap/internal/system/memory"
)

const (
	// hugeChunkBytes of reads leave so much garbage that the heap needs a limit.
	hugeChunkBytes = memory.MB

	// longThreadBytes is what a thread may need for the longest reads: the mapper's
	// working memory, and its share of the pipeline's window.
	longThreadBytes = 400 * memory.MB
)

// limitHeap has garbage collected and given back before the heap has grown by more than
// the threads need. By default it may grow to twice that.
func limitHeap(threads int) {
	var now runtime.MemStats
	runtime.ReadMemStats(&now)
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), int64(now.HeapAlloc)+int64(threads)*longThreadBytes))
}
