// Package reference finds the files that a reference's name stands for, refuses
// an index that is stale, and builds one where it is needed.
package reference

import (
	"context"
	"errors"
	"fmt"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/format/infile"
	"github.com/strmap/strmap/internal/run/report"
)

// maxUnindexedBases is the most that is indexed in memory for a single run.
// Above it, the wait is too long to repeat by accident. Tests lower it.
var maxUnindexedBases int64 = 200_000_000

// Opener opens and indexes references.
type Opener struct {
	Threads  int
	Reporter report.Reporter
	Kind     Kind
	AsBwa    bool // strmap stands in for bwa, so pipelines look for its files and messages
}

// Open returns the genome that REF names: a prefix, an index file, or
// a FASTA, which is indexed in memory if it has no index file.
func (o Opener) Open(ctx context.Context, ref string) (*genome.Genome, error) {
	g, err := o.Load(ctx, ref)
	if err != nil {
		return nil, err
	}
	if err := o.IndexInMemory(ctx, g, ref); err != nil {
		return nil, errors.Join(err, g.Close())
	}
	return g, nil
}

// Load is Open, but leaves a FASTA without its FM-index.
func (o Opener) Load(ctx context.Context, ref string) (*genome.Genome, error) {
	fasta, index := o.Kind.paths(ref)
	if ref == index || !isMissing(index) {
		g, err := o.openIndex(ctx, fasta, index)
		if err == nil && !isFile(fasta) {
			o.warnIfStale(ctx, g, fasta, index)
		}
		return g, err
	}
	if isMissing(fasta) && fasta != infile.Stdin {
		return nil, o.Kind.describeMissing(ref)
	}
	stages := o.Reporter.StartStages()
	defer stages.Stop()
	g, err := o.loadFASTA(ctx, fasta, genome.BuildOptions{Threads: o.Threads, MaxBases: maxUnindexedBases}, stages)
	if errors.Is(err, genome.ErrTooLong) {
		return nil, fmt.Errorf("%s has no %s, and with over %s is too long to index for one run%s; run: %s",
			ref, o.Kind.noun(), report.Counted(maxUnindexedBases, "base"), o.Kind.foreignIndexNote(ref), o.Kind.indexCommandFor(fasta))
	}
	return g, err
}

// IndexInMemory gives g its FM-index, unless it has one, which must be of the right kind.
func (o Opener) IndexInMemory(ctx context.Context, g *genome.Genome, ref string) error {
	fasta, index := Kind(g.BisulfiteIndex() != nil).paths(ref)
	if g.Index() != nil || g.BisulfiteIndex() != nil {
		return o.Kind.check(g, fasta, index)
	}
	o.Reporter.Note(fmt.Sprintf("%s has no %s%s, so it is indexed in memory; to keep one, run: %s",
		ref, o.Kind.noun(), o.Kind.foreignIndexNote(ref), o.Kind.indexCommandFor(fasta)))
	stages := o.Reporter.StartStages()
	defer stages.Stop()
	return buildIndex(ctx, g, ref, genome.BuildOptions{Threads: o.Threads, Bisulfite: bool(o.Kind)}, stages)
}

func (o Opener) loadFASTA(ctx context.Context, path string, options genome.BuildOptions, stages report.Stages) (*genome.Genome, error) {
	stages.Begin("reading")
	g, err := genome.Load(ctx, path, options)
	if err != nil {
		return nil, err
	}
	for _, warning := range g.Warnings() {
		o.Reporter.Warn(warning)
	}
	return g, nil
}

// LoadAnySize is Load with no limit on the size of a FASTA, since none
// will be indexed.
func (o Opener) LoadAnySize(ctx context.Context, ref string) (*genome.Genome, error) {
	o.Kind = kindAtHand(ref)
	fasta, index := o.Kind.paths(ref)
	if ref == index || !isMissing(index) || isMissing(fasta) && fasta != infile.Stdin {
		return o.Load(ctx, ref)
	}
	stages := o.Reporter.StartStages()
	defer stages.Stop()
	return o.loadFASTA(ctx, fasta, genome.BuildOptions{Threads: o.Threads}, stages)
}
