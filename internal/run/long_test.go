package run

import (
	"bytes"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/format/output"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/seqio"
)

// repeater gives each read so many unmapped records, all in one call.
type repeater int

func (n repeater) Place(_ position, reads []seqio.Read, emit func([]seqio.Record) error) error {
	record := seqio.Record{Read: &reads[0], Flags: seqio.Unmapped, Contig: seqio.NoContig, MateContig: seqio.NoContig}
	return emit(slices.Repeat([]seqio.Record{record}, int(n)))
}

// writeSizes notes the size of each write.
type writeSizes []int

func (w *writeSizes) Write(p []byte) (int, error) {
	*w = append(*w, len(p))
	return len(p), nil
}

func TestThePartsOfALongReadAreNotAllHeldAtOnce(t *testing.T) {
	const parts, length = 30, 1 << 20
	source, err := openSource(Input{Text: ">r\n" + strings.Repeat("A", length)}, readGroup{}, false)
	if err != nil {
		t.Fatal(err)
	}
	defer source.close()
	header, err := seqio.NewHeader(nil)
	if err != nil {
		t.Fatal(err)
	}
	var sizes writeSizes
	sink := &orderedSink{&sizes, output.Layout{Records: seqio.Encoder{Header: header}}}
	if _, err := flow(t.Context(), []*readSource{source}, []readPlacer{repeater(parts)}, []recordSink{sink}, report.Silent{}); err != nil {
		t.Fatal(err)
	}
	total := 0
	for _, size := range sizes {
		total += size
	}
	if total/length != parts || slices.Max(sizes) > parts*length/2 {
		t.Errorf("the writes have the sizes %v", sizes)
	}
}

func TestACallerGetsEveryFieldOfItsRecords(t *testing.T) {
	read := func(name string) *seqio.Read {
		return &seqio.Read{Name: []byte(name), Comment: []byte("c"), Bases: []byte("AC"), Qualities: []byte("I5"), Mate: seqio.Second}
	}
	first := seqio.Record{
		Read: read("a"), Cigar: cigar.Cigar{cigar.NewOp(cigar.Deletion, 1<<28-1), cigar.NewOp(cigar.Match, 2)},
		Tags:   []seqio.Tag{seqio.IntTag("AS", -7), seqio.FloatTag("de", 0.25), seqio.TextTag("MD", []byte("2"))},
		Contig: 1, Pos: 1<<31 - 2, MateContig: seqio.NoContig, MatePos: -1, TemplateLen: -300, Flags: seqio.Supplementary, MapQ: 255,
	}
	second, third := first, first
	second.OmitBases, second.Tags, third.Read = true, first.Tags[1:], read("b")
	want := []seqio.Record{first, second, third}

	calls := 0
	sink := &callerSink{emit: func(got []seqio.Record) error {
		if calls++; !reflect.DeepEqual(got, want) || got[0].Read != got[1].Read {
			t.Errorf("got %+v", got)
		}
		return nil
	}}
	packed, err := sink.NewIntake().Add(nil, want)
	if _, writeErr := sink.Write(bytes.Repeat(packed, 2)); err != nil || writeErr != nil || calls != 2 {
		t.Errorf("%d calls: %v, %v", calls, err, writeErr)
	}
}
