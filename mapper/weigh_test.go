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

func TestPartInARepeatHasTheSameMapQAfterAnyRead(t *testing.T) {
	random := seeded(43)
	text := dna(random, 100_000)
	copy(text[50_000:], substituted(text[40_000:40_060], 30))
	copy(text[70_000:], substituted(text[60_000:60_150], 75))
	split := slices.Concat(text[1000:1090], text[40_000:40_060])
	rough := substituted(text[60_000:60_150], 10, 30, 50, 100, 120, 140)
	w := newWorld(t, text)
	alone, after := w.run(t, single(split)), w.run(t, single(rough, split))
	if len(alone) != 2 || len(after) != 3 || alone[1].MapQ == 0 || alone[1].MapQ != after[2].MapQ {
		t.Errorf("got %+v alone, and %+v after another read", alone, after)
	}
}
