//go:build (amd64 || arm64) && !purego

package dp

import (
	"bytes"

	"github.com/strmap/strmap/internal/kernel/processor"
)

// The vector fill goes by anti-diagonals, whose cells do not depend on each other.
// At step s, lane j works on row s-j: first on diagonal 2j, then on 2j+1. One
// vector of 16 lanes so covers a strip of 32 diagonals, and the only traffic
// between lanes is one shift of D or I for each anti-diagonal.
//
// Lanes are unsigned, and saturation at 0 makes the alignment local. One byte
// shuffle scores 16 pairs of bases. Its index is the read's word xor the text's:
// the low byte picks the pair's score plus a bias, and the high byte picks a
// pedestal, or 0 for a cell outside the text or the band. Subtracting the row's
// penalty then takes away bias and pedestal, less any bonus, and brings outside
// cells down to 0. NEON holds a vector in two registers.

const (
	lanes      = 16
	stripWidth = 2 * lanes

	// pedestal is above any score that a lane may hold.
	pedestal = 0x7f00

	// nothing, as the index of a byte shuffle, gives 0.
	nothing = 0x80
	// pedestalIndex is an index that no pair of codes gives.
	pedestalIndex = 15
	// offText is the code that pads the text.
	offText = ambiguous + 1
)

type vector [lanes]uint16

// shuffle is a table or an index for a byte shuffle, which works in two halves.
type shuffle [2][16]byte

// strip is the state of 32 diagonals. The kernels know its layout.
type strip struct {
	_       [2]vector // H, on even and odd diagonals
	best    [2]vector // the largest M, likewise
	_, _    vector    // I and D
	outside vector    // all ones in lanes past the band
}

// vectorConstants depend only on the scores. The kernels know their layout.
type vectorConstants struct {
	pairScores    shuffle
	gaps          [4]vector // first and next, for insertions and then deletions
	reverseRead   shuffle   // 16 bytes to 16 words, last first
	doubleText    shuffle   // 16 bytes to 16 words, with the byte in both halves
	highByteEight vector    // sends high bytes to the second half of textIndexes
	textIndexes   shuffle   // a code to its part of an index to pairScores
}

type vectorAligner struct {
	constants *vectorConstants // nil if the processor or the scores rule vectors out
	bias      int
	converts  bool // two ambiguous codes would then score as a match
	matrix    matrix[uint16]
	strips    []strip
	read      []byte
	text      []byte
	penalties []uint16 // by row, last first; all the same between calls
}

//go:noescape
func fillOneStrip(cells *uint16, strips *strip, constants *vectorConstants, read, text *byte, penalties *uint16, steps int)

// fillStrips needs one more strip, of zeros, after the count that it fills.
//
//go:noescape
func fillStrips(cells *uint16, strips *strip, constants *vectorConstants, read, text *byte, penalties *uint16, steps, count int)

func (a *Aligner) initVector(s Scores) {
	match, mismatch, unknown := a.match(), int(a.pair[0][1]), int(a.pair[0][ambiguous])
	// The added 1 gives the rows that pad the read a negative score.
	bias := 1 - min(mismatch, unknown)
	if !processor.HasVectors() || match+bias > 0xff {
		return
	}
	// The read's ambiguous code is 4, and the text's becomes 8, so that they differ.
	scores := [16]byte{0: byte(match + bias), pedestalIndex: pedestal >> 8}
	for i := 1; i < pedestalIndex; i++ {
		scores[i] = byte(unknown + bias)
		if i < ambiguous {
			scores[i] = byte(mismatch + bias)
		}
	}
	indexes := [16]byte{
		0, 1, 2, 3, 2 * ambiguous, nothing, nothing, nothing,
		pedestalIndex, pedestalIndex, pedestalIndex, pedestalIndex, pedestalIndex, nothing, nothing, nothing,
	}
	converts := s.Original != s.Converted
	if converts {
		// Xor is symmetric, so the text's original base takes the indexes from 8 on, with a
		// score for each code of the read. The text's ambiguous code becomes 4 instead.
		indexes[s.Original], indexes[ambiguous] = 8, ambiguous
		for code := range ambiguous {
			scores[8+code] = byte(int(a.pair[code][s.Original]) + bias)
		}
	}
	c := &vectorConstants{pairScores: shuffle{scores, scores}, textIndexes: shuffle{indexes, indexes}}
	for lane := range lanes {
		half, low := lane/8, lane%8*2
		c.reverseRead[half][low], c.reverseRead[half][low+1] = byte(lanes-1-lane), nothing
		c.doubleText[half][low], c.doubleText[half][low+1] = byte(lane), byte(lane)
		c.highByteEight[lane] = 8 << 8
		for i, cost := range []int{a.insertion.first, a.insertion.next, a.deletion.first, a.deletion.next} {
			c.gaps[i][lane] = uint16(min(cost, pedestal))
		}
	}
	a.vector = vectorAligner{constants: c, bias: bias, converts: converts}
}

