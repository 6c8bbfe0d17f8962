package run

import (
	"context"
	"fmt"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/run/pipeline"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

// MapReads is Map for a Go program: the genome and the reads are the caller's, and
// the records go to emit, in input order and on the calling goroutine.
func MapReads(ctx context.Context, g *genome.Genome, batches pipeline.Batches, o mapper.Options, threads int, emit func([]seqio.Record) error) error {
	if threads < 1 || threads > pipeline.MaxThreads {
		return fmt.Errorf("%d threads is outside the range of 1 to %d", threads, pipeline.MaxThreads)
	}
	given, err := (&MapOptions{Mapper: o}).givenModels(1)
	if err != nil {
		return err
	}
	reads, err := pipeline.FromBatches(batches)
	if err != nil {
		return err
	}
	defer context.AfterFunc(ctx, reads.Interrupt)() // learning may wait for input too
	j := &job{Config: Config{Threads: threads, Reporter: report.Silent{}}, genome: g, sources: []*readSource{{reads: reads, borrowed: true}}}
	mappers, err := j.startMappers(o, given)
	if cause := context.Cause(ctx); cause != nil {
		return cause
	} else if err != nil {
		return err
	}
	_, err = flow(ctx, j.sources, mapPlacers(mappers), []recordSink{&callerSink{emit: emit}}, j.Reporter)
	return err
}
