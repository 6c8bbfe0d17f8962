package mapper

import (
	"slices"
	"testing"
)

func withModels(t *testing.T, w world, models ...InsertModel) *Mapper {
	t.Helper()
	m := w.mapper(t)
	if err := m.SetInserts(models...); err != nil {
		t.Fatal(err)
	}
	return m
}

func TestEachModelRescuesAndTheCommonerWins(t *testing.T) {
	text := dna(seeded(1), 20_000)
	copy(text[7100:], text[10_300:10_400]) // the mate fits 400 bases on, and 3,000 back
	w := newWorld(t, text)
	inward, outward := NewInsertModel(400, 30), NewInsertModel(3000, 30)
	outward.Orientation = RF
	reads := mates(text[10_000:10_100], flipped(text[10_300:10_400]))

	inward.Pairs, outward.Pairs = 1000, 50
	expect(t, withModels(t, w, inward, outward).Map(reads), "99 c0:10000 100M", "147 c0:10300 100M")
	inward.Pairs, outward.Pairs = 50, 1000
	expect(t, withModels(t, w, inward, outward).Map(reads), "99 c0:10000 100M", "147 c0:7100 100M")

	// Among a thousand copies, a mate is found only by looking where a model says.
	random := seeded(2)
	unit := dna(random, 100)
	text = dna(random, 8000)
	copy(text[2100:], unit)
	for range 1000 {
		text = slices.Concat(text, unit, dna(random, 20))
	}
	reads = mates(text[5000:5100], flipped(unit))
	expect(t, withModels(t, newWorld(t, text), inward, outward).Map(reads), "99 c0:5000 100M", "147 c0:2100 100M")
}

func TestSetInsertsRefusesABadModel(t *testing.T) {
	m := newWorld(t, dna(seeded(1), 1000)).mapper(t)
	if err := m.SetInserts(NewInsertModel(400, 30), InsertModel{Mean: 300, Min: 400, Max: 200}); err == nil {
		t.Error("sizes from 400 to 200 were accepted")
	}
}

func TestOnlyPairsAcrossAnOriginTeachNothing(t *testing.T) {
	random := seeded(1)
	circle, amplicon := dna(random, 16_000), dna(random, 2500)
	m := newWorld(t, circle, amplicon).mapper(t)
	for name, c := range map[string]struct {
		first, second []byte
		pairs         int
	}{
		"across the origin":        {circle[15_800:15_900], flipped(circle[100:200]), 0},
		"a mate pair across it":    {flipped(circle[14_500:14_600]), circle[1400:1500], 0},
		"a mate that is cut at it": {slices.Concat(circle[15_970:], circle[:70]), flipped(circle[270:370]), 0},
		"from the first base":      {circle[:100], flipped(circle[300:400]), 20},
		"a whole contig":           {amplicon[:100], flipped(amplicon[2400:]), 20},
	} {
		if model := m.LearnInserts(slices.Repeat(mates(c.first, c.second), 20)); model.Pairs != c.pairs {
			t.Errorf("%s: learned %+v, want it from %d pairs", name, model, c.pairs)
		}
	}
}
