package seqio

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/biogo/hts/bam"
	"github.com/biogo/hts/bgzf"
	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/cigar"
	ownbam "github.com/strmap/strmap/internal/format/bam"
)

var twoContigs = []Contig{{Name: "ref", Len: 1 << 29, Description: "the\tfirst"}, {Name: "other", Len: math.MaxInt32}}

func mustHeader(tb testing.TB, contigs []Contig, lines ...string) *Header {
	tb.Helper()
	header, err := NewHeader(contigs, lines...)
	if err != nil {
		tb.Fatal(err)
	}
	return header
}

func mustCigar(tb testing.TB, text string) cigar.Cigar {
	tb.Helper()
	c, err := cigar.Parse(text)
	if err != nil {
		tb.Fatal(err)
	}
	return c
}

// The lines are from the example in section 1.1 of the SAM specification.
func TestAppendSAMWritesTheSpecificationsExample(t *testing.T) {
	r003 := &Read{Name: []byte("r003"), Bases: []byte("GCCTAAGCTAA")}
	for want, record := range map[string]Record{
		"r001 99 ref 7 30 8M2I4M1D3M = 37 39 TTAGATAAAGGATACTG *": {
			Read:  &Read{Name: []byte("r001"), Bases: []byte("TTAGATAAAGGATACTG")},
			Flags: 99, Pos: 6, MapQ: 30, Cigar: mustCigar(t, "8M2I4M1D3M"), MatePos: 36, TemplateLen: 39,
		},
		"r003 0 ref 9 30 5S6M * 0 0 GCCTAAGCTAA * SA:Z:ref,29,-,6H5M,17,0;": {
			Read: r003, Pos: 8, MapQ: 30, Cigar: mustCigar(t, "5S6M"), MateContig: NoContig, MatePos: -1,
			Tags: []Tag{TextTag("SA", []byte("ref,29,-,6H5M,17,0;"))},
		},
		"r003 2064 ref 29 17 6H5M * 0 0 TAGGC *": {
			Read: r003, Flags: Reverse | Supplementary, Pos: 28, MapQ: 17, Cigar: mustCigar(t, "6H5M"),
			MateContig: NoContig, MatePos: -1,
		},
		"r001 147 ref 37 30 9M = 7 -39 CAGCGGCAT * NM:i:1": {
			Read:  &Read{Name: []byte("r001"), Bases: []byte("ATGCCGCTG")},
			Flags: 147, Pos: 36, MapQ: 30, Cigar: mustCigar(t, "9M"), MatePos: 6, TemplateLen: -39,
			Tags: []Tag{IntTag("NM", 1)},
		},
	} {
		e := Encoder{Header: mustHeader(t, twoContigs)}
		if got := string(e.AppendSAM(nil, &record)); got != strings.ReplaceAll(want, " ", "\t")+"\n" {
			t.Errorf("got  %swant %s", got, want)
		}
	}
}

func TestFloatTagsReadTheSameInSAMAndBAM(t *testing.T) {
	record := Record{
		Read: &Read{Name: []byte("r")}, Flags: Unmapped, Contig: NoContig, Pos: -1, MateContig: NoContig, MatePos: -1,
		Tags: []Tag{FloatTag("de", 0.0123), FloatTag("zz", 0), IntTag("NM", 3)},
	}
	const want = "r\t4\t*\t0\t0\t*\t*\t0\t0\t*\t*\tde:f:0.0123\tzz:f:0\tNM:i:3\n"
	e := Encoder{Header: mustHeader(t, twoContigs)}
	if got := string(e.AppendSAM(nil, &record)); got != want {
		t.Errorf("SAM is %q", got)
	}
	if got := string(ownbam.Record(e.AppendBAM(nil, &record)).AppendSAM(nil, nil)); got != want {
		t.Errorf("BAM is %q", got)
	}
}

func TestAppendIntAgreesWithStrconv(t *testing.T) {
	numbers := []int{math.MinInt, math.MaxInt}
	for n := range 20_000 {
		numbers = append(numbers, n, n*10_001, n*99_991)
	}
	for power := 1; power < 1e12; power *= 10 {
		numbers = append(numbers, power-1, power, power+1)
	}
	for _, n := range numbers {
		for _, n := range []int{n, -n} {
			if got, want := string(appendInt([]byte("x"), n)), "x"+strconv.Itoa(n); got != want {
				t.Fatalf("got %s, want %s", got, want)
			}
		}
	}
}

