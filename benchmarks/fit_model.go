package main

import (
	"slices"

	"github.com/strmap/strmap/internal/mapq"
)

// caution returns how many errors a wrong read counts as, since real reads are
// less tidy than simulated ones. A pair gets least: it rests less on any one base
// quality, and callers lose variants in duplications if its MAPQ is too low.
func caution(kind mapq.Kind) float64 {
	if kind == mapq.LongPaired {
		return 1.5
	}
	return 2
}

// firstGuess is where every fit starts.
var firstGuess = mapq.Model{
	Weights: mapq.Features{mapq.Base: 10, mapq.Margin: 12, mapq.Proof: 12},
	Nearby:  10, Tandem: 25, EditDoubt: 0.01, CopiesDoubt: 0.05, CopiesShare: 0.3, DroppedShare: 0.3,
}

// outcome is the evidence about one mapped read, and whether its alignment was right.
type outcome struct {
	evidence mapq.Evidence
	right    bool
}

func parameters(m *mapq.Model) []*float64 {
	all := []*float64{&m.Nearby, &m.RepeatNearby, &m.Tandem, &m.EditDoubt, &m.CopiesDoubt, &m.CopiesShare, &m.DroppedShare}
	for i := range m.Weights {
		all = append(all, &m.Weights[i])
	}
	return all
}

// fitModel returns the model under which the outcomes are likeliest.
func fitModel(outcomes []outcome) mapq.Model {
	outcomes = slices.DeleteFunc(slices.Clone(outcomes), func(o outcome) bool {
		return o.evidence.Own.Sure && o.evidence.Seen < leastOdds || o.evidence.Seen >= 1 // no parameter changes their MAPQ
	})
	r := regression[mapq.Model]{
		guess: firstGuess, parameters: parameters, errors: make([]float64, len(outcomes)),
		odds: func(m *mapq.Model, i int) float64 { return m.Rivals(&outcomes[i].evidence) },
	}
	for i := range outcomes {
		if !outcomes[i].right {
			r.errors[i] = caution(outcomes[i].evidence.Kind)
		}
	}
	return r.solve()
}
