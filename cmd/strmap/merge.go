package main

import (
	"cmp"
	"context"
	"math"

	"github.com/spf13/cobra"

	"github.com/strmap/strmap/internal/format/output"
	"github.com/strmap/strmap/internal/run"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/internal/run/stats"
	"github.com/strmap/strmap/internal/system/progress"
)

func (a *app) mergeCommand() *cobra.Command {
	var f mapFlags
	var reference string
	command := &cobra.Command{
		Use:   "merge [flags] SHARD...",
		Short: "Sort and mark a sample that was mapped in parts",
		Long: `Join the BAM files that map wrote for the parts of a sample, sort their records,
and mark duplicates across all of them, as one run of map would.

Map the shards without --sort, and name them in the order of their reads: of
duplicates that are equally good, the first is the one that stays unmarked.`,
		Example: "  strmap merge --sort --mark-duplicates -o sample1.bam part1.bam part2.bam",
		Args:    expectArgs(1, math.MaxInt),
		RunE: func(command *cobra.Command, args []string) error {
			watching := &f.output.Watching
			watching.Bisulfite = watching.Bisulfite || watching.WritesCalls()
			switch format, _ := f.format(); {
			case format == output.CRAM && reference == "":
				return report.Usagef("merge cannot write CRAM without the reference that the shards were mapped to; add --reference REF")
			case watching.Bisulfite && reference == "":
				return report.Usagef("merge cannot call methylation without the reference that the shards were mapped to; add --reference REF")
			case format != output.CRAM && !watching.Bisulfite && reference != "":
				return report.Usagef("--reference is for CRAM and --methylation; use --cram, or a name that ends in .cram")
			}
			if err := cmp.Or(f.checkFinishing(command.Flags()), f.checkWatching(command.Flags())); err != nil {
				return err
			}
			return a.runMerge(command.Context(), &f.jobFlags, reference, args)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	addThreadsFlag(command, &f.threads)
	textVar(flags, &f.output.Path, "output", "o", "write to `FILE`, as BAM or CRAM if it ends in .bam or .cram (default: standard output)")
	flags.BoolVar(&f.bam, "bam", false, "write BAM, whatever the output is called")
	flags.BoolVar(&f.cram, "cram", false, "write CRAM, whatever the output is called")
	textVar(flags, &reference, "reference", "T", "the `REF` that the shards were mapped to, which CRAM and --methylation need")
	f.registerFinishing(flags)
	f.registerWatching(flags)
	flags.BoolVar(&f.output.Watching.Bisulfite, "meth", false, "the shards are from map --meth, so --stats tells of methylation; --methylation implies it")
	return command
}

func (a *app) runMerge(ctx context.Context, f *jobFlags, reference string, paths []string) error {
	config, err := a.configure(f, []string{reference}) // and no reads
	if err != nil {
		return err
	}
	if o := config.Output.Finishing; !o.Sort && !o.MarkDuplicates {
		return report.Usagef("merge needs --sort, --mark-duplicates or both")
	}
	metrics, err := run.Merge(ctx, config, paths, a.started)
	if err == nil && metrics != nil {
		total := metrics.Total()
		a.notef("%s of %s mapped reads are duplicates (%.2f%%)", progress.Count(total.DuplicateReads()),
			progress.Count(total.MappedReads()), stats.Percent(total.DuplicateReads(), total.MappedReads()))
	}
	return err
}
