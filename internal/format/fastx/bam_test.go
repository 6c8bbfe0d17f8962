package fastx

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/biogo/hts/bam"
	"github.com/biogo/hts/bgzf"
	"github.com/biogo/hts/sam"
)

const bamHeader = "@HD\tVN:1.6\n@RG\tID:g\tDT:2020-01-02T03:04:05+0000\tSM:s\n@CO\ta note\n"

// asBAM encodes records given as name, flags, bases, qualities and tags, with
// spaces between them.
func asBAM(t testing.TB, records ...string) string {
	text := bytes.NewBufferString(bamHeader)
	for _, record := range records {
		f := strings.Fields(record)
		text.WriteString(strings.Join(slices.Concat(f[:2], strings.Fields("* 0 0 * * 0 0"), f[2:]), "\t") + "\n")
	}
	r, err := sam.NewReader(text)
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	w, err := bam.NewWriter(&out, r.Header(), 1)
	for i := 0; i < len(records) && err == nil; i++ {
		var record *sam.Record
		if record, err = r.Read(); err == nil {
			err = w.Write(record)
		}
	}
	if err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return out.String()
}

// edited returns BAM whose content has been changed, with valid checksums.
func edited(t *testing.T, stored string, edit func([]byte) []byte) string {
	r, err := gzip.NewReader(strings.NewReader(stored))
	if err != nil {
		t.Fatal(err)
	}
	content, readErr := io.ReadAll(r)
	var out strings.Builder
	w := bgzf.NewWriter(&out, 1)
	_, err = w.Write(edit(content))
	if err := errors.Join(readErr, err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestBAMReads(t *testing.T) {
	const tags = "RG:Z:g XC:A:c XI:i:-70000 XU:i:200 XF:f:0.25 XB:B:s,-1,300"
	stored := asBAM(t,
		"single 4 ACGTN !#5I~ "+tags,
		"pair 77 AAC III RG:Z:g", "pair 141 GGT 555 RG:Z:g",
		"aligned 147 AACR 1234 NM:i:1 RX:Z:AC MD:Z:4 ZT:i:1 XB:Z:a,+1,4M,0,4,0;", "aligned 2145 AC II", "aligned 355 AC II", "aligned 99 TTG 123 XB:Z:ACGT",
		"barcodes 4 ACG III XB:Z:AC;GT;", "bare 4 ACG *", "empty 4 * *")
	for _, size := range []int{2, 4, 100} {
		shrink(t, 16, size)
		read(t, Options{Interleaved: true, Qualities: Phred64}, stored).expect(t, "BAM",
			"single|"+strings.ReplaceAll(tags, " ", "\t")+"|ACGTN|!#5I~",
			"pair first|RG:Z:g|AAC|III", "pair second|RG:Z:g|GGT|555",
			"aligned first|XB:Z:ACGT|TTG|123", "aligned second|RX:Z:AC|YGTT|4321",
			"barcodes|XB:Z:AC;GT;|ACG|III", "bare||ACG|", "empty|||")
	}
}

func TestBAMHeaderLinesAreKeptAsWritten(t *testing.T) {
	stored := edited(t, asBAM(t), func(content []byte) []byte {
		start := bytes.Index(content, []byte("DT:"))
		copy(content[start:], "DT:2020-01-02T03:04:05-0500")
		return content
	})
	want := []string{"@RG\tID:g\tDT:2020-01-02T03:04:05-0500\tSM:s", "@CO\ta note"}
	if got := read(t, Options{}, stored); !slices.Equal(got.header, want) {
		t.Errorf("got %q, %v", got.header, got.err)
	}
}

func TestBadBAMIsNamed(t *testing.T) {
	const apart = `in1: record 4: read "b" is not next to its mate, which came earlier; group mates with samtools collate`
	replaced := func(old, with string) string {
		return edited(t, asBAM(t, "abc 4 A I XZ:Z:xyz"), func(b []byte) []byte { return bytes.Replace(b, []byte(old), []byte(with), 1) })
	}
	for stored, want := range map[string]string{
		asBAM(t, "b 77 A I", "c 77 A I", "a 4 A I", "b 141 A I"):     apart,
		asBAM(t, "a 4 A I", "b/2 141 A I", "c 77 A I", "b/1 77 A I"): apart,
		asBAM(t, "a 256 A I", "b 4 A= II"):                           `in1: record 2: read "b" has at base 2 "="`,
		replaced("abc", "a c"):                                       "has a name that SAM does not allow",
		replaced("XZZxyz\x00", "XZAxXIi"):                            "in1: record 1: the BAM data is corrupt",
	} {
		read(t, Options{}, stored).expectError(t, want)
	}
	read(t, Options{}, asBAM(t), "").expectError(t, "in1: is BAM, which holds both mates")
}

func TestReadsWhoseMatesAreMissingAreSingle(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 9))
	for range 100 {
		shrink(t, 1+random.IntN(100), 2+2*random.IntN(3))
		var records, want, warnings []string
		orphans := 0
		for i := range random.IntN(12) {
			name := fmt.Sprint("r", i)
			first, second := name+" 77 A I", name+" 141 C I"
			switch kind := random.IntN(4); kind {
			case 0, 1:
				records, want = append(records, []string{first, second}[kind], name+" 2113 A I"), append(want, name+"||"+"AC"[kind:kind+1]+"|I")
				orphans++
				continue
			case 2:
				first, second = second, first
			}
			records, want = append(records, first, name+" 329 A I", second), append(want, name+" first||A|I", name+" second||C|I")
		}
		got := read(t, Options{}, asBAM(t, append(records, "last 4 G I")...))
		got.expect(t, strings.Join(records, ", "), append(want, "last||G|I")...)
		if orphans > 0 {
			warnings = []string{fmt.Sprint("in1: paired reads whose mate is missing were taken as single reads: ", orphans)}
		}
		if !slices.Equal(got.warnings, warnings) {
			t.Errorf("%q: got the warnings %q", records, got.warnings)
		}
	}
}

