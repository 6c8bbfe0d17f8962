package fmindex

import (
	"encoding/binary"
	"math/bits"
)

const (
	halfRows   = 64
	blockRows  = 2 * halfRows
	blockShift = 7
	// Letter counts have superShift bits, and restart at each superblock.
	superShift = 24
	superRows  = 1 << superShift
)

// block holds 128 rows of the BWT in one cache line. Its counts are taken at
// the middle, so that a rank needs the bits of only one half: it counts
// backwards in the first, and forwards in the second.
type block struct {
	// counts has 24 bits for each letter, since the superblock began, and then
	// 32 bits for the marked rows, since row 0.
	counts [16]byte
	halves [2]half
}

// half has one bit for each of 64 rows in each plane: the two bits of the
// letter, and whether the row's text position is sampled.
type half struct{ low, high, marks uint64 }

func (b *block) letterCount(base byte) uint64 {
	return uint64(binary.LittleEndian.Uint32(b.counts[3*uint(base&3):]) & (superRows - 1))
}

func (b *block) markCount() uint64 { return uint64(binary.LittleEndian.Uint32(b.counts[12:])) }

func (b *block) half(row Row) *half { return &b.halves[row/halfRows%2] }

// matches returns the rows whose letter is base.
func (h *half) matches(base byte) uint64 {
	return (h.low ^ (uint64(base&1) - 1)) & (h.high ^ (uint64(base>>1) - 1))
}

func (h *half) letter(row Row) byte {
	return byte(h.low>>(row%halfRows)&1 | h.high>>(row%halfRows)&1<<1)
}

func (h *half) mark(row Row) uint64 { return h.marks >> (row % halfRows) & 1 }

// fromMiddle counts the bits of plane between the block's middle and row. The
// count is negative, in two's complement, if row comes before the middle.
func fromMiddle(plane uint64, row Row) uint64 {
	back := uint64(row/halfRows%2) - 1
	return uint64(bits.OnesCount64(plane&((1<<(row%halfRows)-1)^back))) ^ back - back
}

func (x *Index) block(row Row) *block { return &x.blocks[row>>blockShift] }

// origin returns what a block's count of base must be added to for a step from
// row: C, the count before the superblock, and a correction for the hole.
func (x *Index) origin(row Row, base byte) Row {
	return x.supers[row>>superShift][base&3] - (x.holes[base&3]-row)>>63
}

// step returns C[base] + O(base, row).
func (x *Index) step(row Row, base byte) Row {
	b := x.block(row)
	return x.origin(row, base) + Row(b.letterCount(base)+fromMiddle(b.half(row).matches(base), row))
}

// stepAll is step for each base.
func (x *Index) stepAll(row Row) (a, c, g, t Row) {
	b := x.block(row)
	h := b.half(row)
	nt := fromMiddle(h.low&h.high, row)
	nc, ng := fromMiddle(h.low, row)-nt, fromMiddle(h.high, row)-nt
	na := uint64(row%blockRows) - halfRows - nc - ng - nt
	super := &x.supers[row>>superShift]
	return super[0] + Row(b.letterCount(0)+na) - (x.holes[0]-row)>>63,
		super[1] + Row(b.letterCount(1)+nc) - (x.holes[1]-row)>>63,
		super[2] + Row(b.letterCount(2)+ng) - (x.holes[2]-row)>>63,
		super[3] + Row(b.letterCount(3)+nt) - (x.holes[3]-row)>>63
}

// marksBefore counts all marked rows before row, which must be in the block.
func (b *block) marksBefore(row Row) uint64 {
	return b.markCount() + fromMiddle(b.half(row).marks, row)
}

func (x *Index) marksBefore(row Row) uint64 { return x.block(row).marksBefore(row) }
