package adapter

import (
	"math/rand/v2"
	"testing"

	"github.com/strmap/strmap/internal/kernel/twobit"
)

func TestNoAdapterWithFewErrorsIsPassedOver(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i, k := range knowns {
		for n := blockBases; n <= k.len; n++ {
			for range 2000 {
				word := k.word ^ random.Uint64()<<(2*n)
				for range n / errorSpacing {
					word ^= random.Uint64N(4) << (2 * random.IntN(n))
				}
				if mayBegin(word)>>i&1 == 0 {
					t.Fatalf("%#x begins with %d bases of adapter %d, %#x, but is passed over", word, n, i, k.word)
				}
			}
		}
	}
}

func TestNextOverlapAgreesWithEachOffset(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for length := 1; length < 200; length++ {
		mate := make([]uint64, length/32+2)
		for i := range mate {
			mate[i] = random.Uint64() & random.Uint64() // mostly A, so that many offsets match
		}
		word, want := random.Uint64()&random.Uint64()&random.Uint64(), length
		for n := length - 1; n >= minOverlap; n-- {
			if differences(word, twobit.Word(mate, length-n), minOverlap) <= maxFirstMismatches {
				want = n
			}
			if got := min(nextOverlap(word, mate, length, n), length); got != want {
				t.Fatalf("of %d bases, the first overlap of at least %d has %d, want %d", length, n, got, want)
			}
		}
	}
}