// withEnd returns BAM of one record, with a name of four bytes, a quality and raw tags.
func withEnd(t *testing.T, name, quality, tags string) string {
	const placeholder = "XZZ\x00"
	padding := strings.Repeat("x", len(tags)-len(placeholder))
	return edited(t, asBAM(t, "abcd 4 A I XZ:Z:"+padding), func(b []byte) []byte {
		b = bytes.Replace(b, []byte("abcd"), []byte(name), 1)
		return append(b[:len(b)-len(tags)-1], quality+tags...)
	})
}

func TestOddTagCostsNoOther(t *testing.T) {
	const nan, infinity = "\x00\x00\xc0\x7f", "\x00\x00\x80\x7f"
	for odd, want := range map[string]string{
		"def" + nan:                           "",
		"deBf\x01\x00\x00\x00" + infinity:     "",
		"XOA ":                                "",
		"XOA\x00":                             "",
		"1aZx\x00":                            "",
		"RGZagain\x00":                        "",
		"XOHABC\x00":                          "",
		"XOHab\x00":                           "XO:H:AB\t",
		"XOZa\tb\nc\xc3\xa9\x00":              `XO:Z:a b\x0ac\xc3\xa9` + "\t",
		"XOd\x00\x00\x00\x00\x00\x00\xf8\x3f": "XO:f:1.5\t",
	} {
		got := read(t, Options{}, withEnd(t, "abcd", "\x28", "RGZg\x00"+odd+"RXZAC\x00"))
		got.expect(t, odd, "abcd|RG:Z:g\t"+want+"RX:Z:AC|A|I")
		fate := map[bool]string{true: "dropped", false: "mended"}[want == ""]
		if end := fmt.Sprintf("is; tags %s: 1; the first such tag is %q", fate, odd[:2]); len(got.warnings) != 1 || !strings.HasSuffix(got.warnings[0], end) {
			t.Errorf("%q: got the warnings %q", odd, got.warnings)
		}
	}
}

func TestPaddedNameAndHighQualityAreMended(t *testing.T) {
	got := read(t, Options{}, withEnd(t, "ab\x00\x00", "\x5e", "RGZg\x00"))
	if got.expect(t, "BAM", "ab|RG:Z:g|A|~"); !strings.Contains(fmt.Sprint(got.warnings), "lowered to 93: 1") {
		t.Errorf("got the warnings %q", got.warnings)
	}
}

