package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/strmap/strmap/internal/testkit/simulate"
)

const humanDivergence = 0.001

// directional is a bisulfite library of a human tissue.
var directional = simulate.Bisulfite{Converted: true, Methylated: 0.7}

// scenarios are the kinds of read set.
var scenarios = map[string]simulate.Options{
	"pe100":           {ReadLen: 100, Paired: true, InsertMean: 320, InsertStdDev: 50, Divergence: humanDivergence},
	"pe150":           {ReadLen: 150, Paired: true, InsertMean: 420, InsertStdDev: 80, Divergence: humanDivergence},
	"pe250":           {ReadLen: 250, Paired: true, InsertMean: 600, InsertStdDev: 100, Divergence: humanDivergence},
	"pe50":            {ReadLen: 50, Paired: true, InsertMean: 250, InsertStdDev: 60, Divergence: humanDivergence},
	"se30":            {ReadLen: 30, Divergence: humanDivergence},
	"divergent-se100": {ReadLen: 100, Divergence: 0.04},
	"se50":            {ReadLen: 50, Divergence: humanDivergence},
	"divergent2":      {ReadLen: 150, Paired: true, InsertMean: 420, InsertStdDev: 80, Divergence: 0.02},
	"se100":           {ReadLen: 100, Divergence: humanDivergence},
	"se36":            {ReadLen: 36, Divergence: humanDivergence},
	"divergent5":      {ReadLen: 150, Paired: true, InsertMean: 420, InsertStdDev: 80, Divergence: 0.05},
	"divergent10":     {ReadLen: 150, Paired: true, InsertMean: 420, InsertStdDev: 80, Divergence: 0.10},
	"overlapping":     {ReadLen: 150, Paired: true, InsertMean: 170, InsertStdDev: 50, Divergence: humanDivergence},
	"amplicon":        {ReadLen: 150, Paired: true, InsertMean: 230, InsertStdDev: 30, Divergence: humanDivergence, Amplicons: 5000},
	"meth150":         {ReadLen: 150, Paired: true, InsertMean: 300, InsertStdDev: 70, Divergence: humanDivergence, Bisulfite: directional},
	"meth50":          {ReadLen: 50, Divergence: humanDivergence, Bisulfite: directional},
	"low-quality":     {ReadLen: 150, Paired: true, InsertMean: 420, InsertStdDev: 80, Divergence: humanDivergence, Quality: simulate.Poor},
}

// syntheticGenomes stand in for a FASTA file. Their length comes from a flag.
// They vary the kind of repeat, and are no substitute for a real genome.
var syntheticGenomes = map[string]simulate.GenomeOptions{
	"repeat-rich": simulate.RepeatRich(0, 0),
	"centromeric": {GC: 0.39, Centromeric: 1},
	"human-like":  simulate.HumanLike(0, 0),
	"at-rich":     {GC: 0.19, Interspersed: 0.02, Duplicated: 0.06, Tandem: 0.12},
	"gc-rich":     {GC: 0.70, Interspersed: 0.02, Duplicated: 0.02, Tandem: 0.01},
	"gene-dense":  {GC: 0.50, Interspersed: 0.01, Duplicated: 0.02},
	"repetitive":  {GC: 0.46, Interspersed: 1.5, Duplicated: 0.2, Tandem: 0.03},
}

func names[V any](table map[string]V) []string {
	return slices.Sorted(maps.Keys(table))
}

func checkNames(kind string, given, known []string) error {
	for _, name := range given {
		if !slices.Contains(known, name) {
			return fmt.Errorf("no %s is called %q; choose from %s", kind, name, strings.Join(known, ", "))
		}
	}
	return nil
}