func slowReverseComplement(bases string) string {
	pairs := strings.NewReplacer("A", "T", "T", "A", "C", "G", "G", "C", "R", "Y", "Y", "R",
		"K", "M", "M", "K", "B", "V", "V", "B", "D", "H", "H", "D")
	return slowReverse(pairs.Replace(bases))
}

func slowReverse(text string) string {
	letters := []byte(text)
	slices.Reverse(letters)
	return string(letters)
}

func TestReverseComplementOfEveryLetterAtEveryPlace(t *testing.T) {
	for _, letter := range []byte("ACGTRYKMSWBDHVN") {
		for i := range 19 {
			bases := []byte("ACGTTGCAGGATCCTAGCA")
			bases[i] = letter
			if got, want := string(appendReverseComplement(nil, bases)), slowReverseComplement(string(bases)); got != want {
				t.Fatalf("%s: got %s, want %s", bases, got, want)
			}
		}
	}
}

func randomRecord(random *rand.Rand) Record {
	letters := func(n int, alphabet string) []byte {
		text := make([]byte, n)
		for i := range text {
			text[i] = alphabet[random.IntN(len(alphabet))]
		}
		return text
	}
	n := random.IntN(60)
	read := &Read{Name: letters(1+random.IntN(20), "abc:1"), Bases: letters(n, "ACGTACGTACGTACGTNRB"[:4+15*random.IntN(2)])}
	if random.IntN(4) > 0 {
		read.Qualities = letters(n, "!#5I~")
	}
	r := Record{Read: read, Flags: Unmapped, Contig: NoContig, Pos: -1, MateContig: NoContig, MatePos: -1}
	if n < 10 {
		return r
	}
	clip := []cigar.Kind{cigar.SoftClip, cigar.HardClip}[random.IntN(2)]
	left, right := 1+random.IntN(4), 1+random.IntN(4)
	r.Cigar = cigar.Cigar{cigar.NewOp(clip, left), cigar.NewOp(cigar.Match, n-left-right), cigar.NewOp(clip, right)}
	r.Flags, r.MapQ = Flags(random.IntN(1<<12))&^Unmapped, uint8(random.IntN(61))
	r.Contig, r.Pos = random.IntN(2), random.IntN(1<<random.IntN(29))
	r.MateContig, r.MatePos, r.TemplateLen = random.IntN(2), random.IntN(1000), random.IntN(2000)-1000
	r.OmitBases = random.IntN(8) == 0
	r.Tags = []Tag{IntTag("AS", int(int32(random.Uint32()))>>random.IntN(32)), TextTag("MD", letters(5, "0123A^"))}
	return r
}

// slowSAM is the obvious way to write a record.
func slowSAM(r *Record) string {
	bases, qualities := string(r.Read.Bases), string(r.Read.Qualities)
	if r.Flags&Reverse != 0 {
		bases, qualities = slowReverseComplement(bases), slowReverse(qualities)
	}
	shown := func(text string) string {
		if text == "" || r.OmitBases {
			return "*"
		}
		if len(r.Cigar) > 0 && r.Cigar[0].Kind() == cigar.HardClip {
			return text[r.Cigar[0].Len() : len(text)-r.Cigar[2].Len()]
		}
		return text
	}
	names := map[int]string{NoContig: "*", 0: "ref", 1: "other"}
	mate := names[r.MateContig]
	if mate != "*" && r.MateContig == r.Contig {
		mate = "="
	}
	fields := []string{fmt.Sprintf("%s\t%d\t%s\t%d\t%d\t%v\t%s\t%d\t%d", r.Read.Name, r.Flags, names[r.Contig], r.Pos+1,
		r.MapQ, r.Cigar, mate, r.MatePos+1, r.TemplateLen), shown(bases), shown(qualities)}
	if len(r.Tags) > 0 {
		fields = append(fields, fmt.Sprintf("AS:i:%d\tMD:Z:%s", r.Tags[0].Int, r.Tags[1].Text))
	}
	return strings.Join(fields, "\t") + "\n"
}

// readBackBAM has biogo/hts read one uncompressed BAM stream.
func readBackBAM(t *testing.T, stream []byte) []*sam.Record {
	t.Helper()
	var file bytes.Buffer
	blocks, err := bgzf.NewWriterLevel(&file, gzip.NoCompression, 1)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := blocks.Write(stream); err != nil {
		t.Fatal(err)
	}
	if err := blocks.Close(); err != nil {
		t.Fatal(err)
	}
	reader, err := bam.NewReader(&file, 1)
	if err != nil {
		t.Fatal(err)
	}
	var records []*sam.Record
	iterator := sam.NewIterator(reader)
	for iterator.Next() {
		records = append(records, iterator.Record())
	}
	if err := iterator.Error(); err != nil {
		t.Fatal(err)
	}
	return records
}

