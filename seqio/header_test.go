package seqio

import (
	"strings"
	"testing"
)

func TestHeaderText(t *testing.T) {
	contigs := []Contig{{Name: "a", Len: 10}, {Name: "a_alt", Len: 5, Alt: true}}
	for _, c := range []struct{ lines, want string }{
		{"@CO hi|@RG ID:x", "@HD VN:1.6 SO:unsorted GO:query|@SQ SN:a LN:10|@SQ SN:a_alt LN:5 AH:*|@CO hi|@RG ID:x|"},
		{"@CO hi|@SQ SN:a_alt LN:5|@HD VN:1.5|@SQ SN:a LN:10 AS:v1", "@HD VN:1.5|@SQ SN:a_alt LN:5|@SQ SN:a LN:10 AS:v1|@CO hi|"},
	} {
		header := mustHeader(t, contigs, strings.Split(strings.ReplaceAll(c.lines, " ", "\t"), "|")...)
		if got := strings.NewReplacer("\t", " ", "\n", "|").Replace(string(header.AppendSAM(nil))); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestNewHeaderRefuses(t *testing.T) {
	for lines, want := range map[string]string{
		"@CO\ta\n@RG\tID:x":               "line break",
		"@CO\ta\rb":                       "line break",
		"@CO\t\xff":                       "not UTF-8",
		"@XY\tID:x":                       "must start with @HD",
		"@RG ID:x":                        "and then a tab",
		"@RG\tSM:x":                       "has no ID field",
		"@RG\tID:x\tSM:":                  `"SM:" is not a field`,
		"@RG\tID:x\t":                     `"" is not a field`,
		"@RG\tID:x\tID:y":                 "two ID fields",
		"@RG\tID:x|@RG\tID:x\tSM:y":       "@RG x is given twice",
		"@HD\tVN:1.6|@HD\tVN:1.5":         "@HD is given twice",
		"@HD\tVN:1.6\tSO:coordinate":      "input order",
		"@SQ\tSN:a\tLN:0":                 "LN must be",
		"@SQ\tSN:a\tLN:2147483648":        "LN must be",
		"@SQ\tSN:a\tLN:11":                "LN:11, but the reference has 10 bases",
		"@SQ\tSN:b\tLN:10":                "leave out the reference's contig a",
		"@SQ\tSN:a\tLN:10|@SQ\tSN:a\tLN:": `"LN:" is not a field`,
	} {
		_, err := NewHeader([]Contig{{Name: "a", Len: 10}}, strings.Split(lines, "|")...)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", lines, err, want)
		}
	}
}
