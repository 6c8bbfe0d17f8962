package main

import "math/bits"

// This file generates the inner loop of internal/format/inflate for arm64. It follows inflate.go.

// armBitReader is bitReader.
type armBitReader struct {
	*arm
	bits, have, next, ones general
}

func (b armBitReader) refill() {
	defer b.scope()()
	more := b.copyOf(b.next.at(0))
	b.do("LSL", b.have, more)
	b.do("ORR", more, b.bits)
	b.do("EOR", 63, b.have, more)
	b.do("ADD", more.String()+">>3", b.next)
	b.do("ORR", 56, b.have)
}

func (b armBitReader) lookUp(table, entry general) {
	b.do("AND", tableMask, b.bits, entry)
	b.do("MOVWU", table.plus(entry, 2), entry)
}

func (b armBitReader) skip(entry general) {
	b.do("LSR", entry, b.bits)
	b.do("SUB", entry.String()+".UXTB", b.have)
}

func (b armBitReader) number(entry general) {
	defer b.scope()()
	extra := b.result("LSL", entry, b.ones)
	b.do("BIC", extra, b.bits, extra)
	b.skip(entry)
	b.do("LSRW", b.result("LSR", 8, entry), extra)
	b.do("ADD", entry.String()+">>16", extra, entry)
}

// unless jumps to a label if an entry lacks a flag.
func (b armBitReader) unless(flag int, entry general, label string) {
	b.do("TBZ", bits.TrailingZeros(uint(flag)), entry, label)
}

func (a *arm) inflateKernels() {
	a.function("decodeCommon", "in bit inLimit out written outLimit lengths distances nextBit nextByte", 10*8)
	in, window, lengths, distances := a.param("in"), a.param("out"), a.param("lengths"), a.param("distances")
	inEnd, outEnd, out, entry := a.param("inLimit"), a.param("outLimit"), a.param("written"), a.param("bit")
	a.do("ADD", in, inEnd)
	a.do("ADD", window, outEnd)
	a.do("ADD", window, out)
	b, unused := armBitReader{a, a.copyOf(0), a.copyOf(0), a.result("ADD", entry.String()+">>3", in), a.copyOf(-1)}, a.general()
	b.refill()
	a.do("AND", 7, entry)
	b.skip(entry)

	a.label("step")
	a.do("MOVD", b.have, unused)
	a.do("CMP", outEnd, out)
	a.do("CCMP", "LO", b.next, inEnd, carryFlag)
	a.do("BHS", "done")
	b.refill()
	b.lookUp(lengths, entry)
	b.unless(entryLiteral, entry, "match")
	for i := range 3 {
		b.skip(entry)
		a.do("LSR", 16, entry)
		a.do("MOVB.P", entry, out.at(1))
		if i < 2 {
			b.lookUp(lengths, entry)
			b.unless(entryLiteral, entry, "refill")
		}
	}
	a.do("B", "step")

	a.label("refill")
	b.refill()
	a.label("match")
	a.do("MOVD", b.have, unused)
	b.unless(entryNumber, entry, "done")
	b.number(entry)
	distance := a.general()
	b.lookUp(distances, distance)
	b.unless(entryNumber, distance, "done")
	b.number(distance)
	from := a.result("SUB", distance, out)
	a.do("CMP", window, from)
	a.do("BLO", "done")
	a.copyMatch(out, from, entry, distance)

	a.label("done")
	a.do("SUB", in, b.next)
	a.do("LSL", 3, b.next)
	a.do("SUB", unused, b.next)
	a.do("MOVD", b.next, a.slot("nextBit"))
	a.do("SUB", window, out)
	a.do("MOVD", out, a.slot("nextByte"))
	a.do("RET")
}

// carryFlag makes a comparison that is skipped count as "higher or same".
const carryFlag = 2

// copyMatch copies, perhaps past the match's end, and goes to the next step.
func (a *arm) copyMatch(out, from, length, distance general) {
	to := a.copyOf(out)
	a.do("ADD", length, out)
	loop := func(label string, body func()) {
		a.label(label)
		body()
		a.do("CMP", out, to)
		a.do("BLO", label)
		a.do("B", "step")
	}
	a.do("CMP", 16, distance)
	a.do("BLO", "near")
	loop("far", func() {
		chunk := a.neon()
		for range 2 {
			a.do("FMOVQ.P", from.at(16), chunk)
			a.do("FMOVQ.P", chunk, to.at(16))
		}
	})

	a.label("near")
	a.do("CMP", 1, distance)
	a.do("BNE", "bytes")
	run := a.spread(a.result("MOVBU", from.at(0)), "B16")
	loop("run", func() { a.do("FMOVQ.P", run, to.at(16)) })
	loop("bytes", func() { a.do("MOVB.P", a.result("MOVBU.P", from.at(1)), to.at(1)) })
}
