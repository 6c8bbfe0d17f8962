package lanesheet

import (
	"slices"
	"strings"
	"testing"

	"github.com/strmap/strmap/internal/format/bam"
)

// fieldOfEach returns one field of each lane's read group, between spaces.
func fieldOfEach(sheet *Sheet, key string) string {
	var values []string
	for _, lane := range sheet.Lanes {
		values = append(values, bam.HeaderField(lane.ReadGroup, key))
	}
	return strings.Join(values, " ")
}

func TestNoFileIsLeftOutWithoutAWord(t *testing.T) {
	among(t, "a.fq", "a.txt", "b.txt", "b c.fq", "ref.fa", "d/a.fq")
	for text, unused := range map[string]string{
		"sample,reads,reads2\ns,a.fq,b.fq":               "b.fq",
		"sample,reads,\ns,a.fq,B.FASTQ.GZ":               "B.FASTQ.GZ",
		"sample,reads,bam\ns,a.fq,b.bam":                 "b.bam",
		"sample,reads,R2\ns,a.txt,b.txt":                 "b.txt",
		"sample,reads,R2\ns,a.fq,b c.fq":                 "b c.fq",
		"sample,reads,R2\ns,d/a.fq,a.fq":                 "a.fq",
		"sample,reads,more\ns,a.fq,a.fq; b.fq":           "b.fq",
		"s,b.fq\nsample,reads\ns,a.fq":                   "b.fq",
		"s b.fq 1\nsample reads\ns a.fq":                 "b.fq",
		"sample,reads,b.fq\ns,a.fq":                      "b.fq",
		"reads,sample\na.fq,s\n#b.fq,s":                  "b.fq",
		"sample,reads,kind\ns,a.fq\nsample,b.fq,reads":   "b.fq",
		"sample,reads,fasta,output\ns,a.fq,ref.fa,s.bam": "",
		"From .fastq files\nsample,reads\ns,a.fq":        "",
		"sample,reads,notes\ns,a.fq,a.fq is small":       "",
		"sample,reads,R2\ns,a.fq\nother,a.fq,b.fq":       "",
	} {
		sheet := mustRead(t, write(t, "sheet.csv", text), "s")
		if unused == "" && len(sheet.Warnings) == 0 {
			continue
		}
		if len(sheet.Warnings) != 1 || !strings.Contains(sheet.Warnings[0], `"`+unused+`" is not mapped`) || !slices.Contains(sheet.Files, unused) {
			t.Errorf("%q: the warnings are %q, and the files %q; want %q", text, sheet.Warnings, sheet.Files, unused)
		}
	}
}

