package bam

import "testing"

func TestTagsFollowTheirBases(t *testing.T) {
	parts := []Shown{{4, 0, 4, false}, {4, 0, 4, true}, {4, 1, 4, false}, {4, 0, 3, true}, {4, 0, 0, false}}
	for _, want := range [][]string{
		{"OQ:Z:abcd", "OQ:Z:dcba", "OQ:Z:bcd", "OQ:Z:cba", ""},
		{"E2:Z:AcNG", "E2:Z:CNgT", "E2:Z:cNG", "E2:Z:NgT", ""},
		{"cd:B:s,1,-20,300,4", "cd:B:s,4,300,-20,1", "cd:B:s,-20,300,4", "cd:B:s,300,-20,1", ""},
		{"fi:B:C,1,2,3,4", "fi:B:C,1,2,3,4", "fi:B:C,2,3,4", "fi:B:C,1,2,3", ""},
		{"ri:B:C,1,2,3,4", "ri:B:C,1,2,3,4", "ri:B:C,1,2,3", "ri:B:C,2,3,4", ""},
		{"RX:Z:ACGG"}, {"OQ:Z:abc"}, {"ac:B:i,1,2,3,4"}, {"fi:B:C"}, // none has a value for each base
	} {
		for i, part := range parts {
			if got := string(part.AppendTag(nil, []byte(want[0]))); got != want[min(i, len(want)-1)] {
				t.Errorf("%s for %+v: got %q", want[0], part, got)
			}
		}
	}
}
