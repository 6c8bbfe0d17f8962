package twobit

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestScannerCountsThe4MersOfEachDiagonal(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	words := func(n int, mask uint64) (w []uint64) {
		for range n {
			w = append(w, random.Uint64()&mask)
		}
		return w
	}
	for trial := range 60 {
		mask := [3]uint64{^uint64(0), LowBits, 0}[trial%3] // fewer letters give higher counts
		from, length, n := random.IntN(40), 7+random.IntN(600), 1+random.IntN(3)
		pattern, text := words((from+length)/32+3, mask), words(ScanWords(n, length), mask)
		var s Scanner
		kmers := s.Load(pattern, from, from+length)

		want := make([]int, n*TallyDiagonals)
		for d := range want {
			for j := range kmers {
				// The 4-mers that are compared are those that face a whole byte of the text.
				if uint8(Word(pattern, from+3-d%4+4*j)) == uint8(Word(text, d&^3+4*j)) {
					want[d]++
				}
			}
		}
		for name, scan := range map[string]func([]Tally, []uint64) int{"chosen": s.Scan, "portable": s.scanPortable} {
			tallies, got := make([]Tally, n), make([]int, len(want))
			most := scan(tallies, text)
			for i := range tallies {
				tallies[i].AtLeast(1, func(d, kmers int) int {
					got[i*TallyDiagonals+d] = kmers
					return 1
				})
			}
			if !slices.Equal(got, want) || most != slices.Max(want) {
				t.Fatalf("%s kernel, %d bases: at most %d of\n%v, not\n%v", name, length, most, got, want)
			}
		}
	}
}