func TestFilesHasThoseOfAllSamples(t *testing.T) {
	among(t, "a")
	got := mustRead(t, write(t, "run/sheet.csv", "sample,reads,mates\ns,a\nother,b,/c"), "s").Files
	if want := []string{"a", "run/a", "b", "run/b", "/c", "run/sheet.csv"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPatientsAreKeptApart(t *testing.T) {
	among(t, "a", "b", "c")
	for text, want := range map[string]string{
		"patient,sample,reads\np,normal,a\nq,normal,b\np,normal,c":     "p_normal p_normal q_normal",
		"Subject ID,sample,reads\np,normal,a\nq,normal,b\nq,tumour,c":  "p_normal q_normal tumour",
		"family,patient,sample,reads\nf,child,s,a\ng,child,s,b":        "f_s g_s",
		"patient,sample,reads\np,s,a\nreads,donor,sample\nb,,t":        "s t",
		"patient,sample,reads\np,s,a\n,s,b":                            "s s",
		"patient,sample,reads\n\u00e9,s,a\ne\u0301,s,b\nanother,two,c": "s s two",
	} {
		sheet := must(ReadAll(write(t, "sheet.csv", text)))
		if samples, libraries := fieldOfEach(sheet, "SM"), fieldOfEach(sheet, "LB"); samples != want || libraries != want {
			t.Errorf("%q gives the samples %q and the libraries %q, want %q", text, samples, libraries, want)
		}
	}
	two := write(t, "sheet.csv", "patient,sample,reads\np,normal,a\nq,normal,b")
	if got := mustRead(t, two, "q_normal").Lanes; len(got) != 1 || got[0].Paths[0] != "b" {
		t.Errorf("got %q", got)
	}
	expectError(t, two, "", "lists 2 samples")
	expectError(t, two, "normal", `choose one of "p_normal", "q_normal"`)
	expectError(t, write(t, "sheet.csv", "patient,sample,reads\np,n,a\n,t,b\nq,m,c\n,t,d"), "t", "line 3: has no patient")
	expectError(t, write(t, "sheet.csv", "patient,sample,reads\np,n,a\nq,n,b\nr,q_n,c"), "p_n", `"q_n" is taken by line 4`)
	expectError(t, write(t, "sheet.csv", "patient,sample,reads\np,n,a\n\"q\tPL:x\",n,b"), "p_n", "holds a tab")
}

func TestSamplesThatMayBeMixedOrPartedAreWarnedOf(t *testing.T) {
	among(t, "a", "b")
	for text, want := range map[string]string{
		"sample,sex,reads\ns,XX,a\ns,XY,b":           "lines 2 and 3 differ in sex",
		"sample,reads\nday 1,a\nDay_1,b":             `"Day_1" is taken for another sample than "day 1"`,
		"patient,sample,reads\np,n,a\nq,n,a\np,Ｎ.,b": `"Ｎ." is taken for another sample than "n" of line 2`,
		"sample,reads,sex\nCD4-,a,XX\nCD4,b":         "",
	} {
		got := strings.Join(must(ReadAll(write(t, "sheet.csv", text))).Warnings, "\n")
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%q: the warnings are %q, want %q", text, got, want)
		}
	}
}

func TestFlowCellsAreKeptApart(t *testing.T) {
	among(t, "a", "b")
	for name, cell := range map[string]string{"one": "A", "one_again": "A", "two": "B", "two_again": "B"} {
		write(t, name, "@M:7:"+cell+":1:1101:5:9 1:N:0:ACGT\nA\n+\nF\n")
	}
	const illumina, typed = "RGID,RGSM,Read1File\n", "RGID,sample,reads,flowcell\n"
	for text, want := range map[string]string{
		illumina + "x,s,a\n" + illumina + "x,s,b":                   "x x.2",
		illumina + "x,s,a\nx,s,b\nx.2,s,one":                        "x x.3 x.2",
		illumina + "x,s,one\nx,s,two\nx,s,one_again\nx,s,two_again": "x x.2 x x.2",
		typed + "x,s,one\nx,s,two":                                  "x x.2",
		typed + "x,s,a,A\nx,s,b,B":                                  "x x.2",
		typed + "x,s,a\n" + typed + "x,s,b":                         "x x.2",
		typed + "x,s,a\nx,s,b":                                      "x x",
	} {
		sheet := mustRead(t, write(t, "sheet.csv", text), "")
		if got := fieldOfEach(sheet, "ID"); got != want || (len(sheet.Warnings) == 0) != (want == "x x") {
			t.Errorf("%q gives %q, want %q; the warnings are %q", text, got, want, sheet.Warnings)
		}
	}
}

func TestGroupValuesAreMendedOrRefused(t *testing.T) {
	among(t, "a")
	sheet := mustRead(t, write(t, "sheet.csv", "sample,reads,RGDT,RGPI\ns,a,24.12.2026,350.0"), "")
	if got := sheet.Lanes[0].ReadGroup; !strings.HasSuffix(got, "\tDT:2026-12-24\tPI:350") {
		t.Errorf("got %q", got)
	}
	expectError(t, write(t, "sheet.csv", "sample,reads,RGPI\ns,a,300-500"), "", `line 2: RGPI "300-500" is not one whole number`)
	expectError(t, write(t, "sheet.csv", "sample,reads,RGDT\ns,a,1/2/2026"), "", `line 2: RGDT "1/2/2026" may be 2026-02-01 or 2026-01-02`)
}
