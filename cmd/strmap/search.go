package main

import (
	"context"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/spf13/cobra"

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
		Short: "Find every place within K edits of each read",
		Long: `search writes every place, on either strand, where the whole of a read matches
with at most K substitutions, insertions and deletions. It misses nothing. An N
costs an edit. Of starts within K bases of each other, it writes the best.

REF is an index, its prefix, or a FASTA. A FASTA with no index is scanned if there
are few reads, and otherwise indexed in memory.

A read needs 12 bases for up to 3 edits, 19 for 6, and 61 for 12. A shorter one
is unmapped, with the tag ZL. A read that --max-hits cuts short has the tag ZH.

The algorithms all write the same records. With the index: schemes, li-durbin,
backtrack, cloud. Without: naive, border, kmp, horspool, boyer-moore,
aho-corasick, binary-search, suffix-tree.`,
		Example: `  strmap search -e 4 ref.fa reads.fq.gz -o hits.bam
  strmap search -e 1 --bed ref.fa -q GTAAAACGACGGCCAGT -q CAGGAAACAGCTATGAC
  strmap search -e 4 --hamming ref.fa guides.fa`,
		Args: expectArgs(1, 2),
		RunE: func(command *cobra.Command, args []string) error { return a.search(command.Context(), &f, args) },
	}
	flags := command.Flags()
	flags.VarP(newBoundedInt(&f.options.Edits, 0, search.MaxEdits), "edits", "e", "allow up to `K` edits; 0 for exact matches (required)")
	flags.BoolVar(&f.options.Hamming, "hamming", false, "allow no gaps, and write every start")
	flags.BoolVar(&f.options.Best, "best", false, "write only the places with the read's fewest edits")
	flags.StringArrayVarP(&f.patterns, "query", "q", nil, "search for `SEQUENCE` in place of READS; may be repeated")
	flags.Var(newBoundedInt(&f.maxHits, 1, math.MaxInt32), "max-hits", "write only the best `N` places of a read (default: all)")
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
	if err := f.takePatterns(len(args) > 1); err != nil {
		return err
	}
	f.bed = f.bed || strings.HasSuffix(strings.TrimSuffix(strings.ToLower(f.outputPath), ".gz"), ".bed")
	opener := searchOpener{app: a, options: f.options}
	f.preview = opener.preview
	j, err := a.openJob(ctx, &f.jobFlags, args, opener.open)
	if err != nil {
		return err
	}
	defer j.close()
	searcher, err := search.New(j.genome, f.options)
	if err != nil {
		return err
	}
	var workers []*searchWorker
	err = j.run(ctx, func() (placer, error) {
		w := &searchWorker{genome: j.genome, searcher: searcher.Clone(), maxHits: f.maxHits, minReadLen: f.options.MinReadLen()}
		workers = append(workers, w)
		return w.place, nil
	})
	if err != nil {
		return err
	}
	if err := j.commit(); err != nil {
		return err
	}
	var tally searchTally
	for _, w := range workers {
		tally.add(w.tally)
	}
	a.summarizeSearch(f, tally)
	return nil
}

// takePatterns checks the sequences of -q, and makes them the job's reads. Each is
// named by its letters.
func (f *searchFlags) takePatterns(hasReads bool) error {
	switch {
	case hasReads && len(f.patterns) > 0:
		return usageErrorf("give either a file of reads or -q, not both")
	case !hasReads && len(f.patterns) == 0:
		return usageErrorf("nothing to search for; give a file of reads after the reference, or -q SEQUENCE")
	}
	const letters = "ACGTUNRYKMSWBDHV"
	var fasta strings.Builder
	for i, pattern := range f.patterns {
		name := strings.ToUpper(pattern)
		if rest := []rune(strings.TrimLeft(pattern, letters+strings.ToLower(letters))); len(rest) > 0 {
			return usageErrorf("-q %q: %q is not a base; a file of reads goes after the reference, without -q", pattern, rest[0])
		}
		if len(pattern) < f.options.MinReadLen() {
			return usageErrorf("-q %q: %s", pattern, describeTooShort(f.options, len(pattern)))
		}
		if len(name) > longestName {
			name = fmt.Sprint("query", i+1)
		}
		fmt.Fprintf(&fasta, ">%s\n%s\n", name, pattern)
	}
	f.inlineReads = fasta.String()
	return nil
}

// describeTooShort says why reads of a length cannot be searched for, and what can.
func describeTooShort(o search.Options, length int) string {
	problem := fmt.Sprintf("with -e %d, a read of %s would match almost anywhere; it needs %d or more",
		o.Edits, counted(int64(length), "base"), o.MinReadLen())
	for o.Edits--; o.Edits >= 0; o.Edits-- {
		if length >= o.MinReadLen() {
			return fmt.Sprintf("%s, or use -e %d or less", problem, o.Edits)
		}
	}
	return problem
}

func (a *app) summarizeSearch(f *searchFlags, t searchTally) {
	if t.tooShort > 0 {
		a.warnf("too short to search: %s with under %d bases (tag %s)",
			counted(t.tooShort, "read"), f.options.MinReadLen(), tooShortTag)
	}
	if t.cutShort > 0 {
		a.warnf("cut short by --max-hits %d: %s (tag %s)", f.maxHits, counted(t.cutShort, "read"), cutShortTag)
	}
	a.notef("searched for %s in %.1f s: %s for %s",
		counted(t.reads, "read"), time.Since(a.started).Seconds(), counted(t.records, "hit"), counted(t.matched, "read"))
}
