package record

import (
	"slices"
	"testing"

	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/alntest"
	"github.com/strmap/strmap/seqio"
)

func TestLesserPartsAreClippedHardUnlessAlt(t *testing.T) {
	text := alntest.DNA(alntest.Seeded(1), 2000)
	q := alntest.List(alntest.Params(t, text), slices.Concat(text[100:160], text[900:940])).Query
	part := func(start int64, from, to int, alt bool) aln.Part {
		return aln.Part{Alignment: &aln.Alignment{Start: start, End: start + int64(to-from), From: from, To: to, Score: to - from, Alt: alt}}
	}
	for alt, want := range map[bool]string{false: "60H40M", true: "60S40M"} {
		var w Writer
		w.Single(&aln.Report{Query: q, Parts: []aln.Part{part(100, 0, 60, false), part(900, 60, 100, alt)}})
		if r := w.Records(); len(r) != 2 || r[0].Cigar.String() != "60M40S" || r[1].Cigar.String() != want || r[1].Flags != seqio.Supplementary {
			t.Errorf("got %+v, want a supplementary record with %s", r, want)
		}
	}
}
