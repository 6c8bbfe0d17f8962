package main

import (
	"slices"
	"strings"

	"github.com/strmap/strmap/internal/testkit/simulate"
)

const (
	// shortPerLong short reads or pairs have about the bases of one long read.
	shortPerLong = 50

	// humanStructural is the structural variants for each base of a human haplotype.
	humanStructural = 1e-5
)

// longScenario is a kind of long read, and minimap2's preset for it.
type longScenario struct {
	errors    simulate.ErrorModel
	medianLen int
	lenSpread float64
	preset    string
}

var longScenarios = map[string]longScenario{
	"hifi":    {simulate.HiFi, 15_000, 0.2, "map-hifi"},
	"ont":     {simulate.Nanopore, 10_000, 0.8, "map-ont"},
	"old-ont": {simulate.OldNanopore, 8000, 0.8, "map-ont"},
}

func (l longScenario) options(seed uint64) simulate.LongOptions {
	return simulate.LongOptions{
		Seed: seed, Divergence: humanDivergence, Structural: humanStructural,
		MedianLen: l.medianLen, LenSpread: l.lenSpread, Errors: l.errors,
	}
}

func scenarioNames() []string { return slices.Concat(names(scenarios), names(longScenarios)) }

func isLong(scenario string) bool {
	_, long := longScenarios[scenario]
	return long
}

// count returns the reads or pairs of a scenario.
func (s *sample) count(scenario string) int {
	if isLong(scenario) {
		return (s.fragments + shortPerLong - 1) / shortPerLong
	}
	return s.fragments
}

// takes reports whether a mapper is meant for the reads of a scenario.
func (m mapper) takes(scenario string) bool {
	if isLong(scenario) {
		return m.long
	}
	if scenarios[scenario].Bisulfite.Converted {
		return strings.Contains(m.index, "{meth}")
	}
	return m.suits == nil || m.suits(scenarios[scenario])
}
