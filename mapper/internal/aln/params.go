// Package aln holds what all stages of the mapper share: a query, its
// alignments and their scores, and the Comparer, which alone sets the bases of a
// query against those of the reference.
//
// An alignment's penalty is the score of a perfect match, less its own score and
// less the charges for clipping. Two alignments of one query are rivals if they
// explain the same part of it.
package aln

import (
	"math/bits"

	"github.com/strmap/strmap/internal/tuning"
)

// Params are what a mapper's stages look at, and none changes.
type Params struct {
	Ref    Reference
	Scores Scoring
	Tune   tuning.Values

	// These mean what they do in mapper.Options.
	MaxXA                     int
	XAShare                   float64
	Wide, NoRescue, NoPairing bool

	Bisulfite bool // the index is, and so every query must be converted
	UniqueLen int  // a random string of this length occurs about once
	RepeatLen int  // a seed that is this long, and not yet unique, lies in a repeat
}

// NewParams returns the parameters for a reference and its scores.
func NewParams(ref Reference, scores Scoring) *Params {
	p := &Params{Ref: ref, Scores: scores.derived(), Tune: tuning.Current}
	p.UniqueLen = (bits.Len64(uint64(2*ref.Genome.Len())) + 1) / 2
	if p.Bisulfite = ref.Genome.BisulfiteIndex() != nil; p.Bisulfite {
		p.Tune, p.UniqueLen = p.Tune.ForBisulfite(), tuning.ThreeLetters(p.UniqueLen)
	}
	p.RepeatLen = p.UniqueLen + p.Tune.RepeatMargin
	return p
}
