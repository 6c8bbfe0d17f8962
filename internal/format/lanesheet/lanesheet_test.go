package lanesheet

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var testdata = must(filepath.Abs("testdata"))

func fixture(name string) string { return string(must(os.ReadFile(filepath.Join(testdata, name)))) }

func write(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// among moves to a new folder that holds the files of the sample sheets, and others.
func among(t *testing.T, others ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for _, name := range append(others, "liver_L1_1.fq", "liver_L1_2.fq", "liver_L2_1.fq", "liver_L2_2.fq", "blood, day 2.fq") {
		write(t, name, "")
	}
}

func mustRead(t *testing.T, path, sample string) *Sheet {
	t.Helper()
	sheet, err := Read(path, sample)
	if err != nil {
		t.Fatal(err)
	}
	return sheet
}

func expectError(t *testing.T, path, sample, want string) {
	t.Helper()
	if _, err := Read(path, sample); err == nil || !strings.HasPrefix(err.Error(), path+": ") || !strings.Contains(err.Error(), want) {
		t.Errorf("%s: got the error %v, want %q", filepath.Base(path), err, want)
	}
}

func TestEveryFormGivesTheSameLanes(t *testing.T) {
	among(t)
	for _, entry := range must(os.ReadDir(filepath.Join(testdata, "same"))) {
		t.Run(entry.Name(), func(t *testing.T) {
			var got strings.Builder
			for _, sample := range []string{"liver", "Zoë"} {
				sheet := mustRead(t, filepath.Join(testdata, "same", entry.Name()), sample)
				for _, lane := range sheet.Lanes {
					fmt.Fprintf(&got, "%s\t%s\t%s%s\n", sample, lane.Paths[0], strings.Join(lane.Paths[1:], ""), strings.TrimPrefix(lane.ReadGroup, "@RG"))
				}
				if guessed := strings.Contains(entry.Name(), "1252"); guessed != (len(sheet.Warnings) > 0) {
					t.Errorf("the warnings are %q", sheet.Warnings)
				}
			}
			if want := fixture("lanes.tsv"); got.String() != want {
				t.Errorf("got\n%swant\n%s", &got, want)
			}
		})
	}
}

func TestSpellingsAreThoseListed(t *testing.T) {
	listed := map[string]column{}
	for line := range strings.Lines(fixture("columns.tsv")) {
		name, meaning, _ := strings.Cut(strings.TrimSpace(line), "\t")
		listed[plainName(name)] = column(meaning)
	}
	if !maps.Equal(listed, spellings) {
		t.Errorf("columns.tsv has %v, but the reader takes %v", listed, spellings)
	}
}

func TestReadGroups(t *testing.T) {
	among(t, "a", "b", "c")
	for text, want := range map[string][]string{
		fixture("fastq_list.csv"): {
			"ID:ACGTACGT.TTGCAAGC.1 SM:liver LB:UnknownLibrary PL:ILLUMINA",
			"ID:ACGTACGT.TTGCAAGC.2 SM:liver LB:UnknownLibrary PL:ILLUMINA",
		},
		"RGID,RGSM,RGPL,RGPU,Read1File\nx,s,DNBSEQ,u,a": {"ID:x SM:s LB:s PL:DNBSEQ PU:u"},
		"sample,lane,reads\n\u00e9,01,a\ne\u0301,2.0,b": {"ID:_.1 SM:\u00e9 LB:\u00e9", "ID:_.2 SM:\u00e9 LB:\u00e9"},
		"sample,reads\ns,a\ns,b":                        {"ID:s SM:s LB:s", "ID:s.2 SM:s LB:s"},
		"sample,lane,library,reads\ns,1,p,a\ns,1,q,b":   {"ID:s.1 SM:s LB:p", "ID:s.1.2 SM:s LB:q"},
		"RGID,sample,reads\n,s,a\ns,s,b\ns,s,c":         {"ID:s.2 SM:s LB:s", "ID:s SM:s LB:s", "ID:s SM:s LB:s"},
		"sample,reads\n" + `s\tLB:x,a`:                  {`ID:s\tLB:x SM:s\tLB:x LB:s\tLB:x`},
	} {
		var got []string
		for _, lane := range mustRead(t, write(t, "sheet.csv", text), "").Lanes {
			got = append(got, strings.ReplaceAll(strings.TrimPrefix(lane.ReadGroup, "@RG\t"), "\t", " "))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	among(t)
	causes := map[string]string{
		"column-twice.csv":          `line 1: the columns "fastq_1" and "Read1File" mean the same`,
		"extra-cell.csv":            "line 2: has 3 cells, but the header has 2",
		"file-twice.csv":            "line 3: ./liver_L1_2.fq is already listed on line 2",
		"id-not-ascii.csv":          "line 2: the read group's ID",
		"id-twice.csv":              `line 3: has the read group ID "a", as line 2 does`,
		"line-break-in-library.csv": "line 2: library is",
		"no-header.csv":             "no row names the columns",
		"no-rows.csv":               "lists no files",
		"no-sample.csv":             "line 3: sample is empty",
		"only-mates.csv":            "line 2: fastq_1 is empty",
		"open-quote.csv":            "line 2: a quotation mark is not closed",
	}
	for _, entry := range must(os.ReadDir(filepath.Join(testdata, "refused"))) {
		expectError(t, filepath.Join(testdata, "refused", entry.Name()), "liver", causes[entry.Name()])
	}
	plain := filepath.Join(testdata, "same", "plain.csv")
	expectError(t, plain, "", `lists 2 samples ("liver", "Zoë"); choose one with --sample`)
	expectError(t, plain, "lung", `has no sample "lung", only "liver", "Zoë"`)
	expectError(t, write(t, "sheet.xlsx", "PK\x03\x04\x14\x00"), "", "save it as CSV")
	expectError(t, write(t, "sheet.csv", "Run 7\n\nsample,reads\n\ns,gone.fq"), "", "line 5: gone.fq: no such file")
	expectError(t, write(t, "sheet.csv", "sample,reads\ns,-"), "", `line 2: "-" is no file`)
}

func TestRowsThatMayBeLeftOutByMistakeAreWarnedOf(t *testing.T) {
	among(t, "a", "b")
	sheet := mustRead(t, write(t, "sheet.csv", "sample,reads\ns,a\n#s,b\nS,c\nother,d"), "s")
	if len(sheet.Lanes) != 1 || len(sheet.Warnings) != 2 ||
		!strings.Contains(sheet.Warnings[1], `line 3: "b" is not mapped, since it is in a row that starts with #`) || !strings.Contains(sheet.Warnings[0], `line 4: "S"`) {
		t.Errorf("got %+v", sheet)
	}
}

func TestRelativePaths(t *testing.T) {
	among(t, "run/beside.fq", "here.fq", "run/both.fq", "both.fq")
	sheet := mustRead(t, write(t, "run/sheet.csv", "sample,reads,mates\ns,beside.fq,here.fq"), "")
	if got, want := sheet.Lanes[0].Paths, []string{filepath.Join("run", "beside.fq"), "here.fq"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	expectError(t, write(t, "run/sheet.csv", "sample,reads\ns,both.fq"), "", "is one file in run and another in the current folder")
	expectError(t, write(t, "run/sheet.csv", "sample,reads\ns,gone.fq"), "", "no such file in run or in the current folder")
}
