package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// This file generates the kernels of internal/kernel/twobit.

const (
	slideReach = 15 // twobit.Reach
	// A twobit.Scanner has so many phases, of so many bytes.
	scanPhases, phaseSize = 4, 128
)

func twobitKernels() {
	pack()
	slide()
	compare()
	scan()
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
	build.TEXT("packVectors", build.NOSPLIT, "func(words, letters *byte, n int) bool")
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

// constant returns a vector of four words.
func constant(name string, words ...uint64) reg.VecVirtual {
	data := build.GLOBL(name, build.RODATA|build.NOPTR)
	for i, word := range words {
		build.DATA(8*i, operand.U64(word))
	}
	return load(data)
}

func broadcast(from operand.Op) reg.VecVirtual {
	v := build.YMM()
	build.VPBROADCASTQ(from, v)
	return v
}

// slide gives lane j the gaps from 8j+7 down to 8j, a byte for each.
func slide() {
	build.TEXT("slideVectors", build.NOSPLIT, "func(counts, s *byte, mask uint64)")
	s := param("s")
	word, low, high := broadcast(at(s, 0)), broadcast(at(s, 8)), broadcast(at(s, 16))
	free, mask := broadcast(at(s, 24)), broadcast(operand.NewParamAddr("mask", 16))
	const nibbleCounts = 0x0000_0201_0000_0100 // only the even bits can be set
	popcounts, nibbles := constant("nibbleCounts", nibbleCounts, 0, nibbleCounts, 0), repeated(0x0f0f0f0f)
	shifts := constant("firstShifts", 46, 30, 14, 0xfffe)
	step, middle, whole := constant("two", 2, 2, 2, 2), constant("middle", 2*slideReach, 2*slideReach, 2*slideReach, 2*slideReach), constant("whole", 64, 64, 64, 64)
	counts, none := zero(), zero()
	for range 8 {
		marks, other := build.YMM(), build.YMM()
		build.VPSRLVQ(shifts, low, marks)
		build.VPSUBQ(shifts, whole, other)
		build.VPSLLVQ(other, high, other)
		build.VPOR(other, marks, marks)
		build.VPXOR(word, marks, marks)
		build.VPANDN(marks, free, marks)
		build.VPSRLQ(operand.U8(1), marks, other)
		build.VPOR(other, marks, marks)
		build.VPSUBUSW(middle, shifts, other)
		build.VPSRLVQ(other, mask, other)
		build.VPAND(other, marks, marks)

		build.VPSRLQ(operand.U8(4), marks, other)
		for _, half := range []reg.VecVirtual{marks, other} {
			build.VPAND(nibbles, half, half)
			build.VPSHUFB(half, popcounts, half)
		}
		build.VPADDB(other, marks, marks)
		build.VPSADBW(none, marks, marks)
		build.VPSLLQ(operand.U8(8), counts, counts)
		build.VPOR(marks, counts, counts)
		build.VPADDW(step, shifts, shifts)
	}
	build.VMOVDQU(counts, at(param("counts"), 0))
	build.VZEROUPPER()
	build.RET()
}

// compare takes four words at a time. The last four may overlap those before.
func compare() {
	build.TEXT("compareVectors", build.NOSPLIT, "func(marks, words, text *byte, n int, shift int64, r *byte)")
	marks, words, text, last, rule := param("marks"), param("words"), param("text"), param("n"), param("r")
	build.SUBQ(operand.U8(4), last)
	right, left := broadcast(operand.NewParamAddr("shift", 32)), constant("wordBits", 64, 64, 64, 64)
	build.VPSUBQ(right, left, left)
	flipped, mayBeFree, lowBits := broadcast(at(rule, 0)), broadcast(at(rule, 8)), broadcast(at(rule, 16))
	i := build.GP64()
	build.XORQ(i, i)
	word := func(base reg.Register, ahead int) operand.Mem {
		return operand.Mem{Base: base, Index: i, Scale: 8, Disp: 8 * ahead}
	}

	build.Label("four")
	build.CMPQ(i, last) // the branch below also goes by this
	build.CMOVQHI(last, i)
	read, differing, other := load(word(words, 0)), load(word(text, 0)), load(word(text, 1))
	build.VPSRLVQ(right, differing, differing)
	build.VPSLLVQ(left, other, other)
	build.VPOR(other, differing, differing)
	build.VPXOR(read, differing, differing)

	build.Comment("Forgive the high bit of each converted base.")
	build.VPXOR(flipped, read, read)
	build.VPADDQ(read, read, other)
	build.VPAND(mayBeFree, read, read)
	build.VPAND(other, read, read)
	build.VPANDN(differing, read, differing)

	build.VPSRLQ(operand.U8(1), differing, other)
	build.VPOR(other, differing, differing)
	build.VPAND(lowBits, differing, differing)
	build.VMOVDQU(differing, word(marks, 0))
	build.LEAQ(at(i, 4), i)
	build.JCS(operand.LabelRef("four"))
	build.VZEROUPPER()
	build.RET()
}

// scan counts in a byte for each diagonal, and keeps one tally in registers.
func scan() {
	build.TEXT("scanVectors", build.NOSPLIT, "func(tallies *byte, n int, text, phases *byte, kmers int) int")
	tallies, n, text, phases, most := param("tallies"), param("n"), param("text"), param("phases"), zero()

	build.Label("tally")
	j := param("kmers")
	var counts [scanPhases]reg.VecVirtual
	for p := range counts {
		counts[p] = zero()
	}
	build.Label("kmer")
	faced := load(operand.Mem{Base: text, Index: j, Scale: 1, Disp: -1})
	for p, count := range counts {
		equal := build.YMM()
		build.VPBROADCASTB(operand.Mem{Base: phases, Index: j, Scale: 1, Disp: p*phaseSize - 1}, equal)
		build.VPCMPEQB(faced, equal, equal)
		build.VPSUBB(equal, count, count)
	}
	build.DECQ(j)
	build.JNZ(operand.LabelRef("kmer"))

	for p, count := range counts {
		build.VMOVDQU(count, vector(tallies, p))
		build.VPMAXUB(count, most, most)
	}
	build.ADDQ(operand.U32(scanPhases*vectorSize), tallies)
	build.ADDQ(operand.U8(vectorSize), text)
	build.DECQ(n)
	build.JNZ(operand.LabelRef("tally"))

	other, result := build.XMM(), build.GP64()
	build.VEXTRACTI128(operand.U8(1), most, other)
	for bytes := uint8(8); bytes > 0; bytes /= 2 {
		build.VPMAXUB(other, most.AsX(), most.AsX())
		build.VPSRLDQ(operand.U8(bytes), most.AsX(), other)
	}
	build.VPMAXUB(other, most.AsX(), most.AsX())
	build.VPEXTRB(operand.U8(0), most.AsX(), result.As32())
	build.Store(result, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
}
