package fastx

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"

	"github.com/strmap/strmap/internal/format/infile"
)

// An outcome is all that a source gave.
type outcome struct {
	reads    []string // as show gives them
	warnings []string
	header   []string
	err      error
}

func show(r entry) string {
	return fmt.Sprintf("%s%s|%s|%s|%s", r.name, [...]string{"", " first", " second"}[r.mate], r.comment, r.bases, r.qualities)
}

func newSource(o Options, inputs ...io.Reader) (*Source, error) {
	var files []*infile.File
	for i, input := range inputs {
		file, err := infile.New(fmt.Sprint("in", i+1), input)
		if err != nil {
			return nil, errors.Join(err, closeAll(files))
		}
		files = append(files, file)
	}
	return New(files, o)
}

// fedThreads is what drain tells a source.
var fedThreads = 1

// drain reads the inputs to their end. It fails the test if that hangs, leaks a
// goroutine or divides a pair.
func drain(t *testing.T, o Options, inputs ...io.Reader) (got outcome) {
	synctest.Test(t, func(t *testing.T) {
		s, err := newSource(o, inputs...)
		if got.err = err; err != nil {
			return
		}
		s.Feed(fedThreads)
		for c := s.Next(); c != nil && got.err == nil; c = s.Next() {
			var reads []entry
			reads, got.err = c.parse()
			for i, r := range reads {
				if (r.mate == First) != (i+1 < len(reads) && reads[i+1].mate == Second) {
					t.Errorf("%s is parted from its mate", r.name)
				}
				got.reads = append(got.reads, show(r))
			}
			s.Release(c)
		}
		got.warnings, got.header = append(s.Warnings(), s.LateWarnings()...), s.HeaderLines()
		got.err = errors.Join(got.err, s.Close())
	})
	return got
}

func read(t *testing.T, o Options, texts ...string) outcome {
	var inputs []io.Reader
	for _, text := range texts {
		inputs = append(inputs, strings.NewReader(text))
	}
	return drain(t, o, inputs...)
}

// shrink makes blocks and chunks small, so that short inputs cross their ends.
func shrink(t *testing.T, blockBytes, readsInChunk int) {
	oldBlock, oldChunk := blockLen, chunkReads
	t.Cleanup(func() { blockLen, chunkReads = oldBlock, oldChunk })
	blockLen, chunkReads = blockBytes, readsInChunk
}

func (o outcome) expect(t *testing.T, about string, reads ...string) {
	t.Helper()
	if o.err != nil || !slices.Equal(o.reads, reads) {
		t.Errorf("%.200q:\n got %.200q, %v\nwant %.200q", about, o.reads, o.err, reads)
	}
}

func (o outcome) expectError(t *testing.T, message string) {
	t.Helper()
	if !strings.Contains(fmt.Sprint(o.err), message) {
		t.Errorf("\n got %v\nwant %s", o.err, message)
	}
}

func TestLayoutsGiveTheSameReads(t *testing.T) {
	const clean = "@a x y\nACGTNACGTA\n+\n@+IIIIIII5\n@b\nTTGA\n+\n+@#~\n"
	layouts := []string{
		clean,
		strings.ReplaceAll(clean, "\n", "\r\n"),
		strings.ReplaceAll(clean, "\n", "\r\r\n"),
		strings.ReplaceAll(clean, "\n", "\r"),
		strings.ReplaceAll(clean, "\n", " \t\n"),
		strings.TrimSuffix(clean, "\n"),
		"\n" + strings.ReplaceAll(clean, "\n", "\n\n"),
		infile.ByteOrderMark + strings.Replace(clean, "@b", infile.ByteOrderMark+"@b", 1),
		"@a x y\nACGT\nNACG\nTA\n+\n@\n+IIIIIII\n5\n@b\nTTGA\n+\n+\n@#\n~\n",
		"@a x y\nACGTNACGTA\n+a x y\n@+IIIIIII5\n@b\nTTGA\n+b\n+@#~\n",
		"@a/1\tx y\nacgu.ACGUa\n+\n@+IIIIIII5\n@ b\nuUga\n+\n+@#~\n",
	}
	for _, size := range []int{1, 2, 7, 31, 1000} {
		shrink(t, size, 2)
		for _, text := range layouts {
			read(t, Options{}, text).expect(t, text, "a|x y|ACGTNACGTA|@+IIIIIII5", "b||TTGA|+@#~")
		}
	}
}

