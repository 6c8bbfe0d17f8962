package stats

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/strmap/strmap/internal/adapters"
	"github.com/strmap/strmap/internal/watch/coverage"
	"github.com/strmap/strmap/internal/watch/methylation"
	"github.com/strmap/strmap/internal/watch/qc"
)

// How MultiQC shows a number.
const (
	whole    = "{:,.0f}"
	fraction = "{:,.2f}"
)

// table gathers a sample's row. It has every column, also those for which this run has no
// value, since MultiQC takes the columns of the last file that it reads.
type table struct {
	columns object[column]
	row     values
}

// when drops the values that fill adds, unless the run has them.
func (t *table) when(has bool, fill func()) {
	before := len(t.row)
	if fill(); !has {
		t.row = t.row[:before]
	}
}

func (t *table) add(key string, value float64, c column) {
	t.row = append(t.row, member[float64]{key, value})
	t.columns = append(t.columns, member[column]{key, c})
}

// count adds a column that is hidden until it is asked for.
func (t *table) count(key, title, description string, n int64) {
	t.add(key, float64(n), column{Title: title, Description: description, Format: whole, Hidden: true})
}

func (t *table) percent(key, title, description string, part, of int64) {
	t.add(key+"_percent", Percent(part, of), column{Title: title, Description: description, Format: fraction, Suffix: "%", Max: 100})
}

// reads adds a share of reads, and their number.
func (t *table) reads(key, title, description string, part, of int64) {
	t.percent(key, title, description, part, of)
	t.count(key, title+" reads", description, part)
}

// bases adds a share of bases, and their number.
func (t *table) bases(key, title, description string, part, of int64) {
	t.percent(key, title, description, part, of)
	t.count(key+"_bases", title+" bases", description, part)
}

func round(value float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(scale*value) / scale
}

// ratio is 0 if there is nothing to divide by.
func ratio(part, of int64) float64 { return float64(part) / float64(max(of, 1)) }

func (r Run) table(sample string) section {
	t := new(table)
	t.addMapping(r)
	t.addAdapters(r.Tally)
	t.addQC(r.QC)
	t.when(r.Coverage != nil, func() { t.addCoverage(cmp.Or(r.Coverage, new(coverage.Summary))) })
	t.when(r.Methylation != nil, func() { t.addMethylation(cmp.Or(r.Methylation, new(methylation.Counts))) })
	t.add("seconds", round(r.Elapsed.Seconds(), 2), column{Title: "Time", Description: "Wall-clock time", Format: fraction, Suffix: " s"})
	t.add("peak_memory_mb", round(float64(r.PeakMemory)/(1<<20), 2),
		column{Title: "Memory", Description: "Peak resident memory", Format: whole, Suffix: " MB"})
	return section{
		ID: "strmap_summary", Name: "Summary", Type: "table", Description: "Each mate counts as one read.", Protocol: r.Protocol,
		Columns: t.columns, Samples: map[string]values{sample: t.row},
	}
}

func (t *table) addMapping(r Run) {
	n, duplicates := r.Tally, r.Duplicates
	t.add("reads", float64(n.Reads), column{Title: "Reads", Description: "Reads in the input", Format: whole})
	t.reads("mapped", "Mapped", "Reads that have a place", n.Mapped, n.Reads)
	t.when(r.ProvesUnique(), func() {
		t.reads("proved_unique", "Proved unique", "Reads for which every other place needs more edits", n.ProvedUnique, n.Reads)
	})
	t.reads("unlisted_places", "Unlisted places", "Reads with more other places than their records list", n.CutShort, n.Reads)
	t.when(duplicates != nil, func() {
		t.reads("duplicates", "Duplicate", "Mapped reads that are marked as duplicates", cmp.Or(duplicates, new(Duplicates)).Reads, n.Mapped)
	})
	t.when(n.Paired > 0, func() {
		t.reads("properly_paired", "Properly paired", "Mates that lie as the library suggests", n.Proper, n.Paired)
		mean, stdDev := n.InsertSize()
		t.add("insert_mean", round(mean, 2), column{Title: "Insert size", Description: "Mean of proper pairs", Format: whole, Suffix: " bp"})
		t.add("insert_std_dev", round(stdDev, 2), column{Title: "Insert SD", Description: "Its standard deviation", Format: whole, Suffix: " bp"})
	})
	t.count("supplementary", "Supplementary", "Supplementary records", n.Supplementary)
	t.count("secondary", "Secondary", "Secondary records", n.Secondary)
}

