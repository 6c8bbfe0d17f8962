package bed

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func read(t *testing.T, text string) (*File, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "t.bed")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(path)
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const plain = "chr2\t100000\t1500000\ntrack\t0\t7\n"
	for name, text := range map[string]string{
		"plain":        plain,
		"gzip":         gzipped(plain),
		"remarks":      "browser position chr2:1-9\ntrack name=\"a 1 2\"\n# chr1\t1\t2\n\n" + plain + "\t\t\ntrack\n\x1a",
		"Windows":      "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"),
		"old Mac":      strings.ReplaceAll(plain, "\n", "\r"),
		"typed":        "  chr2   100000 \t1500000  exon 1\ntrack 0 7",
		"more columns": "chr2\t100000\t1500000\ta, b; c\t0\t+\ntrack\t0\t7\t\t\n",
		"joined":       "chrom\tchromStart\tchromEnd\nchr2\t100000\t1500000\n\ufeffChr\tStart\tStop\ntrack\t0\t7\n",
		"R":            "\"chr\",\"start\",\"end\"\n\"chr2\",1e+05,1.5e+06\n\"track\",0,7\n",
		"pandas":       "chr2\t100000.0\t1500000.0\ntrack\t0.0\t7.0\n",
		"spreadsheet":  "sep=;\nchr2;100,000;1 500 000\n;;\ntrack;0;7\n",
		"quoted":       "chr2,\"100,000\",\"1,500,000\"\n\"track\",\"0\",\"7\"\n",
		"title":        "Our panel, second version\n" + plain,
	} {
		f, err := read(t, text)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		got := ""
		for _, in := range f.Intervals {
			got += fmt.Sprintf("%s\t%d\t%d\n", in.Contig, in.Start, in.End)
		}
		if got != plain || (len(f.Warnings) > 0) != (name == "title") {
			t.Errorf("%s: got %q with the warnings %q", name, got, f.Warnings)
		}
	}
}

func TestContigsMayHoldSeparators(t *testing.T) {
	f, err := read(t, "a,1,2;3;4\t5\t6\n")
	if want := (Interval{"a,1,2;3;4", 5, 6, 1}); err != nil || f.Intervals[0] != want {
		t.Errorf("got %v, %v", f, err)
	}
}

func TestRefusals(t *testing.T) {
	long := gzipped(strings.Repeat("chr1\t1\t2\n", 1000))
	for text, want := range map[string]string{
		"":                             "has no intervals",
		"track name=x\n":               "has no intervals",
		"chr1\n":                       "line 1: BED needs a contig, a start and an end",
		"chr1:1-200\nchr1\t1\t2\n":     "line 1: BED needs",
		"chr1\t1\t2\nchr1\t5\n":        "line 2: BED needs",
		"chr1\t1\t2\nTotal\n":          "line 2: BED needs",
		"chr1\t9\t2\nchr1\t1\t2\n":     "line 1: the end comes before the start",
		"chr1\t-1\t2\nchr1\t1\t2\n":    "line 1: the start must be a whole number",
		"chr1\tca. 1\t2\nchr1\t1\t2\n": "line 1: the start must be a whole number",
		"chr1\tNA\t2\nchr1\t1\t2\n":    "line 1: the start must be a whole number",
		"chr1\t\t2\t3\n":               "line 1: the start must be a whole number",
		"\t1\t2\nchr1\t1\t2\n":         "line 1: ",
		"chr1\t1\t1.500\n":             "line 1: the end must be a whole number",
		"chr1\t1\t1.23E+07\n":          "line 1: the end must be a whole number",
		"chr1\t1\t4294967298\n":        "line 1: the end must be a whole number",
		"chr1,1,000,2,000\n":           "line 1: ",
		"@HD\tVN:1.6\nchr1\t1\t2\n":    "interval list",
		">chr1\nACGT\n":                "sequences",
		"##fileformat=VCFv4.2\n":       "VCF",
		"PK\x03\x04":                   "spreadsheet",
		long[:len(long)-9]:             "cut short",
		strings.Repeat("chr1", 1<<19):  "line 1 is too long",
	} {
		if _, err := read(t, text); err == nil || !strings.Contains(err.Error(), "t.bed: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}
