package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// This file generates one round of the walks of package fmindex. Its walk.go
// has the portable twin, and block.go explains the blocks.

// Offsets in a lane, a laneList and a cutter.
const (
	laneLo     = 0
	laneHi     = 8
	laneBases  = 16
	laneLeft   = 24
	laneEnough = 32
	laneBefore = 40
	laneAbsent = 60
	laneShift  = 6

	listLanes = 8

	cutLanes       = 128
	listSize       = listLanes + cutLanes + 8
	cutterStepping = cutLanes << laneShift
	cutterStopped  = cutterStepping + 2*listSize
	cutterWants    = cutterStopped + listSize
	cutterWanted   = cutterWants + 8
)

func walkKernels() {
	advance()
	chase()
}

func advance() {
	build.TEXT("advanceLanes", build.NOSPLIT, "func(blocks, supers, holes, c *byte)")
	blocks, c := param("blocks"), param("c")

	// The three lists are written through cursors, and their lengths set at the end.
	next, going, done, wanted, end := build.GP64(), build.GP64(), build.GP64(), build.GP64(), build.AllocLocal(8)
	build.LEAQ(at(c, cutterStepping+listLanes), next)
	build.MOVQ(next, going)
	build.MOVQ(at(c, cutterStepping), done)
	build.ADDQ(next, done)
	build.MOVQ(done, end)
	build.LEAQ(at(c, cutterStopped+listLanes), done)
	build.LEAQ(at(c, cutterWanted), wanted)

	build.Label("step")
	lane := build.GP64()
	build.MOVBQZX(at(next, 0), lane)
	build.MOVB(lane.As8(), at(going, 0))
	build.MOVB(lane.As8(), at(done, 0))
	build.SHLQ(operand.U8(laneShift), lane)
	build.ADDQ(param("c"), lane)

	base := build.GP64()
	build.MOVQ(at(lane, laneBases), base)
	build.SHLQ(operand.U8(2), at(lane, laneBases))
	build.SHRQ(operand.U8(62), base)
	lo := rank(at(lane, laneLo), base, blocks)
	hi := rank(at(lane, laneHi), base, blocks)

	build.Comment("Keep the old rows if the new are empty.")
	size := build.GP64()
	build.MOVQ(at(lane, laneHi), size)
	build.SUBQ(at(lane, laneLo), size)
	build.MOVQ(size, at(lane, laneBefore))
	build.MOVQ(hi, size)
	build.SUBQ(lo, size)
	build.SETEQ(at(lane, laneAbsent))
	build.CMOVQEQ(at(lane, laneLo), lo)
	build.CMOVQEQ(at(lane, laneHi), hi)
	build.MOVQ(lo, at(lane, laneLo))
	build.MOVQ(hi, at(lane, laneHi))

	build.Comment("Go on if there are bases left and too many rows: then the carry is set.")
	build.DECQ(at(lane, laneLeft))
	build.CMOVQEQ(at(lane, laneLeft), size)
	build.CMPQ(at(lane, laneEnough), size)
	build.SBBQ(size, size)
	build.SUBQ(size, going)
	build.LEAQ(operand.Mem{Base: done, Index: size, Scale: 1, Disp: 1}, done)

	build.Comment("If it goes on, it wants one block or two.")
	lo, hi = blockOf(lo), blockOf(hi)
	build.ADDQ(blocks, lo)
	build.ADDQ(blocks, hi)
	build.MOVQ(lo, at(wanted, 0))
	build.MOVQ(hi, at(wanted, 8))
	build.CMPQ(lo, hi)
	build.MOVL(operand.U32(1), lo.As32())
	build.ADCQ(operand.U8(0), lo)
	build.ANDQ(size, lo)
	build.LEAQ(operand.Mem{Base: wanted, Index: lo, Scale: 8}, wanted)

	build.INCQ(next)
	build.CMPQ(next, end)
	build.JCS(operand.LabelRef("step"))

	c = param("c")
	setLength(at(c, cutterStepping), going, at(c, cutterStepping+listLanes), 0)
	setLength(at(c, cutterStopped), done, at(c, cutterStopped+listLanes), 0)
	setLength(at(c, cutterWants), wanted, at(c, cutterWanted), 3)
	build.RET()
}

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

// setLength stores how many items of 1 << shift bytes lie between a list's start and its cursor.
func setLength(length operand.Mem, cursor reg.Register, start operand.Mem, shift uint8) {
	build.SUBQ(start.Base, cursor)
	build.SUBQ(operand.U32(start.Disp), cursor)
	if shift > 0 {
		build.SHRQ(operand.U8(shift), cursor)
	}
	build.MOVQ(cursor, length)
}