// fillVector computes the matrix with vectors, or returns nil if it cannot.
func (a *Aligner) fillVector(t *Task) *matrix[uint16] {
	v, rows := &a.vector, len(t.Read)
	if v.constants == nil || rows*a.match()+t.leftBonus()+t.rightBonus() >= pedestal {
		return nil
	}
	if v.converts && bytes.IndexByte(t.Read, ambiguous) >= 0 && bytes.IndexByte(t.Text, ambiguous) >= 0 {
		return nil
	}
	count := (t.Width + stripWidth - 1) / stripWidth
	span := count * lanes
	steps := rows + t.Width/2 - 1
	v.prepare(t, count, steps)
	m := &v.matrix
	m.cells, m.stride, m.pairStride, m.oddOffset = resize(m.cells, steps*2*span), 2*span, 2*span+1, span

	first, last := &v.penalties[steps], &v.penalties[steps-rows+1]
	*first -= uint16(t.leftBonus())
	*last -= uint16(t.rightBonus())
	if read := &v.read[span-lanes+1]; count == 1 {
		fillOneStrip(&m.cells[0], &v.strips[0], v.constants, read, &v.text[0], first, steps)
	} else {
		fillStrips(&m.cells[0], &v.strips[0], v.constants, read, &v.text[0], first, steps, count)
	}
	*first, *last = uint16(pedestal+v.bias), uint16(pedestal+v.bias)
	m.best, m.bestDiagonal = bestOf(v.strips[:count])
	return m
}

// prepare clears the strips, and pads the sequences so that each lane has
// something to load at each step.
func (v *vectorAligner) prepare(t *Task, count, steps int) {
	span := count * lanes
	v.strips = append(v.strips[:0], make([]strip, count+1)...)
	for lane := t.Width / 2; lane < span; lane++ {
		v.strips[count-1].outside[lane%lanes] = 0xffff
	}
	v.read = window(v.read, t.Read, -span, span+steps, nothing)
	v.text = window(v.text, t.Text, t.Diagonal, span+steps, offText)
	for len(v.penalties) < steps+span {
		v.penalties = append(v.penalties, uint16(pedestal+v.bias))
	}
}

// window returns, in buffer, the n codes from codes[from], with pad in place of
// those that do not exist.
func window(buffer, codes []byte, from, n int, pad byte) []byte {
	buffer = resize(buffer, n)
	start := min(max(-from, 0), n)
	end := start + copy(buffer[start:], codes[min(max(from, 0), len(codes)):])
	for i := range buffer[:start] {
		buffer[i] = pad
	}
	for i := end; i < len(buffer); i++ {
		buffer[i] = pad
	}
	return buffer
}

// bestOf returns the largest M and the lowest diagonal that has it.
func bestOf(strips []strip) (best, diagonal int) {
	// A key is the score, and then the diagonal's complement.
	var key uint64
	complement := uint64(^uint32(0))
	for i := range strips {
		even, odd := &strips[i].best[0], &strips[i].best[1]
		for lane := range lanes {
			key = max(key, uint64(even[lane])<<32|complement, uint64(odd[lane])<<32|(complement-1))
			complement -= 2
		}
	}
	return int(key >> 32), int(^uint32(key))
}
