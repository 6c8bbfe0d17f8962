package main

import (
	"github.com/spf13/pflag"

	"github.com/strmap/strmap/internal/format/infile"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/internal/watch/methylation"
)

// registerWatching defines the flags for what is counted in the records.
func (f *mapFlags) registerWatching(flags *pflag.FlagSet) {
	o := &f.output.Watching
	textVar(flags, &o.StatsPath, "stats", "", "write the summary and QC as JSON to `FILE`; name it SAMPLE_mqc.json for MultiQC")
	textVar(flags, &o.CoveragePath, "coverage", "", "write the table of samtools coverage to `FILE`")
	textVar(flags, &o.TargetsPath, "targets", "", "count coverage for each interval of a `BED` file, and add the targets' figures to --stats")
	textVar(flags, &o.CallsPaths[methylation.CpG], "methylation", "", "write the calls in CpG to `FILE` as MethylDackel's bedGraph, compressed if it ends in .gz")
	textVar(flags, &o.CallsPaths[methylation.CHG], "methylation-chg", "", "write those in CHG to `FILE`")
	textVar(flags, &o.CallsPaths[methylation.CHH], "methylation-chh", "", "write those in CHH to `FILE`")
	byMate := func(n *[2]int) intPair {
		return intPair{newBoundedInt(&n[0], 0, maxFlagValue), newBoundedInt(&n[1], 0, maxFlagValue)}
	}
	flags.Var(byMate(&o.IgnoreFirst), "ignore-first", "take no calls from so many bases at the start of a read, and of its mate")
	flags.Var(byMate(&o.IgnoreLast), "ignore-last", "take no calls from so many bases at the end of a read, and of its mate")
}

// checkWatching refuses flags that would do nothing.
func (f *mapFlags) checkWatching(flags *pflag.FlagSet) error {
	o := f.output.Watching
	switch {
	case o.TargetsPath != "" && o.CoveragePath+o.StatsPath == "":
		return report.Usagef("--targets needs --coverage or --stats; it does not limit where reads are mapped")
	case o.TargetsPath == infile.Stdin:
		return report.Usagef("--targets cannot be read from standard input; give a file, or <(COMMAND)")
	case o.WritesCalls() && !o.Bisulfite:
		return report.Usagef("calling methylation needs --meth, which maps bisulfite and EM-seq reads")
	case f.inserts.LearnOnly && (o.CoveragePath != "" || o.WritesCalls()):
		return report.Usagef("--learn-only maps nothing, so it cannot go with --coverage or --methylation")
	}
	for _, name := range []string{"ignore-first", "ignore-last"} {
		if flags.Changed(name) && !o.WritesCalls() {
			return report.Usagef("--%s is for the calls of --methylation; it trims no read", name)
		}
	}
	return nil
}
