package mapper_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/mapper"
)

func TestADivergentSampleIsLearnedAndSaved(t *testing.T) {
	reference := simulate.RandomGenome(simulate.HumanLike(3, 200_000))
	m := newMapper(t, indexed(t, reference), mapper.DefaultOptions())
	for divergence, want := range map[float64]bool{0.001: false, 0.02: false, 0.07: true} {
		reads := simulated(t, reference, simulate.Options{ReadLen: 150, Divergence: divergence, Paired: true, InsertMean: 400, InsertStdDev: 50}, 300)
		models, _ := m.LearnLibrary(reads)
		if len(models) != 1 || models[0].Divergent != want || m.LearnInserts(reads).Divergent != want {
			t.Errorf("at a divergence of %g, the models are %+v", divergence, models)
		}
		// Earlier releases refuse a key that they do not know, so an ordinary model must have none.
		if saved, err := json.Marshal(models); err != nil || strings.Contains(string(saved), "divergent") != want {
			t.Errorf("at a divergence of %g, saved %s, %v", divergence, saved, err)
		}
	}
}
