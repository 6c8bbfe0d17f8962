package main

// This file has the flags that users of long reads bring from minimap2.

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/strmap/strmap/internal/format/output"
	"github.com/strmap/strmap/internal/run/report"
)

// presets are the names that bwa, minibwa and minimap2 have for kinds of DNA read.
var presets = []string{
	"sr", "short", "lr", "adap", "map-hifi", "map-ccs", "map-ont", "map-pb", "map-iclr", "lr:hq", "lr:hqae", "pacbio", "pbref", "ont2d",
}

// checkPreset accepts the presets that ask for what strmap does anyway.
func checkPreset(name string) error {
	switch {
	case slices.Contains(presets, name):
		return nil
	case strings.HasPrefix(name, "splice") || name == "cdna":
		return report.Usagef("-x %s: strmap does not align across introns, so it would split or clip spliced RNA reads; use minimap2 or STAR", name)
	case strings.HasPrefix(name, "ava-"):
		return report.Usagef("-x %s: strmap maps reads to a reference, and finds no overlaps between reads; use minimap2", name)
	case strings.HasPrefix(name, "asm") || name == "intractg":
		return report.Usagef("-x %s: strmap has no scores for comparing assemblies; use minimap2, or leave -x out to map contigs of up to 10 Mb as reads", name)
	}
	return report.Usagef("-x %q: no such preset; strmap needs none, and accepts %s", name, strings.Join(presets, ", "))
}

// resolvePAF sees whether the output's name asks for PAF, and refuses what PAF cannot hold.
func (f *mapFlags) resolvePAF(flags *pflag.FlagSet) error {
	if f.paf = f.paf || alignmentFormatOf(f.output.Path) == "PAF"; !f.paf {
		return nil
	}
	for _, name := range []string{"sort", "mark-duplicates", "read-group", "header", "comments", "describe-contig"} {
		if flags.Changed(name) {
			return report.Usagef("--%s needs SAM, BAM or CRAM, but the output is PAF", name)
		}
	}
	return nil
}

// pafFormat returns the kind of PAF that the output's name asks for.
func (f *jobFlags) pafFormat() (output.Format, error) {
	switch promised := alignmentFormatOf(f.output.Path); {
	case !f.paf:
		return 0, report.Usagef("only map writes PAF, but the output is called %s", f.output.Path)
	case f.bam || f.uncompressed || f.cram:
		return 0, report.Usagef("PAF was asked for, and so was BAM or CRAM; choose one")
	case promised != "" && promised != "PAF":
		return 0, report.Usagef("PAF was asked for, but the output is called %s", f.output.Path)
	case strings.EqualFold(filepath.Ext(f.output.Path), ".gz"):
		return output.GzippedPAF, nil
	}
	return output.PAF, nil
}
