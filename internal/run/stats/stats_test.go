package stats

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/watch"
	"github.com/strmap/strmap/internal/watch/coverage"
	"github.com/strmap/strmap/internal/watch/methylation"
	"github.com/strmap/strmap/internal/watch/qc"
	"github.com/strmap/strmap/seqio"
)

// sampleTally counts seven reads, split between two workers.
func sampleTally() *Tally {
	const proper = seqio.Paired | seqio.ProperPair
	bound := func(nm, zk int) []seqio.Tag { return []seqio.Tag{seqio.IntTag("NM", nm), seqio.IntTag("ZK", zk)} }
	clipped := cigar.Cigar{cigar.NewOp(cigar.SoftClip, 2), cigar.NewOp(cigar.Match, 50)}
	var a, b Tally
	a.Count([]seqio.Record{
		{Flags: proper | seqio.FirstMate, TemplateLen: 300, MapQ: 60, Tags: bound(1, 2)},
		{Flags: proper | seqio.SecondMate, TemplateLen: -300, MapQ: 60, Tags: append(bound(2, 2), seqio.TextTag("ZA", []byte("Nextera")))},
		{Flags: proper | seqio.SecondMate | seqio.Supplementary, MapQ: 60},
		{Flags: seqio.Unmapped, Tags: []seqio.Tag{seqio.IntTag("ZK", 9), seqio.TextTag("ZA", []byte("poly-G"))}},
	})
	b.Count([]seqio.Record{
		{Flags: proper | seqio.FirstMate, TemplateLen: -500, MapQ: 3, Cigar: clipped, Tags: append(bound(1, 3), seqio.IntTag("ZT", 1))},
		{Flags: proper | seqio.SecondMate, TemplateLen: 500, MapQ: 60, Cigar: clipped, Tags: append(bound(1, 4), seqio.TextTag("ZA", []byte("unknown")))},
		{Flags: seqio.Secondary},
		{Flags: seqio.Paired | seqio.FirstMate | seqio.MateUnmapped},
		{Flags: seqio.Paired | seqio.SecondMate | seqio.Unmapped},
	})
	a.Add(&b)
	return &a
}

func reportData(t *testing.T, run Run, path string) (data []map[string]map[string]float64) {
	t.Helper()
	files, err := run.Report(path)
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		var parsed struct {
			Data map[string]map[string]float64 `json:"data"`
		}
		if err := json.Unmarshal(file, &parsed); err != nil {
			t.Fatal(err)
		}
		data = append(data, parsed.Data)
	}
	return data
}

func TestReport(t *testing.T) {
	data := reportData(t, Run{Tally: sampleTally(), QC: new(qc.Counts), Elapsed: 1500 * time.Millisecond, PeakMemory: 3 << 20}, "qc/<b>s1_mqc.json")
	const sample = "_b_s1"
	want := map[string]float64{
		"reads": 7, "mapped": 5, "mapped_percent": 71.42, "proved_unique": 2, "proved_unique_percent": 28.57,
		"properly_paired": 4, "properly_paired_percent": 66.66, "insert_mean": 400, "insert_std_dev": 100,
		"unlisted_places": 1, "unlisted_places_percent": 14.28, "supplementary": 1, "secondary": 1, "seconds": 1.5, "peak_memory_mb": 3,
		"adapter": 2, "adapter_percent": 28.57, "adapter_nextera": 1, "adapter_nextera_percent": 14.28,
		"adapter_unknown": 1, "adapter_unknown_percent": 14.28, "poly_g": 1, "poly_g_percent": 14.28,
		"bases": 0, "gc_percent": 0, "gc_bases": 0, "n_bases": 0, "aligned_bases": 0, "edits": 0, "error_percent": 0, "read_n50": 0, "identity_percent": 0,
	}
	if got := data[0][sample]; !maps.Equal(got, want) {
		t.Errorf("table:\ngot  %v\nwant %v", got, want)
	}
	if inserts := data[1][sample]; inserts["300"] != 1 || inserts["400"] != 0 || inserts["500"] != 1 {
		t.Errorf("insert sizes: %v", inserts)
	}
	if mapQ := data[2][sample]; mapQ["0"] != 1 || mapQ["3"] != 1 || mapQ["60"] != 3 {
		t.Errorf("MAPQ: %v", mapQ)
	}
}