func TestUntidyHeaderLinesAreMended(t *testing.T) {
	// A bar stands for a tab.
	for given, want := range map[string]string{
		"@PG|ID:bwa|CL:bwa mem -R @RG|ID:a|SM:s ref.fa|PP:x": `@PG|ID:bwa|CL:bwa mem -R @RG\tID:a\tSM:s ref.fa|PP:x`,
		"@PG|ID:p|CL:cut -d|-f 1":                            `@PG|ID:p|CL:cut -d\t-f 1`,
		"@PG|ID:p|VN:1\n@PG|ID:p|VN:2":                       "@PG|ID:p|VN:1\n@PG|ID:p.1|VN:2",
		"@RG|ID:a|SM:s\n@RG|ID:a|SM:s":                       "@RG|ID:a|SM:s",
		"@RG|ID:a|SM:s\n@RG|ID:a|SM:t":                       "@RG|ID:a|SM:s\n@CO|@RG|ID:a|SM:t",
		"@RG|ID:a||LB:|SM:s|SM:t|":                           "@RG|ID:a|SM:s",
		"@RG|ID:a|DS:two|words":                              "@RG|ID:a|DS:two words",
		"@RG|ID:\u00e9|DS:\u00e9 \xe9\x07":                   `@RG|ID:\xc3\xa9|DS:` + "\u00e9" + ` \xe9\x07`,
		"@RG|SM:s":                                           "@CO|@RG|SM:s",
		"@CO a note":                                         "@CO|a note",
		"@XY|a:b":                                            "@CO|@XY|a:b",
	} {
		lines, mended := inheritedLines("@HD\tVN:\r\n\n@SQ\tSN:\n" + strings.ReplaceAll(given, "|", "\t") + "\r\n")
		if got := strings.ReplaceAll(strings.Join(lines, "\n"), "\t", "|"); got != want || mended != 1 {
			t.Errorf("%q: mended %d lines\n got %q\nwant %q", given, mended, got, want)
		}
	}
}

func TestDamagedBAMNeverLosesReads(t *testing.T) {
	shrink(t, 16, 4)
	stored := asBAM(t, "a 77 AC II RG:Z:g", "a 141 GT II RG:Z:g", "b 4 A I")
	want := read(t, Options{}, stored).reads
	for n := 1; n < len(stored); n++ {
		read(t, Options{}, stored[:n]).expectError(t, "in1: ")
		drain(t, Options{}, io.MultiReader(strings.NewReader(stored[:n]), iotest.ErrReader(errors.New("bad disk")))).expectError(t, "in1: bad disk")
		flipped := []byte(stored)
		flipped[n] ^= 0x10
		if got := read(t, Options{}, string(flipped)); got.err == nil {
			got.expect(t, "a flipped bit", want...)
		}
	}
	const lastRecordLen = 40
	for cut := 1; cut < lastRecordLen; cut++ { // as when a writer dies and another program closes the file
		read(t, Options{}, edited(t, stored, func(b []byte) []byte { return b[:len(b)-cut] })).expectError(t, "in1: record 3: the BAM data is corrupt")
	}
}

func TestFaultInALaterBAMBlockIsPlaced(t *testing.T) {
	records := slices.Repeat([]string{"a 4 ACGT IIII"}, 10_000)
	stored := asBAM(t, records...)
	const endBlockLen, checksumFromEnd = 28, 8
	damaged := []byte(stored)
	damaged[len(stored)-endBlockLen-checksumFromEnd]++
	read(t, Options{}, string(damaged)).expectError(t, "in1: record 8899: the BAM data is corrupt (gzip: invalid checksum); get a fresh copy")
	for _, cut := range []int{1, endBlockLen, endBlockLen + 1} {
		read(t, Options{}, stored[:len(stored)-cut]).expectError(t, "in1: the BGZF data is cut short: its end block is missing")
	}
}

func TestOrdinaryGzipCannotEndBAM(t *testing.T) {
	stored := bytes.NewBufferString(asBAM(t, "a 4 A I"))
	if err := gzip.NewWriter(stored).Close(); err != nil {
		t.Fatal(err)
	}
	read(t, Options{}, stored.String()).expectError(t, "in1: record 2: the BAM data is corrupt")
}

func TestMalformedBAMTagsAreRefused(t *testing.T) {
	const room = "XZZ0123456789\x00"
	stored := asBAM(t, "a 4 A I XZ:Z:0123456789")
	for _, tag := range []string{
		"XBBZ\x08\x00\x00\x00XZZa\x00\x00", // an array of strings
		"XBB?\x02\x00\x00\x00XZZab\x00",    // of an unknown type
		"XBBi\xff\xff\xff\xffXZZab\x00",    // longer than the record
		"XZZ012345\x00XBBc",                // without a length
		"XZZ01234567\x00XI",                // without a type
		"XZZ0123456789a",                   // without an end
	} {
		bad := edited(t, stored, func(b []byte) []byte { return bytes.Replace(b, []byte(room), []byte(tag), 1) })
		read(t, Options{}, bad).expectError(t, "in1: record 1: the BAM data is corrupt (a tag is malformed)")
	}
}

func TestHugeBAMRecordIsRefusedUnread(t *testing.T) {
	stored := edited(t, asBAM(t), func(b []byte) []byte { return append(b, 0xff, 0xff, 0xff, 0x7f) })
	read(t, Options{}, stored).expectError(t, "in1: record 1: the record is over the limit")
}
