package reference

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/strmap/strmap/genome"
)

// Examine is LoadAnySize for a command that may be writing the FASTA back. A shell
// will already have made that file, so an empty one does not make the index stale.
// It also returns the format of the index file, or 0 if there is none.
func (o Opener) Examine(ctx context.Context, ref string) (g *genome.Genome, format int, err error) {
	fasta, index := kindAtHand(ref).paths(ref)
	if isFile(index) && slices.ContainsFunc(append(likelyFASTAs(fasta), fasta), isEmpty) {
		g, err = genome.OpenThreads(index, o.Threads)
	} else {
		g, err = o.LoadAnySize(ctx, ref)
	}
	if err != nil || g.Index() == nil && g.BisulfiteIndex() == nil {
		return g, 0, err
	}
	if format, err = readFormat(index); err != nil {
		return nil, 0, errors.Join(err, g.Close())
	}
	return g, format, nil
}

func readFormat(index string) (int, error) {
	file, err := os.Open(index)
	if err != nil {
		return 0, err
	}
	defer func() { _ = file.Close() }() // only read
	var start struct {
		Magic  [8]byte
		Format uint32
	}
	err = binary.Read(file, binary.LittleEndian, &start)
	return int(start.Format), err
}

// FilesWithContent is Files, less those that are empty and so have nothing to lose.
func FilesWithContent(ref string) []string { return slices.DeleteFunc(Files(ref), isEmpty) }

func isEmpty(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && info.Size() == 0
}

// NoIndex is the error for a FASTA that has no index to verify.
func NoIndex(ref string) error {
	return fmt.Errorf("%s has no strmap index to verify%s; to build it, run: %s", ref, Plain.foreignIndexNote(prefixOf(ref)), Plain.indexCommandFor(prefixOf(ref)))
}

// WrongIndex is the error for an index that opens, but has some fault.
func WrongIndex(ref string, fault error) error {
	fasta, index := Plain.paths(ref)
	return fmt.Errorf("%s is wrong, though its checksums fit: %w; to rebuild it, run: %s", index, fault, Plain.indexCommandFor(fasta))
}
