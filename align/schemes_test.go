package align

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"
)

func (s search) covers(edits []int) bool {
	left, right := 0, 0
	for i := range s.seed + 1 {
		if left += edits[s.seed-i]; left > s.left[i] {
			return false
		}
	}
	for _, n := range edits[s.seed+1:] {
		right += n
	}
	return right <= s.right
}

// everySpread calls f with each way of adding so many edits to the parts from one on.
func everySpread(edits []int, part, left int, f func()) {
	if part == len(edits)-1 {
		edits[part] = left
		f()
		return
	}
	for edits[part] = 0; edits[part] <= left; edits[part]++ {
		everySpread(edits, part+1, left-edits[part], f)
	}
}

var coverUpTo = flag.Int("cover-up-to", 12, "check the schemes for up to `K` edits; 16 takes a minute")

// The searches have upper bounds only, so to cover K edits is to cover fewer.
func TestSchemesCoverEverySpreadOfEdits(t *testing.T) {
	for k := 0; k <= *coverUpTo; k++ {
		searches, edits := scheme(k), make([]int, k+1)
		everySpread(edits, 0, k, func() {
			if !slices.ContainsFunc(searches, func(s search) bool { return s.covers(edits) }) {
				t.Fatalf("no search covers %v", edits)
			}
		})
	}
}

func TestAnchorsReachEveryStretch(t *testing.T) {
	const readLen = 18
	original := stepsPerRow
	t.Cleanup(func() { stepsPerRow = original })
	r := rand.New(rand.NewPCG(9, 10))
	for trial := range 1500 {
		stepsPerRow = []uint64{original, never, never}[r.IntN(3)]
		index, text := indexOf(t, slices.Repeat(randomCodes(r, 20, 2+trial%3), 1+r.IntN(2)))
		d := Distance{Edits: r.IntN(7), Hamming: trial%4 == 0}
		// A read may hang over an end of the text.
		padded := slices.Concat(randomCodes(r, 3, bases), text, randomCodes(r, 3, bases))
		last := len(padded) - readLen
		read := slices.Clone(padded[[]int{r.IntN(3), last - r.IntN(3), r.IntN(last), r.IntN(last)}[r.IntN(4)]:][:readLen])
		for range d.Edits - r.IntN(3)*r.IntN(2) {
			at := r.IntN(len(read))
			read = slices.Replace(read, at, at+r.IntN(2), randomCodes(r, r.IntN(2), unknown+1)...)
		}
		var diagonals []int
		for _, a := range NewSchemes(index, d).Search(nil, [][]byte{read}) {
			for _, position := range locate(index, a.Rows) {
				diagonals = append(diagonals, int(position)-int(a.Offset))
			}
		}
		for s, edits := range stretchesNear(read, text, d) {
			if !slices.ContainsFunc(diagonals, func(p int) bool { return max(p-s.start, s.start-p) <= edits }) {
				t.Fatalf("%v in %v within %+v: no anchor for %+v", read, text, d, s)
			}
		}
	}
}
