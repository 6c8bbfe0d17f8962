package paf

import (
	"strings"
	"testing"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/seqio"
)

func TestAppend(t *testing.T) {
	contigs := []seqio.Contig{{Name: "a", Len: 10}, {Name: "b", Len: 900}}
	edits := seqio.IntTag("NM", 17) // 15 in gaps, and 2 substitutions
	for _, c := range []struct {
		flags       seqio.Flags
		mate        seqio.Mate
		tags        []seqio.Tag
		cigar, want string
	}{
		{0, seqio.Single, []seqio.Tag{edits, seqio.IntTag("AS", 40)}, "7S30M5I20M10D35M3S",
			"r 100 7 97 + b 900 200 295 83 100 60 NM:i:17 AS:i:40 tp:A:P de:f:0.046 cg:Z:30M5I20M10D35M\n"},
		{seqio.Reverse | seqio.Supplementary, seqio.Second, []seqio.Tag{edits, seqio.FloatTag("de", 0.5)}, "7H30M5I20M10D35M3H",
			"r/2 100 3 93 - b 900 200 295 83 100 60 NM:i:17 tp:A:P de:f:0.5 cg:Z:30M5I20M10D35M\n"},
		{seqio.Secondary, seqio.First, []seqio.Tag{seqio.IntTag("NM", 0)}, "100M",
			"r/1 100 0 100 + b 900 200 300 100 100 60 NM:i:0 tp:A:S de:f:0 cg:Z:100M\n"},
		{seqio.Unmapped, seqio.First, nil, "*", ""},
	} {
		ops, err := cigar.Parse(c.cigar)
		if err != nil {
			t.Fatal(err)
		}
		read := seqio.Read{Name: []byte("r"), Bases: make([]byte, 100), Mate: c.mate}
		record := seqio.Record{Read: &read, Flags: c.flags, Contig: 1, Pos: 200, MapQ: 60, Cigar: ops, Tags: c.tags}
		if got := string(Append(nil, contigs, &record)); got != strings.ReplaceAll(c.want, " ", "\t") {
			t.Errorf("got  %swant %s", got, c.want)
		}
	}
}
