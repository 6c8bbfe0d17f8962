package run

import (
	"context"
	"fmt"
	"strings"

	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/search"
)

// SearchOptions is what Search needs beside the Config.
type SearchOptions struct {
	Search  search.Options
	MaxHits int // the most places to write for a read; 0 for no limit
}

// Search writes every place of each read.
func Search(ctx context.Context, c Config, o SearchOptions) (SearchTally, error) {
	j, err := openJob(ctx, c, nil, nil)
	if err != nil {
		return SearchTally{}, err
	}
	defer j.close()
	opener := searchOpener{references: c.opener(), options: o.Search}
	for _, source := range j.sources {
		if err := opener.preview(source.reads); err != nil {
			return SearchTally{}, err
		}
	}
	if err := j.openReference(ctx, opener.open); err != nil {
		return SearchTally{}, err
	}
	searcher, err := search.New(j.genome, o.Search)
	if err != nil {
		return SearchTally{}, err
	}
	own, placers := make([]*searchPlacer, c.Threads), make([]readPlacer, c.Threads)
	for i := range own {
		own[i] = &searchPlacer{genome: j.genome, searcher: searcher.Clone(), maxHits: o.MaxHits, minReadLen: o.Search.MinReadLen()}
		placers[i] = own[i]
	}
	if _, err := j.run(ctx, placers); err != nil {
		return SearchTally{}, err
	}
	var tally SearchTally
	for _, placer := range own {
		tally.add(placer.tally)
	}
	return tally, j.files.Commit()
}

// PatternsAsFASTA checks the sequences of -q, and returns them as an Input's text.
// Each is named by its letters.
func PatternsAsFASTA(patterns []string, o search.Options) (string, error) {
	const letters = "ACGTUNRYKMSWBDHV"
	var fasta strings.Builder
	for i, pattern := range patterns {
		name := strings.ToUpper(pattern)
		if rest := []rune(strings.TrimLeft(pattern, letters+strings.ToLower(letters))); len(rest) > 0 {
			return "", report.Usagef("-q %q: %q is not a base; a file of reads goes after the reference, without -q", pattern, rest[0])
		}
		if len(pattern) < o.MinReadLen() {
			return "", report.Usagef("-q %q: %s", pattern, describeTooShort(o, len(pattern)))
		}
		if len(name) > longestName {
			name = fmt.Sprint("query", i+1)
		}
		fmt.Fprintf(&fasta, ">%s\n%s\n", name, pattern)
	}
	return fasta.String(), nil
}

// describeTooShort says why reads of a length cannot be searched for, and what can.
func describeTooShort(o search.Options, length int) string {
	problem := fmt.Sprintf("with -e %d, a read of %s would match almost anywhere; it needs %d or more",
		o.Edits, report.Counted(int64(length), "base"), o.MinReadLen())
	for o.Edits--; o.Edits >= 0; o.Edits-- {
		if length >= o.MinReadLen() {
			return fmt.Sprintf("%s, or use -e %d or less", problem, o.Edits)
		}
	}
	return problem
}
