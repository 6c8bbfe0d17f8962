package sa

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func checkSAIS[S Symbol, P Position](t *testing.T, text []S, alphabet int) {
	t.Helper()
	got, want := make([]P, len(text)), make([]P, len(text))
	for i := range want {
		got[i], want[i] = -7, P(i) // SAIS must not count on a clean array
	}
	slices.SortFunc(want, func(a, b P) int { return slices.Compare(text[a:], text[b:]) })
	SAIS(text, alphabet, got)
	if !slices.Equal(got, want) {
		t.Fatalf("wrong suffix array for %d letters of %d, starting %v", len(text), alphabet, text[:min(len(text), 40)])
	}
}

func TestSAISOnEverySmallText(t *testing.T) {
	var grow func(text []byte)
	grow = func(text []byte) {
		checkSAIS[byte, int32](t, text, 3)
		for letter := byte(0); letter < 3 && len(text) < 9; letter++ {
			grow(append(text, letter))
		}
	}
	grow(nil)
}

// patchwork makes a text of random letters, runs and copies of earlier parts.
func patchwork[S Symbol](random *rand.Rand, n, alphabet int) []S {
	text := []S{0}
	for len(text) < n {
		back, copied := 1+random.IntN(min(len(text), 1<<random.IntN(12))), random.IntN(3) == 0
		for range random.IntN(1 << random.IntN(9)) {
			if copied {
				text = append(text, text[len(text)-back])
			} else {
				text = append(text, S(random.IntN(alphabet)))
			}
		}
	}
	return text
}

func TestSAISAgreesWithSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 15 {
		for _, alphabet := range []int{1, 2, 4, 6, 20, 256} {
			checkSAIS[byte, int32](t, patchwork[byte](random, random.IntN(3000), alphabet), alphabet)
		}
		checkSAIS[uint16, int64](t, patchwork[uint16](random, 2000, 1000), 1000)
		checkSAIS[int32, int32](t, patchwork[int32](random, 2000, 100_000), 100_000)
	}
	checkSAIS[byte, int32](t, patchwork[byte](random, 150_000, 4), 4)
	checkSAIS[byte, int32](t, patchwork[byte](random, 50_000, 2), 16) // words too long for a key
	checkSAIS[byte, int64](t, patchwork[byte](random, 50_000, 7), 7)
}

func TestSAISRecursesDeeplyOnFibonacciWords(t *testing.T) {
	shorter, word := []byte{1}, []byte{0}
	for len(word) < 3000 {
		shorter, word = word, slices.Concat(word, shorter)
		checkSAIS[byte, int32](t, word, 2)
	}
}

// Every other position is LMS and most names differ, so no room is left for buckets.
func TestSAISWithNoSpareRoom(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	text := make([]byte, 160_000)
	for i := range text {
		text[i] = byte(i%2*128 + random.IntN(128))
	}
	checkSAIS[byte, int32](t, text, 256)
}
