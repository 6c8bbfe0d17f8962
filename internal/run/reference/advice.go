package reference

import (
	"cmp"
	"fmt"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/format/bwaindex"
	"github.com/strmap/strmap/internal/format/shell"
)

func (k Kind) describeMissing(ref string) error {
	return fmt.Errorf("%s: no such file, and no index %s%s; to build it, run: %s",
		ref, ref+k.suffix(), k.foreignIndexNote(ref), k.indexCommandFor(ref))
}

// foreignIndexNote remarks on another kind of index, or on bwa's files, if prefix has them.
func (k Kind) foreignIndexNote(prefix string) string {
	if note := k.otherKindNote(prefix); note != "" {
		return note
	}
	switch bwt := firstThere(prefix+bwaindex.BWT, otherSpelling(prefix)+bwaindex.BWT, prefix+".bwt.2bit.64"); {
	case bwaindex.IsStandIn(bwt):
		return " (" + bwt + " only stands in for the .smi file, which must be copied with it)"
	case isFile(bwt):
		return " (strmap cannot map with bwa's index)"
	}
	return ""
}

// rebuildCommand returns the command that replaces an index, which need not be named after its FASTA.
func (k Kind) rebuildCommand(fasta, index string) string {
	prefix := prefixOf(index)
	if prefix != fasta && isFile(fasta) {
		return k.command() + "-p " + shell.Path(prefix) + " " + shell.Path(fasta)
	}
	return k.indexCommandFor(prefix)
}

// smallFlag returns what a command must end with to rebuild g's index at its size.
func smallFlag(g *genome.Genome) string {
	if cmp.Or(g.BisulfiteIndex(), g.Index()).Small() {
		return " --small"
	}
	return ""
}

// indexCommandFor returns the command that makes the index for prefix, as far
// as the FASTA can be guessed.
func (k Kind) indexCommandFor(prefix string) string {
	fastas := likelyFASTAs(prefix)
	switch {
	case isStream(prefix):
		return k.command() + "-p PREFIX FASTA"
	case isFile(prefix) || len(fastas) == 0 && bwaBases(prefix) != "":
		return k.command() + shell.Path(prefix)
	case len(fastas) > 0:
		return k.command() + "-p " + shell.Path(prefix) + " " + shell.Path(fastas[0])
	}
	return k.command() + "-p " + shell.Path(prefix) + " FASTA"
}
