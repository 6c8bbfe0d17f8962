package reference

import (
	"context"
	"errors"
	"fmt"

	"github.com/strmap/strmap/genome"
)

// openIndex opens an index file, and checks it against its FASTA if that is there.
func (o Opener) openIndex(ctx context.Context, fasta, index string) (*genome.Genome, error) {
	g, err := genome.OpenThreads(index, o.Threads)
	if errors.Is(err, genome.ErrBadIndex) {
		return nil, fmt.Errorf("%w; to rebuild it, run: %s", err, o.Kind.rebuildCommand(fasta, index))
	} else if err != nil {
		return nil, err
	}
	if err := o.Kind.check(g, fasta, index); err != nil {
		return nil, errors.Join(err, g.Close())
	}
	if !isFile(fasta) {
		return g, nil
	}
	same, err := g.SameAs(ctx, fasta, index, o.Threads)
	switch {
	case same:
		return g, nil
	case err != nil:
		err = fmt.Errorf("cannot check that %s matches its FASTA: %w; mend that file and run: %s",
			index, err, o.Kind.rebuildCommand(fasta, index)+smallFlag(g))
	default:
		err = fmt.Errorf("%s has changed since %s was built; to rebuild it, run: %s", fasta, index, o.Kind.rebuildCommand(fasta, index)+smallFlag(g))
	}
	return nil, errors.Join(err, g.Close())
}

// warnIfStale checks an index that was made with -p against the FASTAs named
// after its prefix, or else against a bwa index. That one of them was its source is
// a guess, so it only warns.
func (o Opener) warnIfStale(ctx context.Context, g *genome.Genome, prefix, index string) {
	fastas := likelyFASTAs(prefix)
	if pac := bwaBases(prefix); pac != "" && len(fastas) == 0 {
		fastas = append(fastas, pac)
	}
	for _, fasta := range fastas {
		if same, _ := g.SameAs(ctx, fasta, index, o.Threads); same || ctx.Err() != nil {
			return
		}
	}
	if len(fastas) > 0 {
		o.Reporter.Warn(fmt.Sprintf("%s does not match %s; if it was built from that file, it is out of date, so run: %s",
			index, fastas[0], o.Kind.indexCommandFor(prefix)+smallFlag(g)))
	}
}

// checkPrefixFile refuses to build an index that openIndex would take for stale,
// because some other file has the prefix as its name.
func (o Opener) checkPrefixFile(ctx context.Context, g *genome.Genome, fasta, index string) error {
	prefix := fastaOf(index)
	if prefix == fasta || !isFile(prefix) {
		return nil
	}
	if same, _ := g.SameAs(ctx, prefix, index, o.Threads); same {
		return nil
	}
	return fmt.Errorf("%s would be taken for the FASTA of %s, but differs from %s; move it, or choose another prefix", prefix, index, fasta)
}
