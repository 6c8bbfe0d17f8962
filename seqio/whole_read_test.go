package seqio

import (
	"strings"
	"testing"

	"github.com/strmap/strmap/internal/format/bam"
)

func TestModificationsStayTrueOnEveryRecord(t *testing.T) {
	const tags = "MM:Z:C+m?,1; ML:B:C,250 MN:i:6 np:i:4"
	for _, c := range []struct {
		record               Record
		comment, cigar, want string
	}{
		{Record{Flags: Supplementary}, tags, "2H4M", "2S4M * 0 0 CCCGTA 123456 " + tags},
		{Record{Flags: Supplementary | Reverse}, "Mm:Z:C+m,0;", "1H1S3M1H", "2S3M1S * 0 0 TACGGG 654321 Mm:Z:C+m,0;"},
		{Record{Flags: Secondary}, "mv:B:c,5,1,0", "4M2H", "4M2S * 0 0 CCCGTA 123456 mv:B:c,5,1,0"},
		{Record{Flags: Secondary, OmitBases: true}, tags, "2H4M", "2H4M * 0 0 * * np:i:4"},
		{Record{Flags: Supplementary}, "MM:i:1 np:i:4", "2H4M", "2H4M * 0 0 CGTA 3456 MM:i:1 np:i:4"},
		{Record{}, "tp:A:P de:f:0.1 cm:i:9 ts:i:10 cs:Z::6", "6M", "6M * 0 0 CCCGTA 123456 ts:i:10"},
	} {
		r := c.record
		r.Read = &Read{Name: []byte("r"), Comment: []byte(strings.ReplaceAll(c.comment, " ", "\t")), Bases: []byte("CCCGTA"), Qualities: []byte("123456")}
		r.Cigar, r.MateContig, r.MatePos = mustCigar(t, c.cigar), NoContig, -1
		e := Encoder{Header: mustHeader(t, twoContigs), Comments: true}
		got := string(e.AppendSAM(nil, &r))
		if !strings.HasSuffix(got, "\t"+strings.ReplaceAll(c.want, " ", "\t")+"\n") || r.Cigar.String() != c.cigar {
			t.Errorf("got  %swant %s", got, c.want)
		}
		if stored := string(bam.Record(e.AppendBAM(nil, &r)).AppendSAM(nil, [][]byte{[]byte("ref")})); stored != got {
			t.Errorf("BAM has %sSAM has %s", stored, got)
		}
		if e.Comments = false; !strings.Contains(string(e.AppendSAM(nil, &r)), "\t"+c.cigar+"\t") {
			t.Errorf("%s is changed though no tag is written", c.cigar)
		}
	}
}
