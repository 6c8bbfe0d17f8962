package fmindex

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"

	"github.com/strmap/strmap/remap"
)

// repetitive returns random bases mixed with runs, tandem repeats and copies.
func repetitive(random *rand.Rand, n int) []byte {
	codes := []byte{byte(random.IntN(4))}
	for len(codes) < n {
		back, copied := 1+random.IntN(min(len(codes), 1<<random.IntN(12))), random.IntN(2) == 0
		for range random.IntN(1 << random.IntN(11)) {
			if copied {
				codes = append(codes, codes[len(codes)-back])
			} else {
				codes = append(codes, byte(random.IntN(4)))
			}
		}
	}
	return codes[:n]
}

func otherStrand(codes []byte) []byte {
	other := make([]byte, len(codes))
	for i, code := range codes {
		other[len(codes)-1-i] = code ^ 3
	}
	return other
}

// naiveIndex answers queries from a plainly sorted suffix array.
type naiveIndex struct {
	text     []byte
	suffixes []int64
}

func newNaiveIndex(codes []byte) naiveIndex {
	return sortNaively(slices.Concat(codes, otherStrand(codes)))
}

func sortNaively(text []byte) naiveIndex {
	x := naiveIndex{text: text}
	for i := range int64(len(x.text) + 1) {
		x.suffixes = append(x.suffixes, i)
	}
	slices.SortFunc(x.suffixes, func(a, b int64) int { return bytes.Compare(x.text[a:], x.text[b:]) })
	return x
}

func (x naiveIndex) rows(pattern []byte) Interval {
	below := func(bound []byte) Row {
		return Row(sort.Search(len(x.suffixes), func(i int) bool { return bytes.Compare(x.text[x.suffixes[i]:], bound) >= 0 }))
	}
	return Interval{below(pattern), below(slices.Concat(pattern, []byte{4}))}
}

func (x naiveIndex) bothRows(pattern []byte) BiInterval {
	iv := x.rows(pattern)
	return BiInterval{iv.Lo, x.rows(otherStrand(pattern)).Lo, iv.Len()}
}

func buildCodes(t testing.TB, codes []byte) *Index {
	t.Helper()
	x, err := Build(t.Context(), remap.Pack(codes), BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(x.Close)
	return x
}

func locateAll(x *Index) []int64 {
	rows := make([]Row, x.rows)
	for i := range rows {
		rows[i] = Row(i)
	}
	return x.Locate(nil, rows)
}

func TestExtensionAgreesWithSuffixArray(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		codes := repetitive(random, 1+random.IntN(1<<random.IntN(12)))
		x, naive := buildCodes(t, codes), newNaiveIndex(codes)
		for trial := range 60 {
			// Some patterns touch the ends of the text, where the sentinel matters.
			length := min(random.IntN(10), len(naive.text))
			from := []int{0, len(naive.text) - length, random.IntN(len(naive.text) - length + 1)}[min(trial%8, 2)]
			checkExtensions(t, x, naive, naive.text[from:from+length])
		}
	}
}

func checkExtensions(t *testing.T, x *Index, naive naiveIndex, pattern []byte) {
	t.Helper()
	var all [4]Interval
	var left, right [4]BiInterval
	x.ExtendLeftAll(naive.rows(pattern), &all)
	x.BothLeft(naive.bothRows(pattern), &left)
	x.BothRight(naive.bothRows(pattern), &right)
	for base := range byte(4) {
		before, after := slices.Concat([]byte{base}, pattern), slices.Concat(pattern, []byte{base})
		if got, want := x.ExtendLeft(naive.rows(pattern), base), naive.rows(before); got != want || all[base] != want {
			t.Fatalf("rows of %v: ExtendLeft gives %v, ExtendLeftAll %v, want %v", before, got, all[base], want)
		}
		if want := naive.bothRows(before); left[base] != want {
			t.Fatalf("BothLeft to %v gives %v, want %v", before, left[base], want)
		}
		if want := naive.bothRows(after); right[base] != want {
			t.Fatalf("BothRight to %v gives %v, want %v", after, right[base], want)
		}
	}
}

func TestLookupAgreesWithSuffixArray(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, n := range []int{1, 40, 900, 70_000} {
		codes := repetitive(random, n)
		x, naive := buildCodes(t, codes), newNaiveIndex(codes)
		for kmer := range uint64(len(x.kmers)) {
			if kmer%5 == 0 { // as if it were too common for its entry
				x.kmers[kmer] = packKmer(Interval{1, 1 + saturated + Row(kmer)})
			}
			pattern := remap.FromWords([]uint64{kmer, 0}, 32-1).AppendCodes(nil, 0, int64(x.K()))
			if got, want := x.Lookup(kmer|random.Uint64()<<(2*x.K())), naive.rows(pattern); got != want {
				t.Fatalf("Lookup(%v) = %v, want %v", pattern, got, want)
			}
		}
	}
}
