package stats

import (
	"strconv"
	"strings"

	"github.com/strmap/strmap/internal/watch"
	"github.com/strmap/strmap/internal/watch/qc"
)

// lineGraph is a plot, in a file of its own.
type lineGraph struct {
	name string
	draw func(r Run, sample string) section
}

func plotsFor(bisulfite bool) []lineGraph {
	plots := []lineGraph{
		{"inserts", Run.insertPlot}, {"mapq", Run.mapQPlot},
		{"quality", Run.qualityPlot}, {"gc", Run.gcPlot}, {"mismatches", Run.mismatchPlot},
	}
	if bisulfite {
		plots = append(plots, lineGraph{"mbias", Run.mBiasPlot})
	}
	return plots
}

func (r Run) insertPlot(sample string) section {
	return section{
		Name: "Insert size", Description: "The distance between the outer ends of each proper pair.",
		Plot:    plot{XLabel: "Insert size (bp)", YLabel: "Pairs"},
		Samples: histogram(sample, r.Tally.inserts, 1),
	}
}

func (r Run) mapQPlot(sample string) section {
	return section{
		Name: "Mapping quality", Description: "The MAPQ of each mapped read's primary record.",
		Plot:    plot{XLabel: "MAPQ", YLabel: "Reads", YLog: true},
		Samples: histogram(sample, r.Tally.mapQ[:], 1),
	}
}

func (r Run) gcPlot(sample string) section {
	return section{
		Name: "GC content", Description: "The share of G and C in each read.",
		Plot:    plot{XLabel: "GC (%)", YLabel: "Reads"},
		Samples: padKeys(histogram(sample, r.QC.ReadsByGC[:], qc.Percentages)),
	}
}

func (r Run) qualityPlot(sample string) section {
	s := section{
		Name: "Quality by cycle", Description: "The mean quality of the bases at each position in the read.",
		Plot: plot{XLabel: "Cycle", YLabel: "Mean quality"},
	}
	s.Samples = r.byCycle(sample, &r.QC.Qualities, &r.QC.Scored, ratio)
	return s
}

func (r Run) mismatchPlot(sample string) section {
	return r.ratePlot(sample, &r.QC.Mismatches, &r.QC.Aligned, section{
		Name: "Mismatches by cycle", Description: "The aligned bases that differ from the reference, at each position in the read.",
		Plot: plot{XLabel: "Cycle", YLabel: "Mismatches (%)"},
	})
}

func (r Run) mBiasPlot(sample string) section {
	return r.ratePlot(sample, &r.Methylation.MethylatedByCycle, &r.Methylation.CallsByCycle, section{
		Name: "M-bias",
		Description: "The methylation of CpG at each position in the read. Where a line bends at an end, " +
			"leave those bases out with --ignore-first or --ignore-last.",
		Plot: plot{XLabel: "Cycle", YLabel: "Methylated CpG (%)"},
	})
}

// ratePlot gives a section the percentage of parts at each cycle, and their counts.
func (r Run) ratePlot(sample string, parts, of *watch.ByCycle, s section) section {
	s.Samples = r.byCycle(sample, parts, of, func(part, of int64) float64 { return 100 * ratio(part, of) })
	s.Counts = r.byCycle(sample, parts, of, func(part, _ int64) float64 { return float64(part) })
	return s
}

// byCycle gives a line for each mate, with a point at the first cycle of each bin that has bases.
func (r Run) byCycle(sample string, parts, of *watch.ByCycle, value func(part, of int64) float64) map[string]values {
	lines := map[string]values{}
	for mate := range of {
		name := sample
		if r.Tally.Paired > 0 || mate > 0 {
			name += " R" + strconv.Itoa(mate+1)
		}
		for bin, bases := range &of[mate] {
			if bases > 0 {
				lines[name] = append(lines[name], member[float64]{strconv.Itoa(watch.FirstCycle(bin) + 1), round(value(parts[mate][bin], bases), 4)})
			}
		}
	}
	return padKeys(lines)
}

// padKeys gives the keys of each line one width, with leading zeros. JSON's keys are text,
// and newer versions of MultiQC sort them as such, so that they would draw 10 before 9.
func padKeys(lines map[string]values) map[string]values {
	for _, line := range lines {
		width := len(line[len(line)-1].key)
		for i, point := range line {
			line[i].key = strings.Repeat("0", width-len(point.key)) + point.key
		}
	}
	return lines
}

// histogram gives a sample's line, in units of so many counts, or no sample if there are none.
// It leaves out zeros, which a logarithmic axis cannot show.
func histogram(sample string, counts []int64, unit int64) map[string]values {
	samples := map[string]values{}
	for x, count := range counts {
		if count > 0 {
			samples[sample] = append(samples[sample], member[float64]{strconv.Itoa(x), round(ratio(count, unit), 2)})
		}
	}
	return samples
}
