package twobit

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestWordsAgreeWithBases(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		a, b := random.Uint64(), random.Uint64()
		var reversed, differences uint64
		for shift := 0; shift < 64; shift += 2 {
			base := a >> shift & 3
			reversed |= (base ^ 3) << (62 - shift)
			if base != b>>shift&3 {
				differences |= 1 << shift
			}
		}
		if got := ReverseComplement(a); got != reversed {
			t.Fatalf("ReverseComplement(%#x) = %#x, want %#x", a, got, reversed)
		}
		if got := Differences(a, b); got != differences {
			t.Fatalf("Differences(%#x, %#x) = %#x, want %#x", a, b, got, differences)
		}
	}
}

func TestCompareAgreesWithBases(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	base := func(words []uint64, i int) byte { return byte(words[i/32] >> (i % 32 * 2) & 3) }
	for c := range GToA + 1 {
		original, converted := c.Codes()
		for n := 1; n <= 13; n++ {
			words, text := make([]uint64, n), make([]uint64, n+3)
			for at := -31; at < 3*32; at++ {
				for _, some := range [][]uint64{words, text} {
					for i := range some {
						some[i] = random.Uint64()
					}
				}
				marks := make([]uint64, n+1)
				if c.Compare(marks[:n], words, text, int64(at)); marks[n] != 0 {
					t.Fatalf("%d words are followed by the marks %#x", n, marks[n])
				}
				for i := range 32 * n {
					read, faced, want := base(words, i), byte(0), byte(1)
					if at+i >= 0 {
						faced = base(text, at+i)
					}
					if read == faced || read == converted && faced == original {
						want = 0
					}
					if got := base(marks, i); got != want {
						t.Fatalf("conversion %d, %d words from base %d of the text: mark %d is %d, want %d", c, n, at, i, got, want)
					}
				}
			}
		}
	}
}

func TestPackTakesOnlyPlainLetters(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for n := 1; n < 140; n++ {
		letters, want := make([]byte, n), make([]uint64, (n+31)/32)
		for i := range letters {
			code := random.Uint64N(4)
			letters[i] = "ACGT"[code]
			want[i/32] |= code << (i % 32 * 2)
		}
		words := make([]uint64, len(want))
		if !Pack(words, letters) || !slices.Equal(words, want) {
			t.Fatalf("%s is packed as %#x, want %#x", letters, words, want)
		}
		at := random.IntN(n)
		for letter := range 256 {
			letters[at] = byte(letter)
			if got, want := Pack(words, letters), strings.IndexByte("ACGT", byte(letter)) >= 0; got != want {
				t.Fatalf("Pack(%q) = %v", letters, got)
			}
		}
	}
}

func TestSliderCountsAgreeWithBases(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for trial := range 320 {
		s, n := Slider{Word: random.Uint64(), Low: random.Uint64(), High: random.Uint64()}, 1+trial%32
		c := Conversion(trial % 3)
		s.Free = c.Free(s.Word)
		var counts Counts
		s.Count(&counts, n)
		for deleted := -Reach; deleted <= Reach; deleted++ {
			want := 0
			for i := range n + min(deleted, 0) {
				at := Reach - deleted + i
				if !matches(c, s.Word>>(2*i)&3, [2]uint64{s.Low, s.High}[at/32]>>(at%32*2)&3) {
					want++
				}
			}
			if got := int(counts[Reach+deleted]); got != want {
				t.Fatalf("%d bases of %+v have %d differences behind a gap of %d, want %d", n, s, got, deleted, want)
			}
		}
	}
}

// matches is the rule for one base of a read and one of a text.
func matches(c Conversion, read, text uint64) bool {
	pair := string([]byte{"ACGT"[text], "ACGT"[read]})
	return read == text || c == CToT && pair == "CT" || c == GToA && pair == "GA"
}

func TestConvertedBasesMatchOneWayOnly(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for trial := range 300 {
		c, at := Conversion(trial%3), random.IntN(32)
		word, text, marks := random.Uint64(), []uint64{random.Uint64(), random.Uint64()}, []uint64{0}
		c.Compare(marks, []uint64{word}, text, int64(at))
		for i := range 32 {
			read, faced := word>>(2*i)&3, Word(text, at)>>(2*i)&3
			if (marks[0]>>(2*i)&3 == 0) != matches(c, read, faced) || matches(c, read, faced) != matches(c.Other(), 3-read, 3-faced) {
				t.Fatalf("conversion %d misjudges the base %d against %d", c, read, faced)
			}
			if original, converted := c.Codes(); read == uint64(original) {
				read = uint64(converted)
			}
			if got := c.Apply(word) >> (2 * i) & 3; got != read {
				t.Fatalf("conversion %d gives the base %d, want %d", c, got, read)
			}
		}
	}
}

func TestZerosAgreeWithCounts(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for range 1000 {
		var counts Counts
		var want uint32
		for i := range counts {
			if counts[i] = uint8(random.IntN(2) * random.IntN(129)); counts[i] == 0 && i <= 2*Reach {
				want |= 1 << i
			}
		}
		if got := counts.Zeros(); got != want {
			t.Fatalf("the zeros of %v are %#x, want %#x", counts, got, want)
		}
	}
}
