package watch_test

import (
	"bytes"
	"io"
	"math"
	"testing"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/watch"
	"github.com/strmap/strmap/internal/watch/coverage"
	"github.com/strmap/strmap/internal/watch/methylation"
	"github.com/strmap/strmap/internal/watch/qc"
)

func TestBinsTileTheCycles(t *testing.T) {
	for bin := range watch.Bins {
		first, last := watch.FirstCycle(bin), watch.FirstCycle(bin+1)-1
		if last < first || watch.Bin(first) != bin || watch.Bin(last) != bin {
			t.Fatalf("bin %d holds cycles %d to %d, whose bins are %d and %d", bin, first, last, watch.Bin(first), watch.Bin(last))
		}
	}
}

func TestSumOfHighQualities(t *testing.T) {
	for _, n := range []int{0, 7, 8, 255, 256, 257, 1000} {
		if got := watch.Sum(bytes.Repeat([]byte{255}, n)); got != 255*int64(n) {
			t.Errorf("%d qualities of 255 add up to %d", n, got)
		}
	}
}

func TestSampleHasALongCigar(t *testing.T) {
	records := theSample().records
	if n := len(records[len(records)-1].Cigar); n <= math.MaxUint16 {
		t.Errorf("the longest CIGAR has %d operations", n)
	}
}

// Shards may come from other programs, and merge checks neither their CIGARs nor their tags.
func TestRecordsThatContradictThemselves(t *testing.T) {
	s := theSample()
	var records []*record
	for _, text := range []string{"*", "900M", "4M", "10S", "5000D10M", "100000000H10M", "3M9I"} {
		for _, md := range []string{"", "99999999999999999999A", "ACGTACGTACGTACGT", "^"} {
			for _, bases := range []string{"", "ACGTACGTAC"} {
				ops, err := cigar.Parse(text)
				must(t, err)
				f := bam.Fields{Name: []byte("r"), Contig: 3, Pos: 4995, Cigar: ops, ReadLen: len(bases), MapQ: 60, Flags: sam.Reverse}
				encoded := bam.AppendIntTag(bam.AppendSequence(bam.BeginRecord(nil, &f), []byte(bases), nil), [2]byte{'N', 'M'}, 3)
				encoded = bam.EndRecord(bam.AppendTextTag(encoded, [2]byte{'M', 'D'}, []byte(md)), 0, &f)
				records = append(records, &record{encoded: encoded, template: int64(len(records))})
			}
		}
	}
	counter, err := coverage.New(s.contigs, nil)
	must(t, err)
	defer counter.Close()
	o := methylation.Options{Memory: 8 << 20, Dir: t.TempDir(), Threads: 1}
	o.Outputs[methylation.CHH].Writer = io.Discard
	caller, err := methylation.New(s.genome, s.contigs, o)
	must(t, err)
	defer caller.Close()
	for _, newWatcher := range []func() watch.Watcher{
		counter.NewWatcher, new(qc.Counter).NewWatcher, func() watch.Watcher { return caller.NewWatcher(t.Context()) },
	} {
		show(t, records, 1, newWatcher)
	}
	must(t, caller.Write(t.Context(), func(float64) {}))
	if covered := counter.Table(1).AtLeast[0]; covered != 5 {
		t.Errorf("%d bases are covered, but the contig has only 5 from there on", covered)
	}
}
