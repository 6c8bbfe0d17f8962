package reference

import (
	"context"
	"fmt"
	"strings"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/format/bwaindex"
	"github.com/strmap/strmap/internal/run/outfile"
	"github.com/strmap/strmap/internal/run/report"
)

// Written describes a new index file.
type Written struct {
	Path           string
	Bases, Contigs int64
}

// WriteIndex indexes a FASTA as PREFIX.smi, or PREFIX.smb for bisulfite reads.
// An empty prefix stands for the FASTA's path, and a memory of 0 for the default.
// In place of a FASTA, it takes the prefix of a bwa index.
func (o Opener) WriteIndex(ctx context.Context, fasta, prefix string, memory int64, small bool) (Written, error) {
	path, err := o.Kind.indexPath(fasta, prefix)
	if err != nil {
		return Written{}, err
	}
	if pac := bwaBases(fasta); pac != "" && isMissing(fasta) {
		o.Reporter.Note("reading the reference from " + strings.Join(bwaindex.Sources(pac), ", "))
		fasta = pac
	}
	out, err := outfile.Create(ctx, path, fasta) // first, so that a bad path costs no work
	if err != nil {
		return Written{}, err
	}
	defer out.Discard()

	stages := o.Reporter.StartStages()
	defer stages.Stop()
	options := genome.BuildOptions{Threads: o.Threads, Memory: memory, Bisulfite: bool(o.Kind), Small: small}
	g, err := o.loadFASTA(ctx, fasta, options, stages)
	if err != nil {
		return Written{}, err
	}
	defer func() { _ = g.Close() }() // fails only for a mapped file
	if err := o.checkPrefixFile(ctx, g, fasta, path); err != nil {
		return Written{}, err
	}
	if err := buildIndex(ctx, g, fasta, options, stages); err != nil {
		return Written{}, err
	}
	stages.Begin("writing")
	if err := g.Encode(out); err != nil {
		return Written{}, err
	}
	if err = out.Commit(); err == nil && o.AsBwa && o.Kind == Plain { // last, since a pipeline takes them to mean that all is done
		err = o.writeStandIns(ctx, prefixOf(path), fasta)
	}
	return Written{Path: path, Bases: g.Len(), Contigs: int64(len(g.Contigs()))}, err
}

func (k Kind) indexPath(fasta, prefix string) (string, error) {
	switch {
	case prefix == "" && isStream(fasta):
		return "", report.Usagef("%s is a stream, which gives the index no name; add -p PREFIX", fasta)
	case prefix == "" && bwaindex.Sources(fasta) != nil:
		return strings.TrimSuffix(fasta, bwaindex.Bases) + k.suffix(), nil
	case prefix == "":
		return fasta + k.suffix(), nil
	case strings.HasSuffix(prefix, "/"):
		return "", report.Usagef("-p takes the start of a file's name, not a folder; try -p %sref", prefix)
	}
	return prefixOf(prefix) + k.suffix(), nil
}

func buildIndex(ctx context.Context, g *genome.Genome, path string, options genome.BuildOptions, stages report.Stages) error {
	stages.Begin("indexing")
	options.Progress = stages.Advance
	if err := g.BuildIndex(ctx, options); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
