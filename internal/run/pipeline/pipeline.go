// Package pipeline turns reads into output on many threads, in input order and
// in bounded memory.
//
// Workers take turns to cut a chunk from the source, and queue it for the writer
// before they start on it. The writer waits for each chunk in turn, so the first
// error in input order is the one reported, on any number of threads. Workers go on
// from one lane to the next, which has been made ready meanwhile (lanes.go).
package pipeline

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"sync"

	"github.com/strmap/strmap/internal/format/fastx"
	"github.com/strmap/strmap/internal/system/mmap"
	"github.com/strmap/strmap/internal/system/serial"
	"github.com/strmap/strmap/seqio"
)

const (
	// MaxThreads is the most workers that Run takes.
	MaxThreads = 1024

	// spillBytes trades memory against workers waiting for their turn to write.
	spillBytes = 8 << 20

	// keptStreamBytes is the largest buffer that is kept after a chunk of long reads.
	keptStreamBytes = 2 << 20
)

// Worker turns reads into output. Each is used by one goroutine.
type Worker interface {
	// Process appends the output for reads to out.Streams. There is at least one
	// read, no pair is divided, and the reads are valid until it returns.
	Process(reads []seqio.Read, out *Output) error
}

// Output collects what one chunk of reads gives.
type Output struct {
	// Streams has one buffer for each of Run's writers.
	Streams [][]byte
	// Lane is the number of the chunk's lane, from 0.
	Lane int
	// ReadsBefore is how many of the lane's reads come before the chunk, and
	// EarlierReads how many the lanes before it have.
	ReadsBefore, EarlierReads int64
	// LongBytes is about the size of the reads if any is long, and otherwise 0.
	LongBytes int

	ready   chan bool // to the writer: write Streams; true if the chunk is done
	written chan struct{}
	stopped <-chan struct{}
}

// Spill bounds memory where reads can give much output: call it between reads.
// If Streams has grown large, it waits until they are written and empties them.
// If it fails, the run has stopped, and Process should return the error.
func (o *Output) Spill() error {
	select {
	case <-o.stopped:
		return context.Canceled
	default:
	}
	size := 0
	for _, stream := range o.Streams {
		size += len(stream)
	}
	if size < spillBytes+2*o.LongBytes { // the window has allowed for that much
		return nil
	}
	o.ready <- false
	select {
	case <-o.written:
		return nil
	case <-o.stopped:
		return context.Canceled
	}
}

// A job is a chunk, or else an event between chunks.
type job struct {
	Output
	source *Source
	chunk  *fastx.Chunk
	err    error
	event  func() error
}

type run struct {
	lanes   *lanes
	writers []io.Writer
	cutting chan struct{} // holds a token while a worker cuts a chunk
	queue   chan *job     // in input order; nil ends it
	window  *window
	free    fastx.FreeList[*job]
}

// Run passes every read of the lanes to one of the workers, each on a goroutine of
// its own, and writes their output in input order. It returns the first error in
// that order, or the context's cause, once all workers have stopped. A writer's
// error is returned as it is. The sources cannot be read again.
func Run(ctx context.Context, lanes []Lane, workers []Worker, writers ...io.Writer) error {
	if len(workers) < 1 || len(workers) > MaxThreads {
		return fmt.Errorf("%d threads is outside the range of 1 to %d", len(workers), MaxThreads)
	}
	r := &run{lanes: newLanes(lanes), writers: writers, cutting: make(chan struct{}, 1), window: newWindow(len(workers))}
	r.queue = make(chan *job, r.window.mostJobs)
	ctx, stop := context.WithCancel(ctx)
	var working sync.WaitGroup
	working.Go(func() { r.lanes.openAll(ctx, len(workers)) })
	for _, worker := range workers {
		working.Go(func() { r.work(ctx, worker) })
	}
	err := r.write(ctx)
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	stop()
	working.Wait()
	return err
}

func (r *run) work(ctx context.Context, worker Worker) {
	var reads []seqio.Read
	for j := r.take(ctx); j != nil; j = r.take(ctx) {
		if reads, j.err = fastx.AppendReads(reads[:0], j.chunk); len(reads) > 0 {
			j.err = mmap.Guard(func() error { return worker.Process(reads, &j.Output) })
		}
		select {
		case j.ready <- true:
		case <-ctx.Done():
		}
		// With a worker on every CPU, reading and writing would otherwise run
		// only once the workers had nothing left to do.
		runtime.Gosched()
	}
}

// take queues the next chunk and returns its job, or nil if there is no more to do.
func (r *run) take(ctx context.Context) *job {
	r.cutting <- struct{}{}
	defer func() { <-r.cutting }()
	if r.window.awaitRoom(ctx) != nil {
		return nil
	}
	defer serial.Start(serial.Cutting, r).Stop()
	var j *job
	if chunk := r.lanes.next(func(event func() error) { r.enqueue(ctx, &job{event: event}) }); chunk != nil {
		if j = r.free.Get(); j == nil {
			j = &job{Output: Output{
				Streams: make([][]byte, len(r.writers)),
				ready:   make(chan bool, 1),
				written: make(chan struct{}, 1),
				stopped: ctx.Done(),
			}}
		}
		j.source, j.Lane, j.EarlierReads = r.lanes.current.source, r.lanes.current.number, r.lanes.earlierReads
		j.chunk, j.ReadsBefore, j.LongBytes = chunk, chunk.ReadsBefore(), 0
		if chunk.HasLongReads() {
			j.LongBytes = chunk.Size()
		}
		r.window.add(chunk)
	}
	if !r.enqueue(ctx, j) {
		return nil
	}
	return j
}

func (r *run) enqueue(ctx context.Context, j *job) bool {
	select {
	case r.queue <- j:
		return true
	case <-ctx.Done():
		return false
	}
}

func (r *run) write(ctx context.Context) error {
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case j := <-r.queue:
			if j == nil {
				return ctx.Err() // workers also end the queue when they are stopped
			}
			if j.event != nil {
				if err := j.event(); err != nil {
					return err
				}
				continue
			}
			if err := r.writeJob(ctx, j); err != nil {
				return err
			}
			r.release(j)
		}
	}
}

func (r *run) release(j *job) {
	r.window.remove(j.chunk)
	j.source.Release(j.chunk)
	j.source, j.chunk = nil, nil // an idle job must not keep a lane's memory
	for i, stream := range j.Streams {
		if j.LongBytes > 0 && cap(stream) > keptStreamBytes {
			j.Streams[i] = nil
		}
	}
	r.free.Put(j)
}

func (r *run) writeJob(ctx context.Context, j *job) error {
	for {
		r.window.setWriterIdle(len(j.ready) == 0)
		select {
		case <-ctx.Done():
			return ctx.Err()
		case done := <-j.ready:
			r.window.setWriterIdle(false)
			if done && j.err != nil {
				return j.err
			}
			if err := r.drain(j.Streams); err != nil || done {
				return err
			}
			j.written <- struct{}{}
		}
	}
}

// drain writes nothing that may have come from a changed index.
func (r *run) drain(streams [][]byte) error {
	if err := mmap.Changed(); err != nil {
		return err
	}
	for i, stream := range streams {
		if len(stream) > 0 {
			if _, err := r.writers[i].Write(stream); err != nil {
				return err
			}
		}
		streams[i] = stream[:0]
	}
	return nil
}
