package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// This file generates the fill of internal/kernel/twopiece. It does what
// fillRowsPortable does there, sixteen cells at a time.

// The fields of twopiece.matrix, in order.
const (
	shapeN = iota
	shapeM
	shapeLow
	shapeHigh
	shapeRows
	shapeStride
	shapeGapStride
)

type twopieceFiller struct {
	shape, cells, row reg.Register
	// The first read position of the two rows before this one.
	firstBefore, firstEarlier operand.Mem

	substitution, unknownRebate, lastBase                          reg.VecVirtual
	shortOpen, shortStep, longOpen, longStep, laneNumbers, sixteen reg.VecVirtual
}

func (f *twopieceFiller) field(n int) operand.Mem { return operand.Mem{Base: f.shape, Disp: 8 * n} }

func copyOf(from operand.Op) reg.GPVirtual {
	r := build.GP64()
	build.MOVQ(from, r)
	return r
}

func cellAt(base, index reg.Register, offset int) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: 2, Disp: 2 * offset}
}

func broadcastWord(from reg.GPVirtual) reg.VecVirtual {
	v := build.YMM()
	build.VMOVD(from.As32(), v.AsX())
	build.VPBROADCASTW(v.AsX(), v)
	return v
}

func twopieceKernels() {
	build.TEXT("fillVectors", build.NOSPLIT, "func(shape, constants, cells, gaps, least, read, text *byte)")
	f := &twopieceFiller{shape: param("shape"), cells: param("cells"), row: copyOf(operand.U32(1))}
	f.firstBefore, f.firstEarlier = build.AllocLocal(8), build.AllocLocal(8)
	constants := param("constants")
	for i, v := range []*reg.VecVirtual{&f.substitution, &f.unknownRebate, &f.lastBase, &f.shortOpen, &f.shortStep, &f.longOpen, &f.longStep, &f.laneNumbers} {
		*v = load(vector(constants, i))
	}
	f.sixteen = broadcastWord(copyOf(operand.U32(lanes)))
	build.MOVQ(operand.U32(0), f.firstBefore)
	build.MOVQ(operand.U32(0), f.firstEarlier)

	build.Label("row")
	f.fillRow()
	build.INCQ(f.row)
	build.CMPQ(f.row, f.field(shapeRows))
	build.JLT(operand.LabelRef("row"))
	build.VZEROUPPER()
	build.RET()
}

// bounds returns the row's first read position, and in each lane how many cells
// of the band follow it.
func (f *twopieceFiller) bounds() (first reg.GPVirtual, following reg.VecVirtual) {
	first = copyOf(f.row)
	build.SUBQ(f.field(shapeHigh), first)
	build.INCQ(first)
	build.SARQ(operand.U8(1), first)
	pastText := copyOf(f.row)
	build.SUBQ(f.field(shapeM), pastText)
	for _, floor := range []reg.Register{pastText, copyOf(operand.U32(0))} {
		build.CMPQ(first, floor)
		build.CMOVQLT(floor, first)
	}
	last := copyOf(f.row)
	build.SUBQ(f.field(shapeLow), last)
	build.SARQ(operand.U8(1), last)
	for _, ceiling := range []operand.Op{f.row, f.field(shapeN)} {
		build.CMPQ(last, ceiling)
		build.CMOVQGT(ceiling, last)
	}
	build.SUBQ(first, last)
	following = broadcastWord(last)
	build.VPSUBW(f.laneNumbers, following, following)
	return first, following
}

// earlierRow returns the address of read position first in the row so many back.
func (f *twopieceFiller) earlierRow(back int, first reg.Register, itsFirst operand.Mem) reg.GPVirtual {
	at := copyOf(first)
	build.SUBQ(itsFirst, at)
	for range back {
		build.SUBQ(f.field(shapeStride), at)
	}
	build.LEAQ(cellAt(f.cells, at, 0), at)
	return at
}

func (f *twopieceFiller) fillRow() {
	first, following := f.bounds()
	before, diagonal := f.earlierRow(1, first, f.firstBefore), f.earlierRow(2, first, f.firstEarlier)
	build.MOVQ(copyOf(f.firstBefore), f.firstEarlier)
	build.MOVQ(first, f.firstBefore)

	onText := copyOf(first)
	build.ADDQ(f.field(shapeM), onText)
	build.SUBQ(f.row, onText)
	read, text, deletions, insertions := param("read"), param("text"), param("gaps"), build.GP64()
	gapStride := copyOf(f.field(shapeGapStride))
	build.ADDQ(first, read)
	build.ADDQ(onText, text)
	build.LEAQ(cellAt(deletions, onText, 0), insertions)
	build.LEAQ(operand.Mem{Base: insertions, Index: gapStride, Scale: 4}, insertions)
	build.LEAQ(cellAt(deletions, first, 0), deletions)
	k, least := copyOf(operand.U32(0)), build.YMM()
	build.VPCMPEQW(f.sixteen, f.sixteen, least)

	build.Label("vector")
	outside, h, left := build.YMM(), build.YMM(), build.YMM()
	build.VPSRAW(operand.U8(15), following, outside)
	codes := build.YMM()
	build.VPMOVZXBW(operand.Mem{Base: read, Index: k, Scale: 1}, h)
	build.VPMOVZXBW(operand.Mem{Base: text, Index: k, Scale: 1}, left)
	build.VPOR(h, left, codes)
	build.VPCMPGTW(f.lastBase, codes, codes)
	build.VPAND(f.unknownRebate, codes, codes)
	build.VPCMPEQW(left, h, h)
	build.VPANDN(f.substitution, h, h)
	build.VPSUBUSW(codes, h, h)
	build.VPADDUSW(cellAt(diagonal, k, -1), h, h)
	build.VPOR(cellAt(before, k, 0), outside, left)
	build.VPMINUW(f.gaps(left, deletions, gapStride), h, h)
	build.VPMINUW(f.gaps(load(cellAt(before, k, -1)), insertions, gapStride), h, h)
	build.VPOR(outside, h, h)
	build.VMOVDQU(h, operand.Mem{Base: f.cells})
	build.VPMINUW(h, least, least)
	build.VPSUBW(f.sixteen, following, following)
	for _, pointer := range []reg.Register{f.cells, deletions, insertions} {
		build.ADDQ(operand.U8(vectorSize), pointer)
	}
	build.ADDQ(operand.U8(lanes), k)
	build.CMPQ(k, f.field(shapeStride))
	build.JLT(operand.LabelRef("vector"))

	half := build.XMM()
	build.VEXTRACTI128(operand.U8(1), least, half)
	build.VPMINUW(least.AsX(), half, half)
	build.VPHMINPOSUW(half, half)
	build.VPEXTRW(operand.U8(0), half, cellAt(param("least"), f.row, 0))
}

// gaps lengthens or opens both pieces of one kind of gap, and returns the cheaper.
func (f *twopieceFiller) gaps(h reg.VecVirtual, list, gapStride reg.Register) reg.VecVirtual {
	piece := func(open, step reg.VecVirtual, at operand.Mem) reg.VecVirtual {
		v := build.YMM()
		build.VPADDUSW(open, h, v)
		build.VPMINUW(at, v, v)
		build.VPADDUSW(step, v, v)
		build.VMOVDQU(v, at)
		return v
	}
	short := piece(f.shortOpen, f.shortStep, operand.Mem{Base: list})
	build.VPMINUW(piece(f.longOpen, f.longStep, cellAt(list, gapStride, 0)), short, short)
	return short
}