func TestSAMAndBAMAgreeWithTheSlowWriter(t *testing.T) {
	// The @SQ lines are in another order, so BAM must renumber the contigs.
	header := mustHeader(t, twoContigs, "@SQ\tSN:extra\tLN:5", "@SQ\tSN:other\tLN:2147483647", "@SQ\tSN:ref\tLN:536870912")
	e := Encoder{Header: header}
	random := rand.New(rand.NewPCG(1, 2))
	stream := header.AppendBAM(nil)
	var want []string
	for range 2000 {
		record := randomRecord(random)
		line := slowSAM(&record)
		if got := string(e.AppendSAM(nil, &record)); got != line {
			t.Fatalf("SAM:\ngot  %swant %s", got, line)
		}
		stream, want = e.AppendBAM(stream, &record), append(want, line)
	}
	records := readBackBAM(t, stream)
	if len(records) != len(want) {
		t.Fatalf("read back %d records of %d", len(records), len(want))
	}
	for i, record := range records {
		if got, err := record.MarshalSAM(sam.FlagDecimal); err != nil || string(got)+"\n" != want[i] {
			t.Fatalf("BAM: %v\ngot  %s\nwant %s", err, got, want[i])
		}
	}
}

func TestBAMMovesAVeryLongCigarToItsTag(t *testing.T) {
	const pairs = 40_000
	record := Record{Read: &Read{Name: []byte("r"), Bases: bytes.Repeat([]byte("A"), 2*pairs)}, MateContig: NoContig, MatePos: -1}
	record.Cigar = slices.Repeat(mustCigar(t, "1M1I"), pairs)
	e := Encoder{Header: mustHeader(t, twoContigs)}
	got := readBackBAM(t, e.AppendBAM(e.Header.AppendBAM(nil), &record))[0]
	ops, _ := got.AuxFields.Get(sam.NewTag("CG")).Value().([]uint32)
	if got.Cigar.String() != "80000S40000N" || len(ops) != 2*pairs || ops[1] != uint32(record.Cigar[1]) {
		t.Errorf("got CIGAR %.20s, and %d operations in CG", got.Cigar, len(ops))
	}
}

func TestComments(t *testing.T) {
	const allTypes = "XC:A:x\tXI:i:4294967295\tXJ:i:-40000\tXF:f:1.5\tXZ:Z:a b\tXB:B:s,-300,2\tXG:B:f,0.25\tXU:B:C,255"
	for comment, want := range map[string]string{
		"BC:Z:ACGT":                   "BC:Z:ACGT",
		allTypes:                      allTypes,
		"1:N:0:ACGT":                  "CO:Z:1:N:0:ACGT",
		"length=150\tBC:Z:A":          "CO:Z:length=150 BC:Z:A",
		"caf\u00e9\x01":               `CO:Z:caf\xc3\xa9\x01`,
		"BC:Z:A\tBC:Z:C":              "CO:Z:BC:Z:A BC:Z:C",
		"XI:i:4294967296":             "CO:Z:XI:i:4294967296",
		"XI:i:1.5":                    "CO:Z:XI:i:1.5",
		"XF:f:nan":                    "CO:Z:XF:f:nan",
		"XB:B:c,128":                  "CO:Z:XB:B:c,128",
		"XB:B:c1":                     "CO:Z:XB:B:c1",
		"XH:H:ABC":                    "CO:Z:XH:H:ABC",
		"1X:Z:a":                      "CO:Z:1X:Z:a",
		"XS:i:9\tRG:Z:old\tBC:Z:A":    "BC:Z:A",
		"XB:Z:x,+1,5M,0,5,0;\tBC:Z:A": "BC:Z:A",
		"XB:Z:ACGT;TTGA;":             "XB:Z:ACGT;TTGA;",
		"XB:Z:a,b1,c,d,e,f;":          "XB:Z:a,b1,c,d,e,f;",
		"XB:Z:ACGT":                   "XB:Z:ACGT",
		"SA:Z:x,1,+,5M,0,0;\tBC:Z:AC": "BC:Z:AC",
	} {
		e := Encoder{Header: mustHeader(t, twoContigs), ReadGroup: "new", Comments: true, Descriptions: true}
		record := Record{
			Read:  &Read{Name: []byte("r"), Bases: []byte("A"), Comment: []byte(comment)},
			Cigar: mustCigar(t, "1M"), Tags: []Tag{IntTag("XS", 0)}, MateContig: NoContig, MatePos: -1,
		}
		want = "r\t0\tref\t1\t0\t1M\t*\t0\t0\tA\t*\tXS:i:0\tRG:Z:new\tXR:Z:the first\t" + want
		if got := string(e.AppendSAM(nil, &record)); got != want+"\n" {
			t.Errorf("SAM of %q:\ngot  %swant %s", comment, got, want)
		}
		got, err := readBackBAM(t, e.AppendBAM(e.Header.AppendBAM(nil), &record))[0].MarshalSAM(sam.FlagDecimal)
		if err != nil || string(got) != want {
			t.Errorf("BAM of %q: %v\ngot  %s\nwant %s", comment, err, got, want)
		}
	}
}

