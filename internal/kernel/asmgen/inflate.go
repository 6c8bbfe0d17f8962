package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// This file generates the inner loop of internal/format/inflate, whose huffman.go
// explains the entries of the tables.

const (
	tableMask    = 1<<11 - 1
	entryLiteral = 1 << 12
	entryNumber  = 1 << 13
)

// bitReader has the unused bits of input, how many they are, and the byte after them.
type bitReader struct{ bits, have, next reg.GPVirtual }

// refill makes them 56 or more.
func (b bitReader) refill() {
	more := build.GP64()
	build.SHLXQ(b.have, at(b.next, 0), more)
	build.ORQ(more, b.bits)
	build.MOVQ(b.have, more)
	build.SHRQ(operand.U8(3), more)
	build.XORQ(operand.U8(7), more)
	build.ADDQ(more, b.next)
	build.ORQ(operand.U8(56), b.have)
}

// lookUp loads the entry for the next code.
func (b bitReader) lookUp(table reg.Register, entry reg.GPVirtual) {
	build.MOVL(b.bits.As32(), entry.As32())
	build.ANDL(operand.U32(tableMask), entry.As32())
	build.MOVL(operand.Mem{Base: table, Index: entry, Scale: 4}, entry.As32())
}

// skip takes the bits of an entry.
func (b bitReader) skip(entry reg.GPVirtual) {
	build.SHRXQ(entry, b.bits, b.bits)
	build.SUBB(entry.As8(), b.have.As8())
}

// number takes the bits of an entry, and leaves their value in its place.
func (b bitReader) number(entry reg.GPVirtual) {
	extra := build.GP64()
	build.BZHIQ(entry, b.bits, extra)
	b.skip(entry)
	build.SHRL(operand.U8(8), entry.As32())
	build.SHRXL(entry.As32(), extra.As32(), extra.As32())
	build.SHRL(operand.U8(8), entry.As32())
	build.ADDQ(extra, entry)
}

func inflateKernels() {
	build.TEXT("decodeCommon", build.NOSPLIT,
		"func(in *byte, bit, inLimit int, out *byte, written, outLimit int, lengths, distances *byte) (nextBit, nextByte int)")
	lengths, distances, inEnd, outEnd, out := param("lengths"), param("distances"), param("inLimit"), param("outLimit"), param("written")
	b, entry, unused := bitReader{build.GP64(), build.GP64(), build.GP64()}, build.GP64(), build.GP64()
	build.ADDQ(param("in"), inEnd)
	build.ADDQ(param("out"), outEnd)
	build.ADDQ(param("out"), out)

	build.Load(build.Param("bit"), entry)
	build.MOVQ(entry, b.next)
	build.SHRQ(operand.U8(3), b.next)
	build.ADDQ(param("in"), b.next)
	build.XORQ(b.bits, b.bits)
	build.XORQ(b.have, b.have)
	b.refill()
	build.ANDQ(operand.U8(7), entry)
	b.skip(entry)

	build.Label("step")
	build.MOVQ(b.have, unused)
	build.CMPQ(out, outEnd)
	build.JCC(operand.LabelRef("done"))
	build.CMPQ(b.next, inEnd)
	build.JCC(operand.LabelRef("done"))
	b.refill()
	b.lookUp(lengths, entry)
	build.TESTL(operand.U32(entryLiteral), entry.As32())
	build.JZ(operand.LabelRef("match"))
	for i := range 3 {
		b.skip(entry)
		build.SHRL(operand.U8(16), entry.As32())
		build.MOVB(entry.As8(), at(out, 0))
		build.INCQ(out)
		if i < 2 {
			b.lookUp(lengths, entry)
			build.TESTL(operand.U32(entryLiteral), entry.As32())
			build.JZ(operand.LabelRef("refill"))
		}
	}
	build.JMP(operand.LabelRef("step"))

	build.Label("refill")
	b.refill()
	build.Label("match")
	build.MOVQ(b.have, unused)
	build.TESTL(operand.U32(entryNumber), entry.As32())
	build.JZ(operand.LabelRef("done"))
	b.number(entry)
	distance, from := build.GP64(), build.GP64()
	b.lookUp(distances, distance)
	build.TESTL(operand.U32(entryNumber), distance.As32())
	build.JZ(operand.LabelRef("done"))
	b.number(distance)
	build.MOVQ(out, from)
	build.SUBQ(distance, from)
	build.CMPQ(from, param("out"))
	build.JCS(operand.LabelRef("done"))
	copyMatch(out, from, entry, distance)

	build.Label("done")
	build.SUBQ(param("in"), b.next)
	build.SHLQ(operand.U8(3), b.next)
	build.SUBQ(unused, b.next)
	build.Store(b.next, build.Return("nextBit"))
	build.SUBQ(param("out"), out)
	build.Store(out, build.Return("nextByte"))
	build.RET()
}

// copyMatch copies, perhaps past the match's end, and goes to the next step.
func copyMatch(out reg.Register, from, length, distance reg.GPVirtual) {
	chunk := build.XMM()
	build.ADDQ(length, out)
	build.ADDQ(length, from)
	build.NEGQ(length)
	source, target := operand.Mem{Base: from, Index: length, Scale: 1}, operand.Mem{Base: out, Index: length, Scale: 1}
	loop := func(label string, stride uint8, body func()) {
		build.Label(label)
		body()
		build.ADDQ(operand.U8(stride), length)
		build.JLT(operand.LabelRef(label))
		build.JMP(operand.LabelRef("step"))
	}
	build.CMPQ(distance, operand.U8(16))
	build.JCS(operand.LabelRef("near"))
	loop("far", 32, func() {
		for _, offset := range []int{0, 16} {
			build.MOVOU(source.Offset(offset), chunk)
			build.MOVOU(chunk, target.Offset(offset))
		}
	})

	build.Label("near")
	build.CMPQ(distance, operand.U8(1))
	build.JNE(operand.LabelRef("bytes"))
	build.MOVBLZX(source, distance.As32())
	build.IMUL3L(operand.U32(0x01010101), distance.As32(), distance.As32())
	build.MOVQ(distance, chunk)
	build.PSHUFD(operand.U8(0), chunk, chunk)
	loop("run", 16, func() { build.MOVOU(chunk, target) })
	loop("bytes", 1, func() {
		build.MOVBLZX(source, distance.As32())
		build.MOVB(distance.As8(), target)
	})
}
