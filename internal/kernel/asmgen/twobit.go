package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// This file generates the kernels of internal/kernel/twobit.

func twobitKernels() {
	pack()
}

// repeated returns a vector that has a value in each four bytes.
func repeated(value uint32) reg.VecVirtual {
	scalar, v := build.GP32(), build.YMM()
	build.MOVL(operand.U32(value), scalar)
	build.VMOVD(scalar, v.AsX())
	build.VPBROADCASTD(v.AsX(), v)
	return v
}

func pack() {
	build.TEXT("packAVX2", build.NOSPLIT, "func(words, letters *byte, n int) bool")
	words, letters, last := param("words"), param("letters"), param("n")
	build.LEAQ(operand.Mem{Base: letters, Index: last, Scale: 1, Disp: -32}, last)
	threes, spelling := repeated(0x03030303), repeated('A'|'C'<<8|'G'<<16|'T'<<24)
	pairs, fours, lowBytes := repeated(0x04010401), repeated(0x00100001), repeated(0x0c080400)
	odd := zero()

	build.Label("word")
	build.CMPQ(letters, last)
	build.CMOVQHI(last, letters)
	group, codes, other := load(at(letters, 0)), build.YMM(), build.YMM()
	build.VPSRLW(operand.U8(1), group, codes)
	build.VPSRLW(operand.U8(2), group, other)
	build.VPXOR(other, codes, codes)
	build.VPAND(threes, codes, codes)

	build.Comment("Spell the codes, to see if they give the letters back.")
	build.VPSHUFB(codes, spelling, other)
	build.VPXOR(group, other, other)
	build.VPOR(other, odd, odd)

	build.Comment("Join two codes, then four, then gather those bytes.")
	build.VPMADDUBSW(pairs, codes, codes)
	build.VPMADDWD(fours, codes, codes)
	build.VPSHUFB(lowBytes, codes, codes)
	build.VEXTRACTI128(operand.U8(1), codes, other.AsX())
	build.VPUNPCKLDQ(other.AsX(), codes.AsX(), codes.AsX())
	build.VMOVQ(codes.AsX(), at(words, 0))

	build.ADDQ(operand.U8(8), words)
	build.CMPQ(letters, last)
	build.LEAQ(at(letters, 32), letters)
	build.JNE(operand.LabelRef("word"))

	plain := build.GP8()
	build.VPTEST(odd, odd)
	build.SETEQ(plain)
	build.Store(plain, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
}
