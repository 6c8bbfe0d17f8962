package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// This file generates one round of locating. fmindex/locate.go has the portable twin.

// Offsets in chases, and in a block.
const (
	chaseLaneBits = 8
	chasesGoing   = 0
	chasesDone    = 8
	chasesWalking = 16
	chasesNext    = chasesWalking + 8<<chaseLaneBits
	chasesMarked  = chasesNext + 8<<chaseLaneBits

	blockMarkCount = 12
)

func chase() {
	build.TEXT("chaseRows", build.NOSPLIT, "func(blocks, supers, holes, c *byte)")
	blocks, c := param("blocks"), param("c")
	next, going, done, end := build.GP64(), build.GP64(), build.GP64(), build.AllocLocal(8)
	build.LEAQ(at(c, chasesWalking), next)
	build.MOVQ(at(c, chasesGoing), going)
	build.LEAQ(operand.Mem{Base: next, Index: going, Scale: 8}, going)
	build.MOVQ(going, end)
	build.MOVQ(next, going)
	build.MOVQ(at(c, chasesDone), done)
	build.LEAQ(operand.Mem{Base: c, Index: done, Scale: 8, Disp: chasesMarked}, done)

	build.Label("chase")
	row := build.GP64()
	build.MOVQ(at(next, 0), row)
	build.SHRQ(operand.U8(chaseLaneBits), row)
	block := blockOf(row)
	build.ADDQ(blocks, block)
	half, back := halfOf(block, row)

	build.Comment("The row's letter, and the rows that have another.")
	base, plane, flip := build.GP64(), build.GP64(), build.GP64()
	for bit, r := range []reg.Register{plane, flip} {
		build.SHRXQ(row, at(half, 8*bit), r)
		build.ANDQ(operand.U8(1), r)
	}
	build.LEAQ(operand.Mem{Base: plane, Index: flip, Scale: 2}, base)
	for bit, r := range []reg.Register{plane, flip} {
		build.NEGQ(r)
		build.XORQ(at(half, 8*bit), r)
	}
	build.ORQ(flip, plane)
	build.NOTQ(plane)
	count := letterCount(block, base)
	addOrigin(count, row, base)

	build.Comment("A marked row counts marks instead.")
	marked := build.GP64()
	build.MOVL(at(block, blockMarkCount), block.As32())
	build.SHRXQ(row, at(half, 16), marked)
	build.ANDQ(operand.U8(1), marked)
	build.CMOVQNE(at(half, 16), plane)
	build.CMOVQNE(block, count)
	build.NOTQ(plane)
	addFromMiddle(count, plane, row, back)

	build.Comment("Write to both lists, and count in one.")
	address := blockOf(count)
	build.ADDQ(blocks, address)
	build.MOVQ(address, at(going, chasesNext-chasesWalking))
	build.SHLQ(operand.U8(chaseLaneBits), count)
	build.MOVB(at(next, 0), count.As8L())
	build.MOVQ(count, at(going, 0))
	build.MOVQ(count, at(done, 0))
	build.LEAQ(operand.Mem{Base: done, Index: marked, Scale: 8}, done)
	build.XORQ(operand.U8(1), marked)
	build.LEAQ(operand.Mem{Base: going, Index: marked, Scale: 8}, going)
	build.ADDQ(operand.U8(8), next)
	build.CMPQ(next, end)
	build.JCS(operand.LabelRef("chase"))

	c = param("c")
	setLength(at(c, chasesGoing), going, at(c, chasesWalking), 3)
	setLength(at(c, chasesDone), done, at(c, chasesMarked), 3)
	build.RET()
}
