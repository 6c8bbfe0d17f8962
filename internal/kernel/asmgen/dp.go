package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// This file generates the fill of internal/kernel/dp, whose fill_vector.go explains the
// layout and declares the two structures that the offsets below describe.

const (
	vectorSize = 32 // bytes
	lanes      = 16
)

// The vectors of a strip, in order.
const (
	stripH       = 0 // even diagonals, then odd
	stripBest    = 2 // likewise
	stripInsert  = 4
	stripDelete  = 5
	stripOutside = 6
	stripVectors = 7
)

// The vectors of vectorConstants, in order.
const (
	pairScores = iota
	insertFirst
	insertNext
	deleteFirst
	deleteNext
	reverseRead
	doubleText
	highByteEight
	textIndexes
)

func dpKernels() {
	fillOneStrip()
	fillStrips()
}

func vector(base reg.Register, n int) operand.Mem {
	return operand.Mem{Base: base, Disp: n * vectorSize}
}

func load(from operand.Op) reg.VecVirtual {
	v := build.YMM()
	build.VMOVDQU(from, v)
	return v
}

func zero() reg.VecVirtual {
	v := build.YMM()
	build.VPXOR(v, v, v)
	return v
}

func param(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// filler emits the parts that both kernels share.
type filler struct {
	cells, strips, constants reg.Register
	read, text, penalties    reg.Register
	steps                    reg.Register
	scores                   reg.VecVirtual
}

func newFiller(name, moreParams string) *filler {
	build.TEXT(name, build.NOSPLIT,
		"func(cells, strips, constants, read, text, penalties *byte, steps"+moreParams+" int)")
	f := &filler{
		cells: param("cells"), strips: param("strips"), constants: param("constants"),
		read: param("read"), text: param("text"), penalties: param("penalties"),
		steps: param("steps"),
	}
	f.scores = load(f.constant(pairScores))
	return f
}

func (f *filler) constant(n int) operand.Mem { return vector(f.constants, n) }

// loadRead widens 16 read codes, last first.
func (f *filler) loadRead(from operand.Mem) reg.VecVirtual {
	v := build.YMM()
	build.VBROADCASTI128(from, v)
	build.VPSHUFB(f.constant(reverseRead), v, v)
	return v
}

// loadText turns 16 text codes into the text's half of an index to pairScores.
func (f *filler) loadText(from operand.Mem, outside operand.Op) reg.VecVirtual {
	v := build.YMM()
	build.VBROADCASTI128(from, v)
	build.VPSHUFB(f.constant(doubleText), v, v)
	build.VPOR(f.constant(highByteEight), v, v)
	build.VPSHUFB(v, load(f.constant(textIndexes)), v)
	build.VPOR(outside, v, v)
	return v
}

// diagonals are the registers that one anti-diagonal of a strip updates.
type diagonals struct{ h, best, insert, delete reg.VecVirtual }

// step computes one anti-diagonal and stores its M. It takes I and D as they
// enter these cells, and leaves them as they enter the next.
func (f *filler) step(d diagonals, read, text, penalty operand.Op, out operand.Mem) {
	m, opened := build.YMM(), build.YMM()
	build.VPXOR(read, text, m)
	build.VPSHUFB(m, f.scores, m)
	build.VPADDW(d.h, m, m)
	build.VPSUBUSW(penalty, m, m)
	build.VMOVDQU(m, out)
	build.VPMAXUW(m, d.best, d.best)
	build.VPMAXUW(d.insert, d.delete, d.h)
	build.VPMAXUW(m, d.h, d.h)
	leave := func(gap reg.VecVirtual, first, next int) {
		build.VPSUBUSW(f.constant(first), m, opened)
		build.VPSUBUSW(f.constant(next), gap, gap)
		build.VPMAXUW(opened, gap, gap)
	}
	leave(d.insert, insertFirst, insertNext)
	leave(d.delete, deleteFirst, deleteNext)
}

// shiftUp moves v one lane up, taking in the last lane of below.
func shiftUp(v reg.VecVirtual, below operand.Op) {
	middle := build.YMM()
	build.VPERM2I128(operand.U8(0x03), below, v, middle)
	build.VPALIGNR(operand.U8(14), middle, v, v)
}

// shiftDown moves v one lane down, taking in the first lane of above.
func shiftDown(v reg.VecVirtual, above operand.Op) {
	middle := build.YMM()
	build.VPERM2I128(operand.U8(0x21), above, v, middle)
	build.VPALIGNR(operand.U8(2), v, middle, v)
}

// nextStep moves on by one base, and jumps to label unless that was the last.
func (f *filler) nextStep(label string) {
	build.INCQ(f.read)
	build.INCQ(f.text)
	build.SUBQ(operand.U8(2), f.penalties)
	build.DECQ(f.steps)
	build.JNZ(operand.LabelRef(label))
}

// fillOneStrip keeps a band of up to 32 diagonals in registers.
func fillOneStrip() {
	f := newFiller("fillOneStrip", "")
	none, outside := zero(), vector(f.strips, stripOutside)
	even := diagonals{h: zero(), best: zero(), insert: zero(), delete: zero()}
	odd := diagonals{h: zero(), best: zero(), insert: even.insert, delete: even.delete}
	text := f.loadText(operand.Mem{Base: f.text}, outside)

	build.Label("step")
	read, penalty := f.loadRead(operand.Mem{Base: f.read}), load(operand.Mem{Base: f.penalties})
	shiftUp(even.delete, none)
	f.step(even, read, text, penalty, vector(f.cells, 0))
	build.VMOVDQU(f.loadText(operand.Mem{Base: f.text, Disp: 1}, outside), text)
	shiftDown(odd.insert, none)
	f.step(odd, read, text, penalty, vector(f.cells, 1))
	build.ADDQ(operand.U8(2*vectorSize), f.cells)
	f.nextStep("step")

	build.VMOVDQU(even.best, vector(f.strips, stripBest))
	build.VMOVDQU(odd.best, vector(f.strips, stripBest+1))
	build.VZEROUPPER()
	build.RET()
}

// fillStrips handles a band of any width, with each strip's state in memory.
func fillStrips() {
	f := newFiller("fillStrips", ", count")
	build.Label("step")
	below := zero()
	f.eachStrip("even", 0, func(d diagonals, _ reg.Register) {
		unshifted := load(d.delete)
		shiftUp(d.delete, below)
		build.VMOVDQU(unshifted, below)
	})
	f.eachStrip("odd", 1, func(d diagonals, strip reg.Register) {
		shiftDown(d.insert, vector(strip, stripVectors+stripInsert))
	})
	f.nextStep("step")
	build.VZEROUPPER()
	build.RET()
}

// eachStrip emits a loop over one anti-diagonal of all strips. The shift brings
// in the gaps that come from a neighbouring lane.
func (f *filler) eachStrip(label string, parity int, shift func(d diagonals, strip reg.Register)) {
	strip, read, lane, left := build.GP64(), build.GP64(), build.GP64(), param("count")
	build.MOVQ(f.strips, strip)
	build.MOVQ(f.read, read)
	build.MOVQ(operand.U32(0), lane)

	build.Label(label)
	h, best := vector(strip, stripH+parity), vector(strip, stripBest+parity)
	insertions, deletions := vector(strip, stripInsert), vector(strip, stripDelete)
	d := diagonals{h: load(h), best: load(best), insert: load(insertions), delete: load(deletions)}
	shift(d, strip)
	text := f.loadText(operand.Mem{Base: f.text, Index: lane, Scale: 1, Disp: parity}, vector(strip, stripOutside))
	penalty := operand.Mem{Base: f.penalties, Index: lane, Scale: 2}
	f.step(d, f.loadRead(operand.Mem{Base: read}), text, penalty, vector(f.cells, 0))
	build.VMOVDQU(d.h, h)
	build.VMOVDQU(d.best, best)
	build.VMOVDQU(d.insert, insertions)
	build.VMOVDQU(d.delete, deletions)

	build.ADDQ(operand.U8(vectorSize), f.cells)
	build.ADDQ(operand.U32(stripVectors*vectorSize), strip)
	build.SUBQ(operand.U8(lanes), read)
	build.ADDQ(operand.U8(lanes), lane)
	build.DECQ(left)
	build.JNZ(operand.LabelRef(label))
}
