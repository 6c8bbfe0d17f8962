package fmindex

import (
	"encoding/binary"
	"math/bits"
)

// tally counts A, C, G, T and marks in some rows. The hole counts as its base.
type tally [5]uint64

const marksTally = 4

func (t tally) plus(u tally) tally {
	for i := range t {
		t[i] += u[i]
	}
	return t
}

// addRows adds rows of a sortedSlice.
func (t *tally) addRows(rows []byte) {
	const eachByte = 0x0101010101010101
	for ; len(rows) >= 8; rows = rows[8:] {
		eight := binary.LittleEndian.Uint64(rows)
		low, high := eight&eachByte, eight>>1&eachByte
		t[0] += uint64(8 - bits.OnesCount64(low|high))
		t[1] += uint64(bits.OnesCount64(low &^ high))
		t[2] += uint64(bits.OnesCount64(high &^ low))
		t[3] += uint64(bits.OnesCount64(low & high))
		t[marksTally] += uint64(bits.OnesCount64(eight & (markBit * eachByte)))
	}
	for _, row := range rows {
		t[row&3]++
		t[marksTally] += uint64(row / markBit)
	}
}

// tallyBefore counts the index's rows before row.
func (b *builder) tallyBefore(row Row) (t tally) {
	for base := range byte(4) {
		t[base] = uint64(b.x.step(row, base) - b.first[base])
		if row > b.x.holes[base] {
			t[base]++
		}
	}
	t[marksTally] = b.x.marksBefore(row)
	return t
}

// setCounts fills in the counts of blocks in one superblock. before has the
// letters since the superblock began, and all marks, before the first block. It
// returns all marks up to the end of the last.
func setCounts(blocks []block, before tally) uint64 {
	rows := before[0] + before[1] + before[2] + before[3]
	lows, highs, both := before[1]+before[3], before[2]+before[3], before[3]
	marks := before[marksTally]
	add := func(h *half) {
		rows += halfRows
		lows += uint64(bits.OnesCount64(h.low))
		highs += uint64(bits.OnesCount64(h.high))
		both += uint64(bits.OnesCount64(h.low & h.high))
		marks += uint64(bits.OnesCount64(h.marks))
	}
	for i := range blocks {
		b := &blocks[i]
		add(&b.halves[0])
		a, c, g := rows+both-lows-highs, lows-both, highs-both
		binary.LittleEndian.PutUint64(b.counts[:], a|c<<24|g<<48)
		binary.LittleEndian.PutUint64(b.counts[8:], g>>16|both<<8|marks<<32)
		add(&b.halves[1])
	}
	return marks
}
