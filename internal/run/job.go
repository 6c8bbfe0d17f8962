package run

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/run/outfile"
	"github.com/strmap/strmap/internal/run/reference"
	"github.com/strmap/strmap/internal/run/stats"
	"github.com/strmap/strmap/internal/system/memory"
	"github.com/strmap/strmap/internal/system/mmap"
	"github.com/strmap/strmap/seqio"
)

// hugeHeapBytes holds the heap of a few threads.
const hugeHeapBytes = 128 << 20

// prepareHeap spends address space to save page faults, unless a cluster limits that space.
func prepareHeap() {
	if addressSpace() == math.MaxInt64 {
		mmap.HugeHeap(hugeHeapBytes)
	}
}

// job is one run of reads against a reference, from its inputs to its outputs. A
// command calls openJob, defers close, opens the reference, runs, and commits the files.
type job struct {
	Config
	header   userHeader
	files    *outfile.Set
	sources  []*readSource
	genome   *genome.Genome
	alt      []bool                  // by contig; may be nil
	circular []bool                  // likewise
	fail     context.CancelCauseFunc // stops run, from any goroutine

	finished *finishedSink // nil unless the records are sorted or marked
	watched  watched
}

// openJob opens all but the reference: that may be slow, and a wrong path should
// cost no time. The other files are those that only this command reads or writes.
func openJob(ctx context.Context, c Config, otherInputs, otherOutputs []string) (*job, error) {
	if err := checkThreadMemory(c.Threads, memory.Available()); err != nil {
		return nil, err
	}
	prepareHeap()
	header, err := parseHeader(c.Header, c.Inputs, c.Output.Finishing.Sort)
	if err != nil {
		return nil, err
	}
	files, err := c.createFiles(ctx, slices.Concat(header.files, otherInputs), otherOutputs)
	if err != nil {
		return nil, err
	}
	j := &job{Config: c, header: header, files: files}
	if err := cmp.Or(j.chooseTmp(), j.readTargets()); err != nil {
		j.close()
		return nil, err
	}
	for i, input := range c.Inputs {
		source, err := openSource(input, header.groups[i], c.Output.Comments)
		if err != nil {
			j.close()
			return nil, err
		}
		if j.sources = append(j.sources, source); i > 0 {
			source.wait()
		}
	}
	return j, nil
}

// createFiles starts all outputs of a run, unless one would replace any file that the run reads or knows of.
func (c *Config) createFiles(ctx context.Context, otherInputs, otherOutputs []string) (*outfile.Set, error) {
	inputs := slices.Concat(c.Keep, otherInputs, []string{c.Output.Watching.TargetsPath})
	if c.Reference != "" {
		inputs = append(inputs, reference.Files(c.Reference)...)
	}
	for _, input := range c.Inputs {
		inputs = append(inputs, input.Paths...)
	}
	return outfile.CreateSet(ctx, append(c.Output.paths(), otherOutputs...), inputs)
}

// openReference loads the genome in the command's way. Only if that works are the
// sources' oddities worth a warning.
func (j *job) openReference(ctx context.Context, open func(ctx context.Context, ref string) (*genome.Genome, error)) (err error) {
	if j.genome, err = open(ctx, j.Reference); err != nil {
		return err
	}
	for _, source := range j.sources {
		for _, warning := range source.warnings {
			j.Reporter.Warn(warning)
		}
	}
	return nil
}

// run writes the records of all reads, and counts them. It takes a placer for each thread,
// and any sinks that come before those of the outputs.
func (j *job) run(ctx context.Context, placers []readPlacer, first ...recordSink) (*stats.Tally, error) {
	header, contigs, err := j.newHeader()
	if err != nil {
		return nil, err
	}
	ctx, j.fail = context.WithCancelCause(ctx)
	if err := j.startWatching(ctx, header); err != nil {
		return nil, err
	}
	sinks, err := j.sinks(ctx, header, contigs)
	if err != nil {
		return nil, err
	}
	return flow(ctx, j.sources, placers, append(first, sinks...), j.Reporter)
}

func (j *job) newHeader() (*seqio.Header, []seqio.Contig, error) {
	contigs := headerContigs(j.genome, j.alt)
	for i, circular := range j.circular {
		contigs[i].Circular = circular
	}
	var inherited [][]string
	for _, source := range j.sources {
		inherited = append(inherited, source.headerLines)
	}
	header, err := seqio.NewHeader(contigs, mendValues(j.header.allLines(inherited, j.Program), j.Reporter)...)
	return header, contigs, err
}

func headerContigs(g *genome.Genome, alt []bool) []seqio.Contig {
	contigs := make([]seqio.Contig, len(g.Contigs()))
	for i, contig := range g.Contigs() {
		contigs[i] = seqio.Contig{Name: contig.Name, Description: contig.Description, Len: contig.Len, Alt: alt != nil && alt[i]}
	}
	return contigs
}

// close discards what was not committed. The reference stays mapped until the
// process exits, which is the quicker way to release it.
func (j *job) close() {
	if j.fail != nil {
		j.fail(nil)
	}
	j.files.Discard()
	j.watched.close()
	if j.finished != nil {
		j.finished.finisher.Close()
	}
	for _, source := range j.sources {
		source.close()
	}
}
