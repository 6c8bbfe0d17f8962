package rank

import (
	"slices"
	"testing"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/alntest"
)

func TestGapOfAnyLengthIsOneVariant(t *testing.T) {
	random := alntest.Seeded(42)
	text := alntest.DNA(random, 5000)
	params, model := alntest.Params(t, text), newErrorModel(2)
	for _, c := range []struct {
		bases []byte
		gap   cigar.Op
	}{
		{slices.Concat(text[1000:1070], text[1071:1151]), cigar.NewOp(cigar.Deletion, 1)},
		{slices.Concat(text[1000:1070], text[1082:1162]), cigar.NewOp(cigar.Deletion, 12)},
		{slices.Concat(text[1000:1070], alntest.DNA(random, 9), text[1070:1150]), cigar.NewOp(cigar.Insertion, 9)},
	} {
		a := &aln.Alignment{
			Start: 1000, To: len(c.bases), Score: 150 - 6 - c.gap.Len(),
			Gapped: cigar.Cigar{cigar.NewOp(cigar.Match, 70), c.gap, cigar.NewOp(cigar.Match, 80)},
		}
		if got := model.variants(alntest.List(params, c.bases).Query, a); got != 1 {
			t.Errorf("%v has %v variants", a.Gapped, got)
		}
	}
}