func TestReportOfWhatWasWatched(t *testing.T) {
	run := Run{
		Tally:       sampleTally(),
		QC:          &qc.Counts{Bases: 50, N: 10, GC: 10, Q20: 30, Q30: 20, Edits: 3, Deleted: 10, ReadN50: 25},
		Coverage:    &coverage.Summary{HasTargets: true, Len: 200, AtLeast: [4]int64{80, 60, 40, 20}, Reads: 4, ReadsOnTarget: 3, Bases: 1000, BasesOnTarget: 500},
		Methylation: &methylation.Counts{Reads: [4]int64{4, 3, 2, 1}, Calls: [3]int64{10, 0, 200}, Methylated: [3]int64{7, 0, 1}},
	}
	run.QC.ReadsByGC[5], run.QC.ReadsByGC[100] = 101, 202
	run.QC.Scored[0][8], run.QC.Qualities[0][8] = 25, 750
	run.QC.Scored[0][watch.Bin(1030)], run.QC.Qualities[0][watch.Bin(1030)] = 25, 250
	run.QC.Aligned[1][0], run.QC.Mismatches[1][0] = 40, 2
	run.Methylation.CallsByCycle[1][2], run.Methylation.MethylatedByCycle[1][2] = 10, 7

	data := reportData(t, run, "s_mqc.json")
	for key, want := range map[string]float64{
		"gc_percent": 25, "q20_percent": 60, "q30_percent": 40, "mean_quality": 20, "error_percent": 7.5, "identity_percent": 94, "read_n50": 25,
		"mean_depth": 2.5, "on_target_percent": 75, "bases_on_target_percent": 50,
		"target_1x_percent": 40, "target_10x_percent": 30, "target_20x_percent": 20, "target_30x_percent": 10,
		"methylated_cpg_percent": 70, "methylated_chh_percent": 0.5, "conversion_percent": 99.5,
		"strand_ot_percent": 40, "strand_ob_percent": 30, "strand_ctot_percent": 20, "strand_ctob_percent": 10,
	} {
		if got := data[0]["s"][key]; got != want {
			t.Errorf("%s is %v, want %v", key, got, want)
		}
	}
	if percent, has := data[0]["s"]["methylated_chg_percent"]; has {
		t.Errorf("CHG has no calls, but is said to be %v%% methylated", percent)
	}
	// The keys are in order as text too.
	want := []map[string]map[string]float64{
		{"s R1": {"0009": 30, "1025": 10}}, {"s": {"005": 1, "100": 2}}, {"s R2": {"1": 5}}, {"s R2": {"3": 70}},
	}
	if !reflect.DeepEqual(data[3:], want) || len(data) != len(ReportPaths("s_mqc.json", true)) {
		t.Errorf("plots:\ngot  %v\nwant %v", data[3:], want)
	}
}

func TestReportOfNoReads(t *testing.T) {
	data := reportData(t, Run{Tally: &Tally{}, QC: new(qc.Counts)}, "empty.json")
	if percent, ok := data[0]["empty"]["mapped_percent"]; len(data) != 1 || !ok || percent != 0 {
		t.Errorf("got %v", data)
	}
}

func TestReportPaths(t *testing.T) {
	want := []string{"d/s_mqc.json", "d/s_inserts_mqc.json", "d/s_mapq_mqc.json", "d/s_quality_mqc.json", "d/s_gc_mqc.json", "d/s_mismatches_mqc.json"}
	if got := ReportPaths(want[0], false); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPeakMemoryIsInBytes(t *testing.T) {
	if got := PeakMemory(); got < 1<<20 || got > 1<<36 {
		t.Errorf("this test is said to use %d bytes", got)
	}
}
