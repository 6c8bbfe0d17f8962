package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/strmap/strmap/benchmarks/internal/machine"
	"github.com/strmap/strmap/benchmarks/internal/plot"
	"github.com/strmap/strmap/internal/testkit/accuracy"
)

// conditions says what a reader needs to repeat the race.
func (r *race) conditions(mappers []mapper) []string {
	genome := strings.Join(strings.Fields(cmp.Or(r.description, filepath.Base(r.genome))), " ")
	if r.fasta() != r.genome {
		genome = fmt.Sprintf("the synthetic genome %q (%g Mb)", r.genome, r.megabases)
	}
	rounds := fmt.Sprintf("Times are medians of %d runs.", r.rounds)
	if r.rounds == 1 {
		rounds = "Times are of one run."
	} else if r.patience > 0 {
		rounds = fmt.Sprintf("Times are medians of %d runs, or fewer once a mapper has used %g s.", r.rounds, r.patience)
	}
	var versions []string
	for _, m := range mappers {
		versions = append(versions, m.family()+" "+m.askVersion())
	}
	size := fmt.Sprint(r.fragments, " reads or pairs")
	if i := slices.IndexFunc(r.scenarios, isLong); i >= 0 {
		size += fmt.Sprintf(" if they are short, and %d if long", r.count(r.scenarios[i]))
	}
	return []string{
		fmt.Sprintf("Each scenario is %s, simulated with seed %d from %s.", size, r.seed, genome),
		fmt.Sprintf("FASTQ to SAM, index loading included, with -t %d on %s.", r.threads, machine.Processor()),
		fmt.Sprintf("%s Versions: %s.", rounds, strings.Join(slices.Compact(versions), ", ")),
	}
}

func (e *entry) medianCost() cost {
	var seconds, peaks []float64
	for _, c := range e.costs {
		seconds, peaks = append(seconds, c.seconds), append(peaks, c.peakMB)
	}
	return cost{median(seconds), median(peaks)}
}

func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

var accuracyColumns = []string{"mapped%", "correct%", "safe%", "overclaim"}

func accuracyCells(t *accuracy.Tally) []string {
	return []string{fixed(t.Mapped(), 3), fixed(t.Correct(), 3), fixed(t.Safe(), 3), fixed(t.Overclaim(), 2)}
}

func fixed(v float64, decimals int) string {
	return strconv.FormatFloat(v, 'f', decimals, 64)
}

func (h heat) table() table {
	t := table{append([]string{h.scenario, "seconds", "ratio", "peak MB"}, accuracyColumns...)}
	for _, e := range h.entries {
		took := e.medianCost()
		ratio := took.seconds / h.entries[0].medianCost().seconds
		t = append(t, append([]string{e.name, fixed(took.seconds, 2), fixed(ratio, 2), fixed(took.peakMB, 0)}, accuracyCells(e.tally)...))
	}
	return t
}

// table is a heading and its rows.
type table [][]string

// without returns the table less the columns that have these headings.
func (t table) without(headings ...string) table {
	kept := make(table, len(t))
	for i, row := range t {
		for column, cell := range row {
			if !slices.Contains(headings, t[0][column]) {
				kept[i] = append(kept[i], cell)
			}
		}
	}
	return kept
}

// markdown writes a table whose first column holds labels, and the others numbers.
func (t table) markdown() []byte { return t.labelled(1) }

// labelled writes a table that starts with the given number of columns of labels.
func (t table) labelled(labels int) []byte {
	widths := make([]int, len(t[0]))
	for _, row := range t {
		for i, cell := range row {
			widths[i] = max(widths[i], len(cell))
		}
	}
	var rule []string
	for i, width := range widths {
		if i < labels {
			rule, widths[i] = append(rule, strings.Repeat("-", width)), -width // pads on the right
		} else {
			rule = append(rule, strings.Repeat("-", width-1)+":")
		}
	}
	var text []byte
	for _, row := range slices.Concat(t[:1], table{rule}, t[1:]) {
		text = append(text, '|')
		for i, cell := range row {
			text = fmt.Appendf(text, " %*s |", widths[i], cell)
		}
		text = append(text, '\n')
	}
	return text
}

// picture draws speed against accuracy, with a panel for each scenario. Up and to the right is better.
func (r result) picture() []byte {
	const (
		columns = 2
		// Ties, which mappers break by lot, move correct% by up to a tenth of a point. Over this
		// many points, that looks as small as it is.
		leastSpan = 5
	)
	var charts []plot.Chart
	for _, h := range r.heats {
		chart := plot.Chart{
			Title: h.scenario + ": " + describe(h.scenario),
			X:     plot.Axis{Label: "reads mapped a second →", FromZero: true},
			Y:     plot.Axis{Label: "% of reads placed correctly →", LeastSpan: leastSpan, Ceiling: 100},
		}
		for _, e := range h.entries {
			point := plot.Point{X: float64(e.tally.Reads) / e.medianCost().seconds, Y: e.tally.Correct()}
			chart.Series = append(chart.Series, plot.Series{Name: e.name, Points: []plot.Point{point}})
		}
		charts = append(charts, chart)
	}
	caption := append(slices.Clone(r.conditions), "A read is correct if it is on its true strand, within 50 bases of its true start, or if long within its true span.")
	return plot.Captioned(caption, columns, charts...)
}

// describe says what a scenario's reads are, in a few words.
func describe(scenario string) string {
	if long, ok := longScenarios[scenario]; ok {
		return fmt.Sprintf("reads of about %d kb, %g%% errors", long.medianLen/1000, 100*long.errors.Rate)
	}
	o := scenarios[scenario]
	text := fmt.Sprintf("single %d-base reads", o.ReadLen)
	if o.Paired {
		text = fmt.Sprintf("2 × %d bases", o.ReadLen)
	}
	if o.Bisulfite.Converted {
		text += ", bisulfite"
	}
	if o.Divergence > humanDivergence {
		text += fmt.Sprintf(", %g%% variants", 100*o.Divergence)
	}
	return text
}
