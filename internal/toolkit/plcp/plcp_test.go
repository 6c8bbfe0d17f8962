package plcp

import (
	"math/rand/v2"
	"testing"

	"github.com/strmap/strmap/sa"
)

// repetitive returns a text of random letters and of copies, which may overlap their source.
func repetitive(rng *rand.Rand, length, alphabet int) []byte {
	var text []byte
	for len(text) < length {
		text = append(text, byte(rng.IntN(alphabet)))
		if rng.IntN(8) == 0 {
			from := rng.IntN(len(text))
			for i := range rng.IntN(6 * spacing) {
				text = append(text, text[from+i])
			}
		}
	}
	return text[:length]
}

func TestSharedAgreesWithComparingLetters(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for length := range 5 * batchRows {
		text, stopBits := repetitive(rng, length, 1+rng.IntN(5)), byte(4*rng.IntN(2))
		suffixes := make([]int32, length)
		sa.SAIS(text, 5, suffixes)
		want := make([]int32, length+1)
		for row := 1; row < length; row++ {
			a, b := text[suffixes[row-1]:], text[suffixes[row]:]
			for i := 0; i < min(len(a), len(b)) && a[i] == b[i] && a[i]&stopBits == 0; i++ {
				want[row]++
			}
		}
		table := New(text, suffixes, stopBits)
		for step := range 2 * len(want) {
			row := min(step, 2*len(want)-1-step) // up, and down again
			if got := table.Shared(row); got != want[row] {
				t.Fatalf("row %d of %v with stop bits %d: got %d, want %d", row, text, stopBits, got, want[row])
			}
		}
	}
}
