package long

import (
	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/kernel/twopiece"
)

// An extension goes by steps, each from the best cell of the last. A narrow band
// serves while all goes well, and a wide one looks for a gap when it does not.
const (
	narrowStep, narrowMargin = 256, 28
	wideStep, stepMargin     = 480, 200
	// goodScore, for each base, is what a read with one error in seven still gets.
	goodScore = 1
)

// extend appends the best alignment from the starts of read and text, or if
// leftwards from their ends, and then with its operations backwards.
func (x *aligner) extend(ops cigar.Cigar, read, text []byte, leftwards bool) (_ cigar.Cigar, whole twopiece.Extension) {
	next := func(which int, codes []byte, done, n int) []byte {
		n = min(n, len(codes)-done)
		if !leftwards {
			return codes[done:][:n]
		}
		x.flipped[which] = resize(x.flipped[which], n)
		twopiece.Reverse(x.flipped[which], codes[len(codes)-done-n:][:n])
		return x.flipped[which]
	}
	step := func(n, margin int) (cigar.Cigar, twopiece.Extension) {
		return x.kernel.Extend(ops, next(0, read, whole.Read, n), next(1, text, whole.Text, n+margin), margin, maxDrop)
	}
	for whole.Read < len(read) && whole.Text < len(text) {
		left := len(read) - whole.Read
		n := min(left, narrowStep)
		longer, e := step(n, narrowMargin)
		if e.Score < goodScore*n && left > narrowMargin/2 {
			n = min(left, wideStep)
			longer, e = step(n, min(2*n, stepMargin))
		}
		ops, whole = longer, twopiece.Extension{Read: whole.Read + e.Read, Text: whole.Text + e.Text, Score: whole.Score + e.Score}
		if 4*e.Read < n {
			break
		}
	}
	return ops, whole
}