// FuzzComment checks that any comment leaves the line valid by the specification's patterns.
func FuzzComment(f *testing.F) {
	for _, seed := range []string{"BC:Z:AC\tXI:i:-3", "1:N:0", "XB:B:f,1e3,.5", "XF:f:1.", "XB:B:c", "XH:H:1A", "a\nb\x00", "BC:Z:A\t"} {
		f.Add(seed)
	}
	const float = `[-+]?[0-9]*\.?[0-9]+([eE][-+]?[0-9]+)?`
	valid := regexp.MustCompile(`^(\t[A-Za-z][A-Za-z0-9]:(A:[!-~]|i:[-+]?[0-9]+|f:` + float +
		`|Z:[ !-~]*|H:([0-9A-F][0-9A-F])*|B:[cCsSiIf](,` + float + `)*))*$`)
	e := Encoder{Header: mustHeader(f, nil), Comments: true}
	f.Fuzz(func(t *testing.T, comment string) {
		record := Record{Read: &Read{Comment: []byte(comment)}, Contig: NoContig, MateContig: NoContig}
		if tags := e.appendExtraTags(nil, &record); !valid.Match(tags) {
			t.Errorf("%q gave %q", comment, tags)
		}
		e.AppendBAM(nil, &record)
	})
}

func TestAppendFASTQ(t *testing.T) {
	got := AppendFASTQ(nil, &Read{Name: []byte("a"), Comment: []byte("x y"), Bases: []byte("AC"), Qualities: []byte("#5"), Mate: First})
	got = AppendFASTQ(got, &Read{Name: []byte("a"), Mate: Second})
	got = AppendFASTQ(got, &Read{Name: []byte("b"), Bases: []byte("GT")})
	if want := "@a/1 x y\nAC\n+\n#5\n@a/2\n\n+\n\n@b\nGT\n+\nII\n"; string(got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// typicalPair is two mapped mates of 150 bases, one on each strand.
func typicalPair(tb testing.TB) []Record {
	tb.Helper()
	first := Record{
		Read: &Read{
			Name: []byte("A00123:45:HXXXXDSXX:1:1101:12345:10000"), Comment: []byte("BC:Z:ACGTACGT\tXI:i:7"),
			Bases: bytes.Repeat([]byte("ACGGTCATTG"), 15), Qualities: bytes.Repeat([]byte("F"), 150),
		},
		Cigar: mustCigar(tb, "150M"), Pos: 45_678_901, MatePos: 45_679_150, TemplateLen: 399, Flags: 99, MapQ: 60,
		Tags: []Tag{
			IntTag("NM", 1), TextTag("MD", []byte("100A49")), TextTag("MC", []byte("150M")),
			IntTag("MQ", 60), IntTag("AS", 145), IntTag("XS", 0), IntTag("ZK", 5),
		},
	}
	second := first
	second.Flags, second.TemplateLen = 147, -399
	return []Record{first, second}
}

func TestEncodingDoesNotAllocate(t *testing.T) {
	e := Encoder{Header: mustHeader(t, twoContigs), ReadGroup: "lane1", Comments: true}
	records, buffer := typicalPair(t), make([]byte, 0, 4096)
	if n := testing.AllocsPerRun(10, func() { e.AppendBAM(e.AppendSAM(buffer, &records[1]), &records[1]) }); n > 0 {
		t.Errorf("%v allocations for a record", n)
	}
}

func BenchmarkEncoder(b *testing.B) {
	e := Encoder{Header: mustHeader(b, twoContigs)}
	records, buffer := typicalPair(b), make([]byte, 0, 4096)
	for name, encode := range map[string]func([]byte, *Record) []byte{"SAM": e.AppendSAM, "BAM": e.AppendBAM} {
		b.Run(name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				encode(buffer, &records[i&1])
			}
		})
	}
}
