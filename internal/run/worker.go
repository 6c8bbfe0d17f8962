package run

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"sync"
	"sync/atomic"

	"github.com/strmap/strmap/internal/run/pipeline"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/internal/run/stats"
	"github.com/strmap/strmap/internal/system/memory"
	"github.com/strmap/strmap/internal/system/progress"
	"github.com/strmap/strmap/seqio"
)

// streamBytes holds the SAM of a usual chunk. Growing a buffer to that size would
// cost a short run as much as filling it, and in huge pages the part that is not used costs too.
const streamBytes = 1 << 20

// threadBytes is about what a thread holds in reads, output and working space.
const threadBytes = 8 * memory.MB

// checkThreadMemory refuses more threads than fit. The reference is checked as it is opened.
func checkThreadMemory(threads int, available int64) error {
	if needed := int64(threads) * threadBytes; needed > available {
		return fmt.Errorf("-t %d needs about %s of memory beside the index, but only %s is available; give fewer threads or more memory",
			threads, memory.Format(needed), memory.Format(available))
	}
	return nil
}

// readPlacer turns reads into records, on one thread.
type readPlacer interface {
	// Place hands the records of a chunk of reads to emit, in input order. It may
	// call emit any number of times, and reuse the records after each.
	Place(at position, reads []seqio.Read, emit func([]seqio.Record) error) error
}

// flow passes the reads of each source in turn through the placers to the sinks,
// and counts the records.
func flow(ctx context.Context, sources []*readSource, placers []readPlacer, sinks []recordSink, reporter report.Reporter) (*stats.Tally, error) {
	for _, sink := range sinks {
		if err := sink.Start(); err != nil {
			return nil, err
		}
	}
	c := newCrew(sources, placers, sinks)
	stop := reporter.Watch(func() progress.State {
		return progress.State{Label: "mapping", Fraction: fractionRead(sources), Reads: c.readsDone.Load()}
	})
	err := c.place(ctx, reporter)
	stop()
	if err != nil {
		return nil, err
	}
	for _, sink := range sinks {
		if err := sink.Finish(ctx, reporter); err != nil {
			return nil, err
		}
	}
	var total stats.Tally
	for i := range c.tallies {
		total.Add(&c.tallies[i])
	}
	return &total, nil
}

// crew is the workers of a run, and what they share.
type crew struct {
	workers   []pipeline.Worker
	writers   []io.Writer
	tallies   []stats.Tally // one for each worker
	sources   []*readSource
	readsDone atomic.Int64
	heapLimit sync.Once
}

func newCrew(sources []*readSource, placers []readPlacer, sinks []recordSink) *crew {
	c := &crew{sources: sources, tallies: make([]stats.Tally, len(placers))}
	for _, sink := range sinks {
		c.writers = append(c.writers, sink)
	}
	for i, placer := range placers {
		w := &worker{crew: c, placer: placer, tally: &c.tallies[i]}
		for _, sink := range sinks {
			w.intakes = append(w.intakes, sink.NewIntake())
		}
		c.workers = append(c.workers, w)
	}
	return c
}

func (c *crew) place(ctx context.Context, reporter report.Reporter) error {
	lanes := make([]pipeline.Lane, len(c.sources))
	for i, source := range c.sources {
		lanes[i] = source.lane(reporter)
	}
	err := pipeline.Run(ctx, lanes, c.workers, c.writers...)
	// Ctrl-C also ends a program that feeds us, which can look like the input's end.
	return cmp.Or(err, context.Cause(ctx))
}

// worker is one thread: it places reads, counts their records and hands them on.
type worker struct {
	crew    *crew
	placer  readPlacer
	intakes []sinkIntake // one for each stream of out
	tally   *stats.Tally
	out     *pipeline.Output
}

func (w *worker) Process(reads []seqio.Read, out *pipeline.Output) (err error) {
	w.out = out
	source := w.crew.sources[out.Lane]
	if out.LongBytes > hugeChunkBytes && !source.borrowed { // a Go program's heap is its own business
		w.crew.heapLimit.Do(func() { limitHeap(len(w.crew.workers)) })
	}
	at := position{source: source, inSource: out.ReadsBefore, inRun: out.EarlierReads + out.ReadsBefore}
	for i, intake := range w.intakes {
		if out.Streams[i] == nil {
			out.Streams[i] = make([]byte, 0, min(cmp.Or(2*out.LongBytes, streamBytes), streamBytes))
		}
		intake.Begin(at)
	}
	if err := w.placer.Place(at, reads, w.emit); err != nil {
		return err
	}
	for i, intake := range w.intakes {
		if out.Streams[i], err = intake.End(out.Streams[i]); err != nil {
			return err
		}
	}
	w.crew.readsDone.Add(int64(len(reads)))
	return nil
}

func (w *worker) emit(records []seqio.Record) (err error) {
	w.tally.Count(records)
	for i, intake := range w.intakes {
		if w.out.LongBytes > 0 && encodesEachAlone(intake) {
			err = w.addEachAlone(i, records)
		} else {
			w.out.Streams[i], err = intake.Add(w.out.Streams[i], records)
		}
		if err != nil {
			return err
		}
	}
	return w.out.Spill()
}

// encodesEachAlone reports whether an intake may be given part of a template.
func encodesEachAlone(intake sinkIntake) bool {
	switch intake := intake.(type) {
	case orderedIntake, cramIntake:
		return true
	case *watchedIntake:
		return encodesEachAlone(intake.sinkIntake)
	}
	return false
}

// addEachAlone bounds memory where a long read has many parts, each with all its bases.
func (w *worker) addEachAlone(stream int, records []seqio.Record) (err error) {
	for i := 0; i < len(records) && err == nil; i++ {
		if w.out.Streams[stream], err = w.intakes[stream].Add(w.out.Streams[stream], records[i:i+1]); err == nil {
			err = w.out.Spill()
		}
	}
	return err
}
