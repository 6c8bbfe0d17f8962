package reference

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"path/filepath"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/format/infile"
)

// FASTAPath returns the absolute path of the FASTA that holds g, which was opened as
// ref, or "" if none is known.
func (o Opener) FASTAPath(ctx context.Context, g *genome.Genome, ref string) string {
	fasta, index := Kind(g.BisulfiteIndex() != nil).paths(ref)
	for _, path := range append([]string{fasta}, likelyFASTAs(fasta)...) {
		same := path == fasta && isFile(fasta) // Load has checked it
		if path != fasta {
			same, _ = g.SameAs(ctx, path, index, o.Threads)
		}
		if absolute, err := filepath.Abs(path); same && err == nil {
			return absolute
		}
	}
	return ""
}

// LooksLikeRNA reports whether a FASTA has U among its first letters. A genome
// holds T in its place, and keeps no trace of that.
func LooksLikeRNA(fasta string) bool {
	const sampleBytes = 32 << 10
	file, err := infile.Open(fasta)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // it was only read
	for lines := bufio.NewScanner(io.LimitReader(file, sampleBytes)); lines.Scan(); {
		if line := lines.Bytes(); bytes.ContainsAny(line, "Uu") && !bytes.ContainsAny(line, ">;") {
			return true
		}
	}
	return false
}