func TestFASTAReads(t *testing.T) {
	const text = ";note\n>a x\nAC\r\n;note\n\ngu \n>empty\n" + infile.ByteOrderMark + ">c\nRYN"
	for size := 1; size < len(text); size++ {
		shrink(t, size, 2)
		read(t, Options{}, text).expect(t, text, "a|x|ACGT|", "empty|||", "c||RYN|")
	}
}

func TestMalformedReadsAreNamed(t *testing.T) {
	const good = "@a\nAC\n+\nII\n\n@b\nA\nC\n+\nII\n@c\nAC\n+\nII\n"
	shrink(t, 16, 2)
	for bad, want := range map[string]string{
		"@d":                             `read "d" is cut short before its qualities`,
		"@d\nACGT\n":                     `read "d" is cut short before its qualities`,
		"@d\nACGT\n+\nII":                `read "d" is cut short: it has 4 bases but 2 qualities`,
		"@d\nACGT\n+\nIII\n" + good:      `read "d" has 4 bases but 3 qualities`,
		"@d\nACGT\n+\nIIIII\n":           `read "d" has 4 bases but 5 qualities`,
		"@d\nACGT\n" + good:              `read "d" has no '+' line`,
		"@d\nACGT\n+e\nIIII\n":           `read "d" has another name after its '+': "e"`,
		"@d\nAC-T\n+\nIIII\n@":           `read "d" has at base 3 the gap character "-"`,
		"@d\nAC T\n+\nIIII\n":            `read "d" has at base 3 " "`,
		"@d\nMEEP\n+\nIIII\n":            `read "d" has at base 2 "E", which is not a nucleotide; this seems to be protein`,
		"@d\nT012\n+\nIIII\n":            `read "d" has at base 2 the digit "0"`,
		"@d\nACGTACGTA\n+\nIIIIIIII\x7f": `read "d" has the quality "\x7f" at base 9`,
		"@\nACGT\n+\nIIII\n":             `read "" has no name`,
		"@d@e\nA\n+\nI\n":                `read "d@e" has "@" in its name`,
		"@caf\u00e9\nA\n+\nI\n":          `read "café" has "\xc3" in its name`,
		"@d x\rA\r+\rI\r@e\nA\n+\nI\n":   `read "d" has a carriage return inside its header`,
		">d\nACGT\n":                     `expected a header that starts with '@', but found ">d"`,
	} {
		read(t, Options{}, good+bad).expectError(t, "in1: record 4, line 15: "+want)
	}
	read(t, Options{}, "\nname,bases\n").expectError(t, "in1: record 1, line 2: neither FASTQ nor FASTA")
}

// However many qualities are missing, the lines of the next records may be drawn in.
func TestTooFewQualitiesAreCounted(t *testing.T) {
	const bases = 60
	shrink(t, 16, 2)
	for _, next := range []string{fastq("ACGTACGTAC", "next", "last"), fastq(strings.Repeat("C", bases), "next"), "@next\nAC\nGT\n+\nII\nII\n"} {
		for n := range bases {
			for _, quality := range []string{"I", "@"} {
				got := read(t, Options{}, fastq("A", "a")+"@b\n"+strings.Repeat("A", bases)+"\n+\n"+strings.Repeat(quality, n)+"\n"+next)
				// Whole records in the place of the missing qualities make a valid file.
				if rest := strings.ReplaceAll(next, "\n", "") + "@"; bases-n < len(rest) && rest[bases-n] == '@' {
					continue
				}
				got.expectError(t, fmt.Sprintf(`record 2, line 5: read "b" has %d bases but %d qualities`, bases, n))
			}
		}
	}
}

func TestEmptyInputGivesAWarning(t *testing.T) {
	for _, texts := range [][]string{{""}, {"\n \r\n"}, {"", ""}} {
		got := read(t, Options{}, texts...)
		if got.expect(t, "empty"); len(got.warnings) != 1 || !strings.Contains(got.warnings[0], "in1: has no reads") {
			t.Errorf("%q: got the warnings %q", texts, got.warnings)
		}
	}
}

