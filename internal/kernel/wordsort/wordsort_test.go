package wordsort

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortAgreesWithSlices(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var sorter Sorter[uint64]
	for n := range 300 {
		for _, shift := range []int{0, 58, 62, 64} { // from no ties to all
			words := make([]uint64, n)
			for i := range words {
				words[i] = random.Uint64() >> shift
			}
			want := slices.Sorted(slices.Values(words))
			if sorter.Sort(words); !slices.Equal(words, want) {
				t.Fatalf("got %v, want %v", words, want)
			}
		}
	}
}

func BenchmarkSort(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	words := make([]uint64, 1<<16)
	for i := range words {
		words[i] = random.Uint64()
	}
	var sorter Sorter[uint64]
	for _, n := range []int{5, 30, 300} {
		run := func(name string, sort func([]uint64)) {
			b.Run(fmt.Sprintf("%s/%d", name, n), func(b *testing.B) {
				list := make([]uint64, n)
				for at := 0; b.Loop(); at = (at + n) % (len(words) - n) {
					copy(list, words[at:])
					sort(list)
				}
			})
		}
		run("wordsort", sorter.Sort)
		run("slices", slices.Sort[[]uint64])
	}
}
