package main

import (
	"context"
	"errors"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/strmap/strmap/internal/run"
)

func (a *app) mapCommand() *cobra.Command {
	var flags mapFlags
	command := &cobra.Command{
		Use:        "map [flags] REF READS [MATES]",
		Aliases:    []string{"mem"},
		SuggestFor: []string{"aln", "samse", "sampe", "bwasw"},
		Short:      "Find the best alignment for each read",
		Long: `Find the best alignment for each read or pair, and write SAM, BAM or CRAM: in input
order, or sorted and indexed, with duplicates marked. Reads may be short or long,
up to 10 Mb, and need no preset.

REF is a FASTA file, the prefix of an index, or its .smi file. A small FASTA with
no index is indexed in memory. READS and MATES are FASTQ or FASTA, compressed or
not. READS may also be - for standard input, or BAM, aligned or not, in which
mates are neighbours. With --fastq-list, the list names the reads, and only REF
is given.

The one-letter flags mean what they mean to bwa mem, and "mem" is another name
for this command. Those that only tune bwa's heuristics are accepted and ignored.`,
		Example: `  # Paired reads to a sorted, duplicate-marked, indexed BAM
  strmap map -R '@RG\tID:lane1\tSM:sample1' --sort --mark-duplicates \
    -o sample1.bam ref.fa r1.fq.gz r2.fq.gz

  # HiFi or Nanopore reads, with their methylation tags; or to PAF
  strmap map --sort -o sample1.bam ref.fa unaligned.bam
  strmap map -o sample1.paf ref.fa reads.fq.gz

  # Unsorted BAM, and a report for MultiQC
  strmap map -o sample1.bam --stats sample1_mqc.json ref.fa r1.fq.gz r2.fq.gz

  # All lanes of one sample, each with its read group
  strmap map --fastq-list fastq_list.csv --sample sample1 -o sample1.bam ref.fa

  # Keep the pairs that are not from the host
  strmap map -T 30 -o /dev/null --unmapped rest_1.fq.gz --unmapped rest_2.fq.gz \
    host.fa r1.fq.gz r2.fq.gz`,
		Args: flags.lanes.checkArgs,
		RunE: func(command *cobra.Command, args []string) error {
			if err := flags.resolve(command.Flags()); err != nil {
				return err
			}
			if ignored := ignoredFlags(command.Flags()); len(ignored) > 0 {
				a.notef("ignoring %s: strmap does not have the heuristics of bwa that they tune", strings.Join(ignored, " "))
			}
			if flags.options.All && command.Flags().Changed("preset") {
				a.notef("-a asks for all alignments of each read, as it does of bwa; if it is meant as minimap2's flag for SAM, leave it out")
			}
			return a.runMap(command.Context(), &flags, args)
		},
	}
	flags.register(command)
	command.SetFlagErrorFunc(func(_ *cobra.Command, err error) error {
		// With a number, -h is bwa's flag. Without one, it can only be a call for help.
		if missing, ok := errors.AsType[*pflag.ValueRequiredError](err); ok && missing.GetSpecifiedName() == "h" {
			return pflag.ErrHelp
		}
		return err
	})
	return command
}

func (a *app) runMap(ctx context.Context, f *mapFlags, args []string) error {
	config, err := a.configure(&f.jobFlags, args)
	if err != nil {
		return err
	}
	if f.lanes.path != "" {
		if err := a.takeLanes(f.lanes, &config); err != nil {
			return err
		}
	}
	a.recordsOnTerminal = a.recordsOnTerminal && !f.inserts.LearnOnly
	summary, err := run.Map(ctx, config, run.MapOptions{
		Mapper: f.options, IgnoreAlt: f.ignoreAlt, Circular: f.circular, Inserts: f.inserts, Started: a.started,
	})
	if err != nil || f.inserts.LearnOnly {
		return err
	}
	a.showStages(summary.Stages)
	a.showSummary(summary.Run)
	return nil
}
