package reference

import (
	"fmt"
	"strings"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/format/shell"
)

// Kind is a kind of index. Each has a file of its own.
type Kind bool

// The kinds.
const (
	Plain     Kind = false
	Bisulfite Kind = true
)

func (k Kind) suffix() string {
	if k == Bisulfite {
		return ".smb"
	}
	return ".smi"
}

// command returns the start of the command that builds such an index.
func (k Kind) command() string {
	if k == Bisulfite {
		return "strmap index --meth "
	}
	return "strmap index "
}

// noun is what messages call such an index.
func (k Kind) noun() string {
	if k == Bisulfite {
		return "bisulfite index"
	}
	return "strmap index"
}

// prefixOf returns ref without the suffix of an index, of either kind.
func prefixOf(ref string) string {
	if prefix, ok := strings.CutSuffix(ref, Bisulfite.suffix()); ok {
		return prefix
	}
	return strings.TrimSuffix(ref, Plain.suffix())
}

// kindAtHand returns the kind of index to take the bases of ref from: the plain one,
// unless ref names the other or has nothing else.
func kindAtHand(ref string) Kind {
	fasta, plain := Plain.paths(ref)
	_, bisulfite := Bisulfite.paths(ref)
	return Kind(strings.HasSuffix(ref, Bisulfite.suffix()) || ref != plain && isMissing(fasta) && isMissing(plain) && isFile(bisulfite))
}

// check refuses an index file of the other kind.
func (k Kind) check(g *genome.Genome, fasta, index string) error {
	switch converted := g.BisulfiteIndex() != nil; {
	case converted && k == Plain:
		return fmt.Errorf("%s is a bisulfite index, which only map --meth can use; for a plain one, run: %s", index, k.rebuildCommand(fasta, index))
	case !converted && k == Bisulfite:
		return fmt.Errorf("%s is a plain index, which --meth cannot use; for a bisulfite one, run: %s", index, k.rebuildCommand(fasta, index))
	}
	return nil
}

// otherKindNote remarks on an index of the other kind, if prefix has one.
func (k Kind) otherKindNote(prefix string) string {
	switch _, other := (!k).paths(prefix); {
	case !isFile(other):
		return ""
	case k == Plain:
		return " (" + shell.Path(other) + " is for map --meth only)"
	default:
		return " (" + shell.Path(other) + " is not for --meth)"
	}
}
