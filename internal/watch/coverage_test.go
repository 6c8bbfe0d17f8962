package watch_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/internal/watch/coverage"
)

// slowCoverage returns the rows for the regions, and their summary.
func slowCoverage(s *sample, regions []coverage.Region) (table string, summary coverage.Summary) {
	type base struct {
		depth, quality int
		inRegion       bool
	}
	var bases [][]base
	for _, letters := range s.letters {
		bases = append(bases, make([]base, len(letters)))
	}
	for _, region := range regions {
		for pos := region.Start; pos < region.End; pos++ {
			bases[region.Contig][pos].inRegion = true
		}
	}
	records := slices.DeleteFunc(slices.Clone(s.records), func(r *record) bool {
		return r.has(sam.Unmapped | sam.Secondary | sam.Duplicate | sam.QCFail)
	})
	ends := make([]int, len(records))
	for n, r := range records {
		before := summary.BasesOnTarget
		ends[n] = r.Pos + r.Cigar.ReferenceLen()
		for i, pos := range r.places {
			if pos < 0 {
				continue
			}
			b, quality := &bases[r.Contig][pos], 255
			if r.qualities != nil {
				quality = int(r.qualities[i])
			}
			b.depth, b.quality = b.depth+1, b.quality+quality
			if summary.Bases++; b.inRegion {
				summary.BasesOnTarget++
			}
		}
		if !r.has(sam.Supplementary) {
			summary.Reads++
			summary.ReadsOnTarget += min(summary.BasesOnTarget-before, 1)
		}
	}
	for _, b := range slices.Concat(bases...) {
		if b.inRegion {
			summary.Len++
			for i, depth := range coverage.Thresholds {
				summary.AtLeast[i] += int64(min(b.depth/depth, 1))
			}
		}
	}

	table = "#rname\tstartpos\tendpos\tnumreads\tcovbases\tcoverage\tmeandepth\tmeanbaseq\tmeanmapq\n"
	for _, region := range regions {
		var reads, mapQ, covered, depth, quality float64
		for n, r := range records {
			if r.Contig == region.Contig && r.Pos < region.End && ends[n] > region.Start {
				reads, mapQ = reads+1, mapQ+float64(r.MapQ)
			}
		}
		for _, b := range bases[region.Contig][region.Start:region.End] {
			covered, depth, quality = covered+float64(min(b.depth, 1)), depth+float64(b.depth), quality+float64(b.quality)
		}
		length := float64(region.End - region.Start)
		table += fmt.Sprintf("c%d\t%d\t%d\t%.0f\t%.0f\t%.6g\t%.6g\t%.3g\t%.3g\n", region.Contig, region.Start+1, region.End,
			reads, covered, 100*covered/length, depth/length, quality/max(depth, 1), mapQ/max(reads, 1))
	}
	return table, summary
}

func checkCoverage(t *testing.T, targets []coverage.Region, wantTable string, want coverage.Summary) {
	t.Helper()
	for _, threads := range []int{1, 4} {
		counter, err := coverage.New(theSample().contigs, targets)
		must(t, err)
		t.Cleanup(counter.Close)
		show(t, theSample().records, threads, counter.NewWatcher)
		var text strings.Builder
		table := counter.Table(threads)
		must(t, table.Write(&text))
		sameLines(t, text.String(), wantTable)
		if table.Summary != want {
			t.Errorf("%d threads:\ngot  %+v\nwant %+v", threads, table.Summary, want)
		}
	}
}

func TestCoverageOfContigs(t *testing.T) {
	var regions []coverage.Region
	for _, contig := range []int{0, 2, 3, 1} { // the one without reads comes last
		regions = append(regions, coverage.Region{Contig: contig, End: theSample().contigs[contig].Len})
	}
	table, summary := slowCoverage(theSample(), regions)
	clear(summary.AtLeast[1:])
	checkCoverage(t, nil, table, summary)
}

func TestCoverageOfTargets(t *testing.T) {
	s, random := theSample(), rand.New(rand.NewPCG(5, 6))
	targets := []coverage.Region{{Contig: 3, End: 5000}, {Contig: 3, End: 5000}, {Contig: 2, Start: 1<<14 - 377, End: 1<<15 - 377}}
	for range 600 {
		contig := []int{0, 1, 2, 2, 2, 3}[random.IntN(6)]
		start := random.IntN(s.contigs[contig].Len)
		targets = append(targets, coverage.Region{Contig: contig, Start: start, End: min(start+1+random.IntN(200), s.contigs[contig].Len)})
	}
	table, summary := slowCoverage(s, targets)
	if n := summary.AtLeast; n[3] == 0 || len(slices.Compact(n[:])) < len(n) {
		t.Fatalf("the sample does not tell the depths apart: %v", summary.AtLeast)
	}
	summary.HasTargets = true
	checkCoverage(t, targets, table, summary)
}
