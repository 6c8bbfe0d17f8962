package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// This file has the parts of a step in the index, as fmindex/block.go takes it.

const blockHalves = 16 // the offset of a block's first half

// blockOf returns the offset of a row's block.
func blockOf(row reg.Register) reg.GPVirtual {
	offset := build.GP64()
	build.MOVQ(row, offset)
	build.SHRQ(operand.U8(1), offset)
	build.ANDQ(operand.I8(-64), offset)
	return offset
}

// halfOf returns the address of a row's half, and -1 if that is the first, or else 0.
func halfOf(block, row reg.Register) (half, back reg.GPVirtual) {
	half, back = build.GP64(), build.GP64()
	build.BTQ(operand.U8(6), row)
	build.CMC()
	build.SBBQ(back, back)
	build.LEAQ(operand.Mem{Base: back, Index: back, Scale: 2}, half)
	build.LEAQ(operand.Mem{Base: block, Index: half, Scale: 8, Disp: blockHalves + 24}, half)
	return half, back
}

func letterCount(block, base reg.Register) reg.GPVirtual {
	count := build.GP64()
	build.LEAQ(operand.Mem{Base: base, Index: base, Scale: 2}, count)
	build.MOVL(operand.Mem{Base: block, Index: count, Scale: 1}, count.As32())
	build.ANDL(operand.U32(1<<24-1), count.As32())
	return count
}

// addOrigin adds Index.origin to count.
func addOrigin(count, row, base reg.Register) {
	build.CMPQ(operand.Mem{Base: param("holes"), Index: base, Scale: 8}, row)
	build.SBBQ(operand.U8(0), count)
	super := build.GP64()
	build.MOVQ(row, super)
	build.SHRQ(operand.U8(24), super)
	build.LEAQ(operand.Mem{Base: base, Index: super, Scale: 4}, super)
	build.ADDQ(operand.Mem{Base: param("supers"), Index: super, Scale: 8}, count)
}

// addFromMiddle adds fromMiddle of the clear bits of plane to count.
func addFromMiddle(count, plane, row, back reg.Register) {
	outside := build.GP64()
	build.MOVQ(operand.I32(-1), outside)
	build.SHLXQ(row, outside, outside)
	build.XORQ(back, outside)
	build.ORQ(plane, outside)
	build.NOTQ(outside)
	build.POPCNTQ(outside, outside)
	build.XORQ(back, outside)
	build.SUBQ(back, count)
	build.ADDQ(outside, count)
}

// rank returns Index.step of a row and a base.
func rank(from operand.Mem, base, blocks reg.Register) reg.GPVirtual {
	build.Comment("C[base] + O(base, row)")
	row := build.GP64()
	build.MOVQ(from, row)
	block := blockOf(row)
	build.ADDQ(blocks, block)
	count := letterCount(block, base)
	half, back := halfOf(block, row)

	// A row matches where neither plane differs from the base's bit.
	plane, flip := build.GP64(), build.GP64()
	for bit, r := range []reg.Register{plane, flip} {
		build.BTQ(operand.U8(bit), base)
		build.SBBQ(r, r)
		build.XORQ(at(half, 8*bit), r)
	}
	build.ORQ(flip, plane)
	addFromMiddle(count, plane, row, back)
	addOrigin(count, row, base)
	return count
}
