package finish

// This file makes up mapped reads that meet each other in every way that matters.

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/finish/duplicates"
	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/bamindex"
	"github.com/strmap/strmap/internal/system/parallel"
)

const readLen = 30

var (
	// groups has each read group's library.
	groups  = map[string]string{"a": "one", "b": "one", "c": "two", "d": ""}
	marking = duplicates.Options{OpticalDistance: 100, BarcodeTag: [2]byte{'R', 'X'}}
)

func testHeader(contigLens ...int) Header {
	h := Header("@HD\tVN:1.6\tSO:unsorted\tGO:query\n")
	for i, length := range contigLens {
		h = fmt.Appendf(h, "@SQ\tSN:c%d\tLN:%d\n", i, length)
	}
	for _, id := range []string{"a", "b", "c", "d"} {
		if h = fmt.Appendf(h, "@RG\tID:%s\tSM:s\tPL:ILLUMINA", id); groups[id] != "" {
			h = fmt.Appendf(h, "\tLB:%s", groups[id])
		}
		h = append(h, '\n')
	}
	return h
}

// end is where a read's first base lies.
type end struct {
	contig, pos int
	reverse     bool
}

// A template is what the rules ask about, and the records that show it.
type template struct {
	group      string
	ends       []end    // of its mapped reads
	barcodes   []string // of those
	score      int
	tile, x, y int // all -1 if the name does not say
	records    []bam.Record
}

// makeLibrary returns templates whose ends lie at one of the given positions, on
// one of the first two contigs.
func makeLibrary(n int, positions ...int) []template {
	r := rand.New(rand.NewPCG(uint64(n), 1))
	library := make([]template, n)
	for i := range library {
		t := &library[i]
		t.group, t.tile, t.x, t.y = string("abcd"[r.IntN(4)]), 1101+r.IntN(2), 50*r.IntN(9), r.IntN(300)
		// A read group is one lane, since Picard does not tell lanes apart by name.
		name := fmt.Sprintf([]string{"m%d:1:%d:%d:%d#0", "m%d:7:f:1:%d:%d:%d"}[t.group[0]%2], i, t.tile, t.x, t.y)
		if r.IntN(20) == 0 {
			name, t.tile, t.x, t.y = fmt.Sprintf("m%d:1:2:3:4:5", i), -1, -1, -1
		}
		reads := make([]bam.Fields, 1+min(r.IntN(6), 1))
		for k := range reads {
			reads[k] = bam.Fields{Name: []byte(name), ReadLen: readLen, Contig: -1, Pos: -1, MateContig: -1, MatePos: -1, Flags: sam.Unmapped}
			if r.IntN(10) > 0 {
				e := end{r.IntN(5) / 4, positions[r.IntN(len(positions))], r.IntN(2) == 0}
				t.ends = append(t.ends, e)
				align(r, &reads[k], e)
			}
		}
		if len(reads) == 2 {
			pair(&reads[0], &reads[1])
		}
		barcode := []string{"", "ACGT", "ACGT", "ACGA"}[r.IntN(4)]
		for _, read := range reads {
			if r.IntN(30) == 0 {
				barcode = "TT" // mates need not agree
			}
			t.addRead(r, read, barcode)
		}
	}
	return library
}

// align places a read so that it has an end, with or without clips and gaps.
func align(r *rand.Rand, f *bam.Fields, e end) {
	before, after, gap := r.IntN(3)/2*5, r.IntN(3)/2*4, r.IntN(4)/3*2
	f.Cigar = slices.DeleteFunc(cigar.Cigar{
		cigar.NewOp(cigar.SoftClip, before), cigar.NewOp(cigar.Match, gap*5), cigar.NewOp(cigar.Deletion, gap),
		cigar.NewOp(cigar.Match, readLen-before-after-gap*5), cigar.NewOp(cigar.SoftClip, after),
	}, func(op cigar.Op) bool { return op.Len() == 0 })
	f.Contig, f.Pos, f.Flags, f.MapQ = e.contig, e.pos+before, 0, 60
	if e.reverse {
		f.Pos, f.Flags = e.pos-after-f.Cigar.ReferenceLen()+1, sam.Reverse
	}
}

