package rank

import (
	"testing"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/mapper/internal/alntest"
)

func TestConvertedBasesMatchByChanceTwiceAsOften(t *testing.T) {
	params := alntest.BisulfiteParams(t, alntest.DNA(alntest.Seeded(1), 5000))
	chanceOf := func(bases string) float64 {
		found := alntest.List(params, []byte(bases))
		found.Query.Convert(twobit.CToT, found.Pool)
		alntest.Add(found, 100, 0)
		return chance(found.Query, found.Top())
	}
	if ratio := chanceOf("AGTAGTAGTAGGAGGA") / chanceOf("AGAAGAAGAAGGAGGA"); ratio != 8 {
		t.Errorf("three Ts make a chance match %g times as likely", ratio)
	}
}
