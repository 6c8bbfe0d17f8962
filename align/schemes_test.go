package align

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func (s search) covers(edits []int) bool {
	total := 0
	for i, part := range s.order {
		if total += edits[part]; total > s.upper[i] {
			return false
		}
	}
	return true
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

// The searches have upper bounds only, so to cover K edits is to cover fewer.
func TestSchemesCoverEverySpreadOfEdits(t *testing.T) {
	for k := 0; k <= 12; k++ {
		searches, edits := scheme(k), make([]int, k+1)
		for _, s := range searches {
			if sorted := slices.Compact(slices.Sorted(slices.Values(s.order))); len(sorted) != k+1 || s.upper[k] != k {
				t.Fatalf("K=%d: %v does not take each part and end at K", k, s)
			}
		}
		everySpread(edits, 0, k, func() {
			if !slices.ContainsFunc(searches, func(s search) bool { return s.covers(edits) }) {
				t.Fatalf("no search covers %v", edits)
			}
		})
	}
}

func TestAnchorsReachEveryStretch(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	for trial := range 150 {
		index, text := indexOf(t, slices.Repeat(randomCodes(r, 20, 2+trial%3), 1+trial%7))
		d := Distance{Edits: r.IntN(6), Hamming: trial%4 == 0}
		read := slices.Clone(text[r.IntN(len(text)-18):][:18])
		for range d.Edits {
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
