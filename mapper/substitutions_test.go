package mapper

import (
	"slices"
	"testing"
)

// nearDiagonals lists by brute force where the bases match a text with at most one substitution.
func nearDiagonals(bases, text []byte) (found []diagonal) {
	for s, letters := range [][]byte{bases, flipped(bases)} {
		for start := range len(text) - len(letters) + 1 {
			wrong := 0
			for i := 0; i < len(letters) && wrong <= 1; i++ {
				if letters[i] != text[start+i] {
					wrong++
				}
			}
			if wrong <= 1 {
				found = append(found, newDiagonal(strand(s), int64(start)))
			}
		}
	}
	return found
}

func TestEachPlaceWithinOneSubstitutionIsHitOnce(t *testing.T) {
	random := seeded(41)
	unit, text := dna(random, 70), dna(random, 200)
	for i := range 40 {
		relative := substituted(unit, random.IntN(70), random.IntN(70), random.IntN(70))
		if i%2 == 0 {
			relative = flipped(relative)
		}
		text = slices.Concat(text, relative, dna(random, 60))
	}
	var reads [][]byte
	for range 200 {
		n := 10 + random.IntN(41)
		bases := unit[random.IntN(70-n):][:n]
		reads = append(reads, substituted(bases, []int{random.IntN(n), random.IntN(n)}[:random.IntN(3)]...))
	}

	m := newWorld(t, text).mapper(t)
	batch := m.loader.load(single(reads...))
	for _, r := range batch {
		r.budget = &m.wide
	}
	seeder := newNeighbourSeeder(m.setting, oneSubstitution)
	searched := seeder.seed(batch)
	if len(searched) < len(batch)*9/10 {
		t.Fatalf("only %d reads were searched", len(searched))
	}
	for _, r := range searched {
		var got []diagonal
		for _, h := range r.hits {
			got = append(got, h.diagonal())
		}
		slices.Sort(got)
		if want := nearDiagonals(r.Bases, text); !slices.Equal(got, want) || r.proved != 2 {
			t.Fatalf("%s: proved %d with hits on %v, want %v", r.Bases, r.proved, got, want)
		}
	}
}

func TestOnePieceDoesNotHideACopyWithOneSubstitution(t *testing.T) {
	const n = 15 // too short for a second piece
	random := seeded(42)
	text := dna(random, 200_000)
	var reads [][]byte
	for range 50 {
		bases := dna(random, n)
		reads, text = append(reads, bases), slices.Concat(text, bases, dna(random, 50), substituted(bases, n-6), dna(random, 50))
	}
	m := newWorld(t, text).mapper(t)
	m.Map(single(reads...))
	for _, r := range m.loader.batch {
		if max(r.counted, r.proved) < 2 {
			t.Errorf("%s was settled by %d piece", r.Bases, r.counted)
		}
	}
}
