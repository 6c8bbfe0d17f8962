package reference

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/strmap/strmap/internal/format/bwaindex"
	"github.com/strmap/strmap/internal/format/infile"
)

// paths returns the files that REF stands for, which need not exist.
// The FASTA's path is also the prefix of files such as PREFIX.alt.
func (k Kind) paths(ref string) (fasta, index string) {
	fasta, index = prefixOf(ref), ref
	if ref == fasta {
		index = fasta + k.suffix()
	}
	if ref != index && isMissing(index) {
		index = firstThere(index, otherSpelling(fasta)+k.suffix(), linkedPrefix(fasta)+k.suffix())
	}
	if narrow := strings.TrimSuffix(fasta, bwaindex.Wide); isMissing(fasta) && isFile(narrow) {
		fasta = narrow
	}
	return fasta, index
}

func fastaOf(ref string) string {
	fasta, _ := Plain.paths(ref)
	return fasta
}

// otherSpelling turns PREFIX into PREFIX.64 and back. bwa finds the files of
// index -6 by either, and pipelines use both.
func otherSpelling(prefix string) string {
	if narrow, wide := strings.CutSuffix(prefix, bwaindex.Wide); wide {
		return narrow
	}
	return prefix + bwaindex.Wide
}

// linkedPrefix returns the prefix that the stand-ins for bwa's files really have.
// A workflow that knows of those five may link to them and not to the index.
func linkedPrefix(prefix string) string {
	if target, err := filepath.EvalSymlinks(prefix + bwaindex.BWT); err == nil && bwaindex.IsStandIn(target) {
		return strings.TrimSuffix(target, bwaindex.BWT)
	}
	return prefix
}

// firstThere returns the first path that exists, or else the first.
func firstThere(paths ...string) string {
	return paths[max(0, slices.IndexFunc(paths, func(path string) bool { return !isMissing(path) }))]
}

// Files returns all that may be read for REF, by strmap or by a reader of its output,
// whether it exists or not.
func Files(ref string) []string {
	fasta := fastaOf(ref)
	_, plain := Plain.paths(prefixOf(ref))
	_, bisulfite := Bisulfite.paths(prefixOf(ref))
	files := append([]string{fasta, plain, bisulfite, altPath(ref), fasta + ".fai", fasta + ".gzi"}, likelyFASTAs(fasta)...)
	for _, suffix := range bwaindex.Suffixes {
		files = append(files, fasta+suffix, otherSpelling(fasta)+suffix)
	}
	return files
}

// likelyFASTAs returns the files that are named prefix plus a FASTA's extension.
func likelyFASTAs(prefix string) (paths []string) {
	for _, suffix := range []string{".gz", ".fa", ".fasta", ".fna", ".fa.gz", ".fasta.gz", ".fna.gz"} {
		if isFile(prefix + suffix) {
			paths = append(paths, prefix+suffix)
		}
	}
	return paths
}

func isMissing(path string) bool {
	_, err := os.Lstat(path)
	return errors.Is(err, fs.ErrNotExist)
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && !isStream(path)
}

// isStream reports whether path names a descriptor of this process.
func isStream(path string) bool {
	return path == infile.Stdin || path == "/dev/stdin" ||
		strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}
