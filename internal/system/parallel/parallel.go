// Package parallel shares numbered tasks among goroutines.
package parallel

import (
	"sync"
	"sync/atomic"

	"github.com/strmap/strmap/internal/system/mmap"
)

// For calls do for each task in [0, tasks) and waits for them all. Tasks start
// in rising order. Calls that run at the same time have different worker
// numbers, which are below threads. If a mapped file fails under a task, For
// panics on the caller's goroutine, where mmap.Guard can catch it.
func For(threads, tasks int, do func(worker, task int)) {
	var next atomic.Int64
	var fault atomic.Pointer[error]
	work := func(worker int) {
		if err := mmap.Guard(func() error {
			for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
				do(worker, task)
			}
			return nil
		}); err != nil {
			fault.Store(&err)
		}
	}
	if workers := min(threads, tasks); workers <= 1 {
		work(0)
	} else { // the caller only waits, so that its own time is all serial
		var working sync.WaitGroup
		for worker := range workers {
			working.Go(func() { work(worker) })
		}
		working.Wait()
	}
	if err := fault.Load(); err != nil {
		panic(*err)
	}
}

// Pieces cuts [0, n) into pieces of the given size, and shares them as For does.
func Pieces(threads, n, size int, do func(worker, from, to int)) {
	For(threads, (n+size-1)/size, func(worker, piece int) {
		do(worker, piece*size, min(n, (piece+1)*size))
	})
}
