// Package strmap maps reads on many threads, with the engine of the strmap command.
//
// The genome comes from package genome, the reads from seqio, and the options from
// mapper, which also maps on one thread. A seqio.Encoder turns records into SAM or BAM.
package strmap

import (
	"context"
	"runtime"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/run"
	"github.com/strmap/strmap/internal/run/pipeline"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

// Source gives reads. A *seqio.Reader is one, and the fastest: all threads parse it.
type Source interface {
	// Next returns the next reads, or io.EOF after the last. They must not change
	// until Map returns. Calls never overlap, and Map waits for one that is under way.
	Next() ([]seqio.Read, error)
}

// Map maps all reads of a source on so many threads; 0 means all that may be used.
// Insert sizes are learned from the reads, unless o.Inserts gives them. The records
// are those of "strmap map", and do not depend on the threads. ALT and circular contigs
// come from o alone, where the command also reads REF.alt and the FASTA's headers.
//
// Map calls emit on the calling goroutine, with the records of some whole reads or
// pairs, in input order. They and their reads are valid until emit returns. Memory
// is bounded: mapping waits for a slow emit.
//
// Map stops at the first error of the source or of emit, or when ctx is done, and
// returns that error or the context's cause. It uses the source up, but does not close it.
func Map(ctx context.Context, g *genome.Genome, reads Source, o mapper.Options, threads int, emit func([]seqio.Record) error) error {
	if threads == 0 {
		threads = min(runtime.GOMAXPROCS(0), pipeline.MaxThreads)
	}
	return run.MapReads(ctx, g, reads, o, threads, emit)
}
