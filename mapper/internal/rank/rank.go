// Package rank decides what is reported of each read, once the search is over:
//
//	likelihood.go  how likely the read is at each alignment
//	choose.go      the primary alignment or pair, and the other parts of a split read
//	chance.go      which alignments a random read would have too
//	mapq.go        MAPQ, from the rivals that were seen and the features in features.go
//	twins.go       the better conversion of a bisulfite read that was mapped with both
//	annotate.go    XS, XA, ZK and the secondary alignments
package rank

import (
	"github.com/strmap/strmap/internal/mapq"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/chain"
	"github.com/strmap/strmap/mapper/internal/effort"
	"github.com/strmap/strmap/mapper/internal/insert"
)

// Options mean what they do in mapper.Options.
type Options struct {
	All, FivePrimePrimary, KeepSplitMapQ bool
	MaxAltXA, MaxSecondary               int
}

// Choice is a read with the report about it.
type Choice struct {
	aln.Report
	Read *effort.Read
	Mate *Choice // nil for a single read
	Lost bool    // its twin is reported instead

	likeliest     *aln.Alignment // one of the parts, if there are any
	paired        bool           // it was chosen with the mate's, as a proper pair
	variants      float64        // at the read's best alignment
	variantsKnown bool
}

// Ranker makes choices. They are valid until it makes the next.
type Ranker struct {
	options  Options
	unpaired float64 // the weight of a pair that is not proper
	model    errorModel
	matcher  insert.Matcher
	bounder  chain.Bounder

	choices  [effort.MaxBatch]Choice
	listed   []*aln.Alignment // holds the lists that the choices point to
	evidence mapq.Evidence
	searches [2]mapq.Search // of the mates of a pair
}

// New returns a Ranker.
func New(p *aln.Params, o Options) *Ranker {
	unpaired := mapq.Odds(p.Tune.Choice.UnpairedPhred * float64(p.Scores.Unpaired) / float64(p.Scores.Match))
	return &Ranker{options: o, unpaired: max(unpaired, 1e-100), model: newErrorModel(p.Tune.Choice.QualityCaution)}
}
