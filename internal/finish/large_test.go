package finish

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/system/memory"
)

// longTemplate is a read whose first base lies at an end, with some bases clipped there.
// With many gaps, its CIGAR needs the CG tag.
func longTemplate(number int, e end, clipped, gaps int) template {
	ops := slices.Repeat(cigar.Cigar{cigar.NewOp(cigar.Match, 1), cigar.NewOp(cigar.Deletion, 1)}, gaps)
	ops = slices.Concat(cigar.Cigar{cigar.NewOp(cigar.SoftClip, clipped)}, ops, cigar.Cigar{cigar.NewOp(cigar.Match, 1)})
	f := bam.Fields{Name: fmt.Append(nil, "long", number), Cigar: ops, Pos: e.pos + clipped, MateContig: -1, MatePos: -1, ReadLen: clipped + gaps + 1}
	if e.reverse {
		slices.Reverse(ops)
		f.Pos, f.Flags = e.pos-clipped-ops.ReferenceLen()+1, sam.Reverse
	}
	record := bam.AppendSequence(bam.BeginRecord(nil, &f), bytes.Repeat([]byte("A"), f.ReadLen), nil)
	record = bam.EndRecord(bam.AppendTextTag(record, [2]byte{'R', 'G'}, []byte("a")), 0, &f)
	return template{group: "a", ends: []end{e}, barcodes: []string{""}, tile: -1, x: -1, y: -1, records: []bam.Record{record}}
}

func TestRecordsOfAnySizeAreSortedAndMarked(t *testing.T) {
	library := makeLibrary(10_000, steps(100, 29, 1500)...)
	for i, gaps := range []int{40_000, 10, 150_000, 33_000, 35_000, 20} {
		library = slices.Insert(library, 1500*i, longTemplate(i, end{pos: 400_000, reverse: i >= 3}, 1+7*i, gaps))
	}
	want, header := slowlyMarked(library), testHeader(1_000_000, 50_000)
	slices.SortStableFunc(want, byCoordinate)
	roomy := finishLibrary(t, library, header, Options{Sort: true, Duplicates: &marking, Memory: 64 * memory.MB, Threads: 1})
	tight := finishLibrary(t, library, header, Options{Sort: true, Duplicates: &marking, Memory: 2 * memory.MB, Threads: 3})
	if got := readRecords(t, tight.bam.Bytes()); !sameRecords(got, want) {
		t.Errorf("%d records are not the %d that the rules give", len(got), len(want))
	}
	if tight.bam.String() != roomy.bam.String() || tight.index.String() != roomy.index.String() {
		t.Error("the files depend on memory or threads")
	}
}
