package aln

import (
	"encoding/binary"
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
	start, done, text := a.Diagonal.Start(), a.From, q.Ref.text
	marks := c.differences(q, twobit.Unconverted, a.Strand, start, a.From, a.To)
	for w := a.From / 32; w < len(marks); w++ {
		for x := marks[w] & twobit.LowBits; x != 0; x &= x - 1 {
			i := 32*w + bits.TrailingZeros64(x)/2
			if letter := "ACGT"[text.At(start+int64(i))]; i-done < len(counts) {
				dst = counts[i-done].appendWith(dst, letter)
			} else {
				dst = append(strconv.AppendInt(dst, int64(i-done), 10), letter)
			}
			done, nm = i+1, nm+1
		}
	}
	return strconv.AppendInt(dst, int64(a.To-done), 10), nm
}

// count is a small number, spelled. Between converted bases it has one digit or two,
// and a branch on that would often be mispredicted.
type count struct {
	digits uint16
	len    uint8
}

var counts = func() (all [100]count) {
	for n := range all {
		var digits [2]byte
		all[n].len = uint8(copy(digits[:], strconv.Itoa(n)))
		all[n].digits = binary.LittleEndian.Uint16(digits[:])
	}
	return all
}()

// appendWith appends c and a letter.
func (c count) appendWith(dst []byte, letter byte) []byte {
	return binary.LittleEndian.AppendUint32(dst, uint32(c.digits)|uint32(letter)<<(8*c.len%32))[:len(dst)+int(c.len)+1]
}