// addAdapters gives a value to those kinds of adapter that were seen, so that MultiQC shows only their names.
func (t *table) addAdapters(n *Tally) {
	reads, _ := n.Adapter()
	t.reads("adapter", "Adapter", "Reads that end in an adapter, which is clipped", reads, n.Reads)
	for i, name := range adapters.Names {
		key, title := "adapter_"+strings.ToLower(strings.ReplaceAll(name, "-", "_")), name+" adapter"
		if name == adapters.PolyG {
			key, title = "poly_g", name+" tail"
		}
		t.when(n.Clipped[i] > 0, func() {
			t.reads(key, strings.ToUpper(title[:1])+title[1:], "Reads from which this is clipped: "+title, n.Clipped[i], n.Reads)
		})
	}
}

func (t *table) addQC(n *qc.Counts) {
	t.count("bases", "Bases", "Bases in the reads", n.Bases)
	t.add("read_n50", float64(n.ReadN50),
		column{Title: "Read N50", Description: "Reads of this length or more hold half of the bases", Format: whole, Suffix: " bp"})
	t.bases("gc", "GC", "G and C among the bases that are not N", n.GC, n.Bases-n.N)
	t.count("n_bases", "N bases", "Bases that are N", n.N)
	scored, aligned := n.Scored.Total(), n.Aligned.Total()
	t.when(scored > 0, func() {
		t.bases("q20", "Q20", "Bases of quality 20 or more", n.Q20, scored)
		t.bases("q30", "Q30", "Bases of quality 30 or more", n.Q30, scored)
		t.add("mean_quality", round(ratio(n.Qualities.Total(), scored), 2),
			column{Title: "Quality", Description: "Mean quality of the bases", Format: fraction, Hidden: true})
	})
	t.count("aligned_bases", "Aligned bases", "Bases of mapped reads that are not clipped", aligned)
	t.count("edits", "Edits", "Mismatched, inserted and deleted bases", n.Edits)
	t.add("error_percent", round(100*ratio(n.Edits, aligned), 4),
		column{Title: "Error rate", Description: "Edits for each aligned base", Format: fraction, Suffix: "%"})
	columns := aligned + n.Deleted
	t.percent("identity", "Identity", "Matching bases among the columns of the alignments", columns-n.Edits, columns)
}

func (t *table) addCoverage(n *coverage.Summary) {
	t.add("mean_depth", round(n.MeanDepth(), 4),
		column{Title: "Depth", Description: "Mean depth without duplicates, on the targets if there are any", Format: fraction, Suffix: "x"})
	t.when(!n.HasTargets, func() {
		t.percent("covered", "Covered", "Bases of the reference that have a read", n.AtLeast[0], n.Len)
	})
	t.when(n.HasTargets, func() {
		t.count("target_bases", "Target size", "Bases that lie in a target", n.Len)
		t.reads("on_target", "On target", "Mapped reads that touch a target, without duplicates", n.ReadsOnTarget, n.Reads)
		t.percent("bases_on_target", "Bases on target", "Aligned bases that lie in a target, without duplicates", n.BasesOnTarget, n.Bases)
		for i, depth := range coverage.Thresholds {
			t.percent(fmt.Sprintf("target_%dx", depth), fmt.Sprintf("Target %dx", depth),
				fmt.Sprintf("Bases of the targets with a depth of %d or more", depth), n.AtLeast[i], n.Len)
		}
	})
}

func (t *table) addMethylation(n *methylation.Counts) {
	for context := range methylation.Contexts {
		name := context.String()
		key := strings.ToLower(name)
		t.when(n.Calls[context] > 0, func() {
			t.percent("methylated_"+key, "Methylated "+name, "Calls in "+name+" that are methylated", n.Methylated[context], n.Calls[context])
		})
		t.count(key+"_calls", name+" calls", "Cytosines in "+name+", once for each read", n.Calls[context])
	}
	calls := n.Calls[methylation.CHH]
	t.when(calls > 0, func() {
		t.percent("conversion", "Conversion", "Calls in CHH that are converted: the conversion rate, if CHH is not methylated",
			calls-n.Methylated[methylation.CHH], calls)
	})
	var reads int64
	for _, own := range n.Reads {
		reads += own
	}
	for i, name := range methylation.Strands {
		t.percent("strand_"+strings.ToLower(name), name, "Reads that give calls, and stem from strand "+name, n.Reads[i], reads)
	}
}