func pair(first, second *bam.Fields) {
	first.Flags, second.Flags = first.Flags|sam.Paired|sam.Read1, second.Flags|sam.Paired|sam.Read2
	for _, mates := range [][2]*bam.Fields{{first, second}, {second, first}} {
		f, mate := mates[0], mates[1]
		if f.Flags&sam.Unmapped != 0 {
			f.Contig, f.Pos, mate.Flags = mate.Contig, mate.Pos, mate.Flags|sam.MateUnmapped
		}
		if f.Flags&sam.Reverse != 0 {
			mate.Flags |= sam.MateReverse
		}
		mate.MateContig, mate.MatePos = f.Contig, f.Pos
	}
}

func (t *template) addRead(r *rand.Rand, f bam.Fields, barcode string) {
	qualities, mapped := bytes.Repeat([]byte{'!' + 30}, readLen), f.Flags&sam.Unmapped == 0
	low := []int{2, 14, 15, 30}[r.IntN(4)]
	qualities[r.IntN(readLen)] = byte('!' + low)
	if mapped {
		t.barcodes, t.score = append(t.barcodes, barcode), t.score+30*(readLen-1)+low/15*15
	}
	for {
		record := bam.AppendSequence(bam.BeginRecord(nil, &f), bytes.Repeat([]byte("GATTAC"), readLen/6), qualities)
		record = bam.AppendIntTag(bam.AppendTextTag(record, [2]byte{'R', 'G'}, []byte(t.group)), [2]byte{'N', 'M'}, 0)
		if barcode != "" {
			record = bam.AppendTextTag(record, marking.BarcodeTag, []byte(barcode))
		}
		t.records = append(t.records, bam.EndRecord(record, 0, &f))
		if !mapped || r.IntN(8) > 0 {
			return
		}
		f.Flags = f.Flags&^(sam.Secondary|sam.Supplementary) | []sam.Flags{sam.Secondary, sam.Supplementary}[r.IntN(2)]
		f.Pos += 7 * r.IntN(2)
	}
}

// finished is the files that a Finisher has written.
type finished struct {
	bam, index bytes.Buffer
	table      string
	spilled    bool
}

// finishLibrary hands the templates to the intakes in chunks, and writes BAM.
func finishLibrary(t *testing.T, library []template, header Header, o Options) *finished {
	t.Helper()
	if o.Dir = t.TempDir(); o.Sort {
		header = slices.Clone(header).Sorted()
	}
	f, err := New(header, o)
	must(t, err)
	defer f.Close()
	intakes := make([]*Intake, o.Threads)
	for i := range intakes {
		intakes[i] = f.NewIntake()
	}
	const chunk = 100
	must(t, parallel.Try(t.Context(), o.Threads, (len(library)+chunk-1)/chunk, func(thread, i int) error {
		in := intakes[thread]
		in.Begin(int64(2*i*chunk), "")
		for _, template := range library[i*chunk : min((i+1)*chunk, len(library))] {
			for _, record := range template.records {
				if err := in.Add(t.Context(), func(dst []byte) []byte { return append(dst, record...) }); err != nil {
					return err
				}
			}
		}
		return in.Flush(t.Context())
	}))

	out := &finished{spilled: f.Spilled() > 0}
	if o.Duplicates != nil {
		metrics, err := f.FindDuplicates(t.Context(), func(float64) {})
		must(t, err)
		out.table = string(metrics.AppendTable(nil, "a test"))
	}
	format := &BAM{Out: &out.bam, Header: header}
	if contigs, longest := header.CountContigs(); o.Sort {
		format.Index = bamindex.NewWriter(&out.index, bamindex.KindFor(longest), contigs)
	}
	done := 0.0
	must(t, f.Write(t.Context(), format, nil, func(share float64) { done = share }))
	if done != 1 && len(library) > 0 {
		t.Errorf("progress ended at %g", done)
	}
	return out
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}