func TestQualityEncodings(t *testing.T) {
	for _, c := range []struct {
		encoding    Encoding
		given, want string
		warns       bool
	}{
		{Phred64, "@BJh", "!#+I", false},
		{Solexa, ";@Jh", `"$+I`, false},
		{Phred33, "@BJh", "@BJh", true},
		{Phred33, ";@Jh", ";@Jh", true},
		{Phred33, "#BJh", "#BJh", false},
		{Phred33, "FFIK", "FFIK", false},
		{Phred33, "~~~~", "~~~~", false},
	} {
		got := read(t, Options{Qualities: c.encoding}, "@a\nACGT\n+\n"+c.given)
		got.expect(t, c.given, "a||ACGT|"+c.want)
		if strings.Contains(fmt.Sprint(got.warnings), "--phred64") != c.warns {
			t.Errorf("%s: got the warnings %q", c.given, got.warnings)
		}
	}
	read(t, Options{Qualities: Phred64}, "@a\nAC\n+\nh5").expectError(t, "'5' at base 2, which is below the range")
}

func TestLimits(t *testing.T) {
	name, bases := strings.Repeat("n", maxNameLen), strings.Repeat("A", MaxShortLen)
	long := "@" + name + "/1\n" + bases + "\n+\n" + bases + "\n"
	want := name + "||" + bases + "|" + bases
	read(t, Options{}, strings.Repeat(long, 7)).expect(t, "at the limits", slices.Repeat([]string{want}, 7)...)
	read(t, Options{}, long+"@n"+name+"\nA\n+\nI\n").expectError(t, "has a name of 255 bytes")
	const longMate = `read "a" is one of a pair, and longer than the limit of 100000 bases`
	read(t, Options{}, ">a\n"+bases, ">a\nC").expect(t, "the longest mate", "a first||"+bases+"|", "a second||C|")
	read(t, Options{}, ">a\nC", ">a\nA"+bases).expectError(t, "in2: record 1, line 1: "+longMate)
	read(t, Options{Interleaved: true}, ">a\nA"+bases+"\n>a\nC").expectError(t, longMate)
	read(t, Options{}, asBAM(t, "a 77 A"+bases+" *", "a 141 C *")).expectError(t, longMate)
}

// endless repeats its text for ever.
type endless struct {
	text  string
	given int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.given%len(e.text):])
	e.given += n
	return n, nil
}

func TestEndlessRecordsAreRefusedEarly(t *testing.T) {
	limitRecords(t, 14<<20)
	for _, c := range []struct{ start, repeated, want string }{
		{"@", "n", "the line is over the limit"},
		{"@a\n", "A", "longer than the limit"},
		{">a\n", "ACGTACGTACGTACGT\n", "longer than the limit"},
		{"@a\nA\n+\n", "I", "the record is over the limit"},
		{"@a\nA\n+", " ", "the record is over the limit"},
	} {
		rest := &endless{text: strings.Repeat(c.repeated, 4096)}
		drain(t, Options{}, io.MultiReader(strings.NewReader(c.start), rest)).expectError(t, c.want)
		if most := maxRecordText + (blocksAhead+4)*blockLen; rest.given > most {
			t.Errorf("%q: %d bytes were read", c.start, rest.given)
		}
	}
}

func TestReadErrorAtEachByte(t *testing.T) {
	// The padding takes the fault past what is read to identify a file.
	padding := strings.Repeat(strings.Repeat(" ", 1023)+"\n", 64)
	shrink(t, len(padding)+10, 2)
	for _, text := range []string{fastq("A", "a", "b", "c"), ">a\nA\n>b\nA\nC\n>c\nA\n"} {
		for n := range len(text) + 1 {
			failing := func() io.Reader {
				return io.MultiReader(strings.NewReader(padding+text[:n]), iotest.ErrReader(errors.New("bad disk")))
			}
			drain(t, Options{}, failing()).expectError(t, "in1: bad disk")
			drain(t, Options{}, strings.NewReader(fastq("C", "a", "b", "c")), failing()).expectError(t, "in2: bad disk")
		}
	}
}

func TestOpenRefusesOneFileTwice(t *testing.T) {
	path := filepath.Join(t.TempDir(), "reads.fq")
	if err := errors.Join(os.WriteFile(path, []byte(fastq("A", "a")), 0o600), os.Symlink(path, path+".link")); err != nil {
		t.Fatal(err)
	}
	for _, paths := range [][]string{{path, path}, {path, path + ".link"}, {"-", "-"}} {
		if _, err := Open(paths, Options{}); !strings.Contains(fmt.Sprint(err), "the same file is given twice") {
			t.Errorf("%q: got %v", paths, err)
		}
	}
}
