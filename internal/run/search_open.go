package run

import (
	"bytes"
	"context"
	"fmt"
	"math"

	"github.com/strmap/strmap/align"
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/run/pipeline"
	"github.com/strmap/strmap/internal/run/reference"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/search"
	"github.com/strmap/strmap/seqio"
)

const (
	// sampledBases is how much of the reads search looks at before it starts.
	sampledBases = 200_000
	// maxScannedLetters is the size of the reads' edit clouds at which scanning a
	// large FASTA for them takes about as long as indexing it.
	maxScannedLetters = 16e6
	// fewLetters is a size of clouds that is quick to scan for. Above it, a FASTA
	// with fewer bases than the clouds have letters is quicker to index.
	fewLetters = 2e6
)

// searchOpener opens the reference in the way that suits the first reads, and
// refuses a search that would explode on them.
type searchOpener struct {
	references reference.Opener
	options    search.Options
	longest    int     // of the first reads
	letters    float64 // in the reads' edit clouds; infinite if more reads follow
}

func (o *searchOpener) preview(source *pipeline.Source) error {
	sample, all, err := source.Sample(sampledBases)
	if err != nil {
		return err
	}
	distance := align.Distance{Edits: o.options.Edits, Hamming: o.options.Hamming}
	for i := range sample {
		length := len(sample[i].Bases)
		o.longest = max(o.longest, length)
		o.letters += float64(float64(length) * align.CloudSize(length, distance))
	}
	if !all {
		o.letters = math.Inf(1)
	}
	// Reads too short for any search are no fault of the options, and are tagged.
	if o.longest >= (search.Options{}).MinReadLen() && o.longest < o.options.MinReadLen() {
		return report.Usagef("%s", describeTooShort(o.options, o.longest))
	}
	o.warnOfDegenerateBases(sample)
	return nil
}

func (o *searchOpener) open(ctx context.Context, ref string) (*genome.Genome, error) {
	open, auto := o.references.LoadAnySize, o.options.Algorithm == search.Auto
	if o.options.Algorithm.NeedsIndex() || auto && o.letters > maxScannedLetters {
		open = o.references.Open
	}
	g, err := open(ctx, ref)
	if err == nil && auto && o.letters > max(fewLetters, float64(g.Len())) {
		err = o.references.IndexInMemory(ctx, g, ref)
	}
	if err != nil {
		return nil, err
	}
	if err := o.options.Check(g, o.longest); err != nil {
		return nil, report.Usagef("%v", err)
	}
	return g, nil
}

// warnOfDegenerateBases warns those who may expect R to match A or G.
func (o *searchOpener) warnOfDegenerateBases(sample []seqio.Read) {
	for i := range sample {
		if at := bytes.IndexAny(sample[i].Bases, "RYKMSWBDHV"); at >= 0 {
			o.references.Reporter.Warn(fmt.Sprintf("read %s has %c, which like N matches nothing and costs an edit", sample[i].Name, sample[i].Bases[at]))
			return
		}
	}
}
