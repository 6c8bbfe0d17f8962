package main

import (
	"context"
	"math"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/strmap/strmap/internal/run"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/search"
)

// searchFlags is the command line of search.
type searchFlags struct {
	jobFlags
	options  search.Options
	patterns []string
	maxHits  int
}

func (a *app) searchCommand() *cobra.Command {
	var f searchFlags
	command := &cobra.Command{
		Use:   "search [flags] -e K REF {READS | -q SEQUENCE...}",
		Short: "Find every match within K edits of each read",
		Long: `search writes every locus, on either strand, where the whole of a read matches
with at most K substitutions, insertions and deletions. It misses nothing. An N
costs an edit. Of starts within K bases of each other, it writes the best.

REF is an index, its prefix, or a FASTA. A FASTA with no index is scanned if there
are few reads, and otherwise indexed in memory.

A read needs 12 bases for up to 3 edits, 19 for 6, and 61 for 12. A shorter one
is unmapped, with the tag ZL. A read that --max-hits cuts short has the tag ZH.

The algorithms all write the same records. With the index: schemes, li-durbin,
backtrack, cloud. Without: naive, border, kmp, horspool, boyer-moore,
aho-corasick, binary-search, suffix-tree, and with --hamming, kangaroo.`,
		Example: `  strmap search -e 4 ref.fa reads.fq.gz -o hits.bam
  strmap search -e 1 --bed ref.fa -q GTAAAACGACGGCCAGT -q CAGGAAACAGCTATGAC
  strmap search -e 4 --hamming ref.fa guides.fa`,
		Args: expectArgs(1, 2),
		RunE: func(command *cobra.Command, args []string) error { return a.search(command.Context(), &f, args) },
	}
	flags := command.Flags()
	flags.VarP(newBoundedInt(&f.options.Edits, 0, search.MaxEdits), "edits", "e", "allow up to `K` edits; 0 for exact matches (required)")
	flags.BoolVar(&f.options.Hamming, "hamming", false, "allow no gaps, and write every start")
	flags.BoolVar(&f.options.Best, "best", false, "write only the alignments with the read's fewest edits")
	flags.StringArrayVarP(&f.patterns, "query", "q", nil, "search for `SEQUENCE` in place of READS; may be repeated")
	flags.Var(newBoundedInt(&f.maxHits, 1, math.MaxInt32), "max-hits", "write only the best `N` alignments of a read (default: all)")
	flags.Var((*algorithmFlag)(&f.options.Algorithm), "algorithm", "find candidates by the algorithm with this `NAME`")
	flags.BoolVar(&f.bed, "bed", false, "write BED, with the edits as the score; also if the output ends in .bed")
	f.register(command)
	_ = command.MarkFlagRequired("edits") // it fails only for a flag that is not defined
	return command
}

type algorithmFlag search.Algorithm

func (f *algorithmFlag) Set(name string) error {
	algorithm, err := search.ParseAlgorithm(name)
	*f = algorithmFlag(algorithm)
	return err
}

func (f *algorithmFlag) String() string { return search.Algorithm(*f).String() }
func (f *algorithmFlag) Type() string   { return "NAME" }

func (a *app) search(ctx context.Context, f *searchFlags, args []string) error {
	switch hasReads := len(args) > 1; {
	case hasReads && len(f.patterns) > 0:
		return report.Usagef("give either a file of reads or -q, not both")
	case !hasReads && len(f.patterns) == 0:
		return report.Usagef("nothing to search for; give a file of reads after the reference, or -q SEQUENCE")
	}
	queries, err := run.PatternsAsFASTA(f.patterns, f.options)
	if err != nil {
		return err
	}
	f.bed = f.bed || strings.HasSuffix(strings.TrimSuffix(strings.ToLower(f.output.Path), ".gz"), ".bed")
	config, err := a.configure(&f.jobFlags, args)
	if err != nil {
		return err
	}
	config.Inputs[0].Text = queries
	tally, err := run.Search(ctx, config, run.SearchOptions{Search: f.options, MaxHits: f.maxHits})
	if err != nil {
		return err
	}
	a.summarizeSearch(f, tally)
	return nil
}

func (a *app) summarizeSearch(f *searchFlags, t run.SearchTally) {
	if t.TooShort > 0 {
		a.warnf("too short to search: %s with under %d bases (tag %s)",
			report.Counted(t.TooShort, "read"), f.options.MinReadLen(), run.TooShortTag)
	}
	if t.CutShort > 0 {
		a.warnf("cut short by --max-hits %d: %s (tag %s)", f.maxHits, report.Counted(t.CutShort, "read"), run.CutShortTag)
	}
	a.notef("searched for %s in %.1f s: %s for %s",
		report.Counted(t.Reads, "read"), time.Since(a.started).Seconds(), report.Counted(t.Records, "hit"), report.Counted(t.Matched, "read"))
}
