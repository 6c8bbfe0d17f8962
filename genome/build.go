package genome

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/internal/system/memory"
	"github.com/strmap/strmap/seqio"
)

// BuildOptions set what a build may use. Only Bisulfite and Small change the
// result, and the zero value works.
type BuildOptions struct {
	// Threads defaults to all that the process may use.
	Threads int
	// Memory bounds the process's peak, in bytes. It defaults to 4.2 bytes a base
	// plus 300 MB, and is lowered to what the machine or container has free.
	Memory int64
	// MaxBases, if set, stops reading with ErrTooLong once the FASTA has more.
	MaxBases int64
	// Progress, if set, is told now and then what share of the indexing is done.
	Progress func(done float64)
	// Bisulfite builds the index for reads of converted DNA, in place of the plain one.
	Bisulfite bool
	// Small builds an index that takes less memory and gives the same answers, more slowly.
	Small bool
}

func (o BuildOptions) indexOptions() fmindex.BuildOptions {
	return fmindex.BuildOptions{Threads: o.Threads, Progress: o.Progress, Convert: o.Bisulfite, Small: o.Small}
}

// ErrTooLong says that a FASTA has more than [BuildOptions.MaxBases].
var ErrTooLong = errors.New("the reference is too long")

// Build reads a FASTA, plain or compressed, and indexes it in memory.
func Build(ctx context.Context, fastaPath string, o BuildOptions) (*Genome, error) {
	g, err := Load(ctx, fastaPath, o)
	if err != nil {
		return nil, err
	}
	if err := g.BuildIndex(ctx, o); err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", fastaPath, err), g.Close())
	}
	return g, nil
}

// New indexes contigs that are in memory. Letters may be in either case; U is
// read as T, and every other letter but A, C and G is ambiguous.
func New(names []string, letters [][]byte) (*Genome, error) {
	if len(names) != len(letters) || len(names) == 0 {
		return nil, fmt.Errorf("a genome needs contigs with a name each, but has %d and %d names", len(letters), len(names))
	}
	var p packer
	defer p.arena.Free()
	contigs := make([]Contig, len(names))
	for i, name := range names {
		if len(letters[i]) == 0 || len(letters[i]) > math.MaxInt32 {
			return nil, fmt.Errorf("contig %q has %d bases; the limits are 1 and 2^31-1", name, len(letters[i]))
		}
		contigs[i] = Contig{Name: name, Start: p.n, Len: len(letters[i])}
		if err := p.add(normalized(letters[i])); err != nil {
			return nil, err
		}
	}
	g := p.finish(contigs)
	var err error
	if g.index, err = fmindex.Build(context.Background(), g.bases, fmindex.BuildOptions{}); err != nil {
		return nil, errors.Join(err, g.Close())
	}
	return g, nil
}

func normalized(letters []byte) []byte {
	letters = bytes.Clone(letters)
	for i, letter := range letters {
		if 'a' <= letter && letter <= 'z' {
			letters[i] -= 'a' - 'A'
		}
		if letters[i] == 'U' {
			letters[i] = 'T'
		}
	}
	return letters
}

// Load reads a FASTA, and leaves the index for [Genome.BuildIndex] to add.
func Load(ctx context.Context, fastaPath string, o BuildOptions) (*Genome, error) {
	// Taken first, so that a change while the file is read is seen later.
	source, err := takeFingerprint(ctx, fastaPath, o.Threads)
	if err != nil {
		return nil, err
	}
	fasta, err := seqio.OpenFASTA(fastaPath)
	if err != nil {
		return nil, err
	}
	defer func() { _ = fasta.Close() }() // only read
	l := loader{fasta: fasta, path: fastaPath, maxBases: o.MaxBases, budget: newBudget(o.Memory)}
	defer l.bases.arena.Free()
	if err := l.readContigs(ctx); err != nil {
		return nil, err
	}
	if !l.fits() {
		return nil, fmt.Errorf("%s: %w", fastaPath, l.budget.check(l.size, o))
	}
	g := l.bases.finish(l.contigs)
	g.source, g.warnings = source, fasta.Warnings()
	return g, nil
}

// loader packs a FASTA. If memory runs short it goes on counting, so that it
// can say how much is needed.
type loader struct {
	fasta    *seqio.FASTAReader
	path     string
	maxBases int64
	budget   budget
	size     size
	bases    packer
	contigs  []Contig
}

// fits allows for the copy that is made when the bases outgrow their memory.
func (l *loader) fits() bool { return l.size.held()+l.size.bases/4 <= l.budget.limit() }

func (l *loader) readContigs(ctx context.Context) error {
	buffer := make([]byte, 64*memory.KB)
	for {
		name, err := l.fasta.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		contig := Contig{Name: name, Description: l.fasta.Description(), Start: l.size.bases}
		if err := l.readLetters(ctx, buffer); err != nil {
			return err
		}
		contig.Len = int(l.size.bases - contig.Start)
		if l.size.addContig(contig); l.fits() {
			l.contigs = append(l.contigs, contig)
		}
	}
}

func (l *loader) readLetters(ctx context.Context, buffer []byte) error {
	for ctx.Err() == nil {
		n, err := l.fasta.Read(buffer)
		if l.size.bases += int64(n); l.maxBases > 0 && l.size.bases > l.maxBases {
			return fmt.Errorf("%s: %w", l.path, ErrTooLong)
		}
		if l.fits() {
			if err := l.bases.add(buffer[:n]); err != nil {
				return fmt.Errorf("%s: %w", l.path, err)
			}
			l.size.runs = int64(len(l.bases.runs))
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// BuildIndex gives the genome its FM-index, unless it has one.
func (g *Genome) BuildIndex(ctx context.Context, o BuildOptions) (err error) {
	if g.index != nil {
		if g.index.Converted() != o.Bisulfite {
			return errors.New("a genome has either a plain index or a bisulfite one, and this has the other")
		}
		return nil
	}
	s := size{bases: g.Len(), runs: int64(len(g.runs))}
	for _, contig := range g.contigs {
		s.addContig(contig)
	}
	b := newBudget(o.Memory)
	b.free += min(s.bases/4, math.MaxInt64-b.free) // the bases have been paid for
	if err := b.check(s, o); err != nil {
		return err
	}
	options := o.indexOptions()
	options.Memory = b.forIndex(s, o)
	g.index, err = fmindex.Build(ctx, g.bases, options)
	return err
}
