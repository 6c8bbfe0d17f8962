package pipeline

import (
	"context"
	"sync"

	"github.com/strmap/strmap/internal/format/fastx"
)

const (
	// jobsPerThread trades memory against waiting behind one slow chunk.
	jobsPerThread = 4

	// One long read can take as long as thousands of others. While the writer waits
	// for it, the window widens to so many jobs, or bytes of reads, for each thread.
	// Their output takes about as much again.
	wideJobsPerThread = 1024
	bytesPerThread    = 48 << 20
)

// A window bounds the chunks that have been cut but not yet written.
type window struct {
	usualJobs, mostJobs, mostBytes int
	changed                        chan struct{}

	mu                    sync.Mutex
	jobs, longJobs, bytes int
	writerIdle            bool // a slow chunk holds the run up, and not a slow output
}

func newWindow(threads int) *window {
	return &window{
		usualJobs: jobsPerThread*threads + 1, // and the one being written
		mostJobs:  wideJobsPerThread * threads, mostBytes: bytesPerThread * threads,
		changed: make(chan struct{}, 1),
	}
}

// awaitRoom returns once another chunk may be cut. One goroutine at a time calls it.
func (w *window) awaitRoom(ctx context.Context) error {
	for ctx.Err() == nil && !w.hasRoom() {
		select {
		case <-w.changed:
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}

func (w *window) hasRoom() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	isWide := w.longJobs > 0 && w.writerIdle
	return w.bytes < w.mostBytes && (w.jobs < w.usualJobs || isWide && w.jobs < w.mostJobs)
}

func (w *window) add(c *fastx.Chunk)      { w.change(func() { w.count(c, 1) }) }
func (w *window) remove(c *fastx.Chunk)   { w.change(func() { w.count(c, -1) }) }
func (w *window) setWriterIdle(idle bool) { w.change(func() { w.writerIdle = idle }) }

func (w *window) count(c *fastx.Chunk, sign int) {
	w.jobs, w.bytes = w.jobs+sign, w.bytes+sign*c.Size()
	if c.HasLongReads() {
		w.longJobs += sign
	}
}

func (w *window) change(apply func()) {
	w.mu.Lock()
	apply()
	w.mu.Unlock()
	select {
	case w.changed <- struct{}{}:
	default:
	}
}
