package aln

import (
	"math/bits"
	"strconv"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/kernel/twobit"
)

// AppendMD appends the MD tag of a, whose operations are ops, and returns its NM.
// As SAM defines them, both count a converted base as an edit. The usual alignment,
// with no gap and no unknown reference base, needs no letters.
func (c *Comparer) AppendMD(dst []byte, q *Query, a *Alignment, ops cigar.Cigar) (md []byte, nm int) {
	if a.Gapped == nil && q.Scores.EditPenalty(a) == 0 && !q.Bisulfite {
		return strconv.AppendInt(dst, int64(a.Len()), 10), 0
	}
	if g := q.Ref.Genome; a.Gapped != nil || g.Ambiguous(a.Start, a.End) {
		c.letters, c.codes = g.AppendLetters(c.letters[:0], a.Start, a.End), append(c.codes[:0], q.Codes(a.Strand)[a.From:a.To]...)
		twobit.Spell(c.codes)
		return cigar.AppendMD(dst, ops[min(a.From, 1):len(ops)-min(q.Len-a.To, 1)], c.codes, c.letters) // without the clips
	}
	start, done := a.Diagonal.Start(), a.From
	marks := c.differences(q, twobit.Unconverted, a.Strand, start, a.From, a.To)
	for w := a.From / 32; w < len(marks); w++ {
		for x := marks[w] & twobit.LowBits; x != 0; x &= x - 1 {
			i := 32*w + bits.TrailingZeros64(x)/2
			dst = append(appendCount(dst, i-done), "ACGT"[q.Ref.text.At(start+int64(i))])
			done, nm = i+1, nm+1
		}
	}
	return strconv.AppendInt(dst, int64(a.To-done), 10), nm
}

// appendCount appends a number, which between converted bases is mostly one digit.
func appendCount(dst []byte, n int) []byte {
	if n < 10 {
		return append(dst, '0'+byte(n))
	}
	return strconv.AppendInt(dst, int64(n), 10)
}
