package mapper

import (
	"slices"
	"testing"
)

func TestGapOfAnyLengthIsOneVariant(t *testing.T) {
	random := seeded(42)
	text := dna(random, 5000)
	m := newWorld(t, text).mapper(t)
	for _, bases := range [][]byte{
		slices.Concat(text[1000:1070], text[1071:1150]),
		slices.Concat(text[1000:1070], text[1082:1150]),
		slices.Concat(text[1000:1070], dna(random, 9), text[1070:1150]),
	} {
		m.Map(single(bases))
		r := m.loader.batch[0]
		if got := m.scorer.variants(r, r.top()); got != 1 {
			t.Errorf("%v has %v variants", r.top().gapped, got)
		}
	}
}
