package suffixtree

import (
	"bytes"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/strmap/strmap/internal/system/parallel"
)

const ampleMemory = 1 << 40

func randomDNA(n int) []byte {
	rng, text := rand.New(rand.NewPCG(3, 3)), make([]byte, n)
	for i := range text {
		text[i] = byte(rng.IntN(4))
	}
	return text
}

func TestLazyTreeIsChosenOnlyWhereItPays(t *testing.T) {
	const n = 50_000
	dna := randomDNA(n)
	for _, test := range []struct {
		name        string
		text        []byte
		memory      int64
		first, last bool // whether it is lazy, before and after the searches
	}{
		{"random DNA", dna, ampleMemory, true, true},
		{"little memory", dna, n * BytesPerLetter, false, false},
		{"one letter", make([]byte, n), ampleMemory, false, false},
		{"a satellite", bytes.Repeat(dna[:171], n/171), ampleMemory, false, false},
		{"a long run within DNA", slices.Concat(dna, make([]byte, n/2)), ampleMemory, true, false},
		{"two long copies", slices.Concat(dna, dna[1:]), ampleMemory, true, false},
	} {
		tree, whole := NewAdaptive(test.text, test.memory), New(test.text)
		first := tree.lazy.Load() != nil
		const searches, length = 200, 300
		parallel.For(4, searches, func(_, i int) {
			pattern := test.text[i*(len(test.text)-length)/searches:][:length]
			if !first && i%50 != 0 {
				return
			}
			if got, want := slices.Sorted(tree.Approximate(pattern, i%2, true)), slices.Sorted(whole.Approximate(pattern, i%2, true)); !slices.Equal(got, want) {
				t.Errorf("%s, search %d: got %d starts, want %d", test.name, i, len(got), len(want))
			}
		})
		if last := tree.lazy.Load() != nil; first != test.first || last != test.last {
			t.Errorf("%s: lazy at first %t, and at last %t", test.name, first, last)
		}
	}
}

func TestLazyTreeGrowsOnlyWhereItIsSearched(t *testing.T) {
	text := randomDNA(100_000)
	tree := NewLazy(text)
	if starts, _ := tree.Approximate(text[500:550], 0, false); !slices.Equal(starts, []int32{500}) || tree.nodes > 60 {
		t.Errorf("got %v with %d nodes, want one start and one path", starts, tree.nodes)
	}
}

func TestLazyBytesPerLetter(t *testing.T) {
	if size := 2*reflect.TypeFor[lazyNode]().Size() + 2*reflect.TypeFor[int32]().Size() + 1; size != lazyBytesPerLetter {
		t.Errorf("a letter takes %d bytes, not %d", size, lazyBytesPerLetter)
	}
}
