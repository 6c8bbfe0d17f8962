package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// prefetchKernels generates the amd64 half of internal/kernel/prefetch.
func prefetchKernels() {
	build.TEXT("line", build.NOSPLIT, "func(address uintptr)")
	build.PREFETCHT0(operand.Mem{Base: param("address")})
	build.RET()

	build.TEXT("lines", build.NOSPLIT, "func(addresses []uintptr)")
	next := build.Load(build.Param("addresses").Base(), build.GP64())
	left := build.Load(build.Param("addresses").Len(), build.GP64())

	build.Comment("The fewer instructions lie between them, the more requests are in flight.")
	build.Label("eight")
	build.CMPQ(left, operand.U8(8))
	build.JLT(operand.LabelRef("rest"))
	for i := range 8 {
		address := build.GP64()
		build.MOVQ(at(next, 8*i), address)
		build.PREFETCHT0(operand.Mem{Base: address})
	}
	build.ADDQ(operand.U8(64), next)
	build.SUBQ(operand.U8(8), left)
	build.JMP(operand.LabelRef("eight"))

	build.Label("rest")
	build.TESTQ(left, left)
	build.JZ(operand.LabelRef("done"))

	build.Label("next")
	address := build.GP64()
	build.MOVQ(operand.Mem{Base: next}, address)
	build.PREFETCHT0(operand.Mem{Base: address})
	build.ADDQ(operand.U8(8), next)
	build.DECQ(left)
	build.JNZ(operand.LabelRef("next"))

	build.Label("done")
	build.RET()
}
