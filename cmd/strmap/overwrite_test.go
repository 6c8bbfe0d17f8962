package main

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

// Each flag of map that names a file is in one of these two tables, so that a new one
// cannot be left out of the test.
var (
	// inputFlags has the text of a file that the flag takes.
	inputFlags = map[string]string{
		"fastq-list": "sample,reads\nmine,reads.fa\nother,other.fa\n",
		"header":     "@CO\tkeep\n",
		"targets":    "a\t0\t9\n",
		"inserts":    "", // is learned by the test
	}

	// outputFlags has the flags that it needs.
	outputFlags = map[string]string{
		"output": "", "unmapped": "", "stats": "", "save-inserts": "", "duplicate-metrics": "--mark-duplicates",
		"coverage": "", "methylation": "--meth", "methylation-chg": "--meth", "methylation-chh": "--meth",
	}
)

func TestEveryFlagOfAFileIsKnown(t *testing.T) {
	newApp(nil, io.Discard).mapCommand().Flags().VisitAll(func(flag *pflag.Flag) {
		_, reads := inputFlags[flag.Name]
		_, writes := outputFlags[flag.Name]
		if kind, _ := pflag.UnquoteUsage(flag); (kind == "FILE" || kind == "BED") && !reads && !writes {
			t.Errorf("--%s names a file, but is in neither inputFlags nor outputFlags", flag.Name)
		}
	})
}

func TestNoOutputReplacesAnInput(t *testing.T) {
	dir := t.TempDir()
	files := map[string]string{"ref.fa": twoContigs, "ref.fa.alt": "x\n", "ref.fa.fai": "x\n", "reads.fa": twoContigs, "other.fa": twoContigs}
	args := []string{"map", "--sample", "mine", "--stats", "stats.json", "ref.fa"}
	for flag, text := range inputFlags {
		files[flag], args = text, append(args, "--"+flag, flag)
	}
	for name, text := range files {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	execute(t, dir, "strmap", "map", "-I", "300", "--learn-only", "--save-inserts", "inserts", "ref.fa", "reads.fa")

	refuses := func(input, message string, flags ...string) {
		before, err := os.ReadFile(filepath.Join(dir, input))
		must(t, err)
		command := exec.CommandContext(t.Context(), "strmap", slices.Concat(args, flags, []string{input})...)
		command.Dir = dir
		said, failure := command.CombinedOutput()
		after, err := os.ReadFile(filepath.Join(dir, input))
		if failure == nil || !bytes.Contains(said, []byte(message)) || err != nil || !bytes.Equal(before, after) {
			t.Errorf("%s %s: got %v, and %s", flags, input, failure, said)
		}
	}
	// All outputs are held against one list of inputs, so not every pair need be tried.
	for input := range files {
		refuses(input, "is also the input", "-o")
	}
	for flag, needed := range outputFlags {
		refuses("other.fa", "is also the input", append(strings.Fields(needed), "--"+flag)...)
	}
	refuses("other.fa", "file exists", "--cpuprofile")

	execute(t, dir, "strmap", "map", "-j", "-o", "shard.bam", "ref.fa", "reads.fa")
	args = []string{"merge", "--sort", "--reference", "ref.fa", "--targets", "targets", "--stats", "stats.json", "--methylation-chh", "chh", "shard.bam"}
	for input, flag := range map[string]string{"shard.bam": "--coverage", "targets": "--methylation", "ref.fa": "--methylation-chg"} {
		refuses(input, "is also the input", flag)
	}
}
