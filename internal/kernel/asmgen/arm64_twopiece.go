package main

// This file generates the fill of internal/kernel/twopiece for NEON.

type neonTwopiece struct {
	*arm
	shape, cells, row, stride general
	// The first read position of the two rows before this one.
	firstBefore, firstEarlier general

	substitution, unknownRebate, lastBase                   neon // in bytes
	shortOpen, shortStep, longOpen, longStep, sixteen, zero neon
	laneNumbers                                             wide
}

func (f *neonTwopiece) field(n int) general { return f.copyOf(f.shape.at(8 * n)) }

func (a *arm) twopieceKernels() {
	a.function("fillVectors", "shape constants cells gaps least read text", 7*8)
	f := &neonTwopiece{arm: a, shape: a.param("shape"), cells: a.param("cells"), row: a.copyOf(1)}
	f.stride, f.firstBefore, f.firstEarlier = f.field(shapeStride), a.copyOf(0), a.copyOf(0)
	constants := a.param("constants")
	inLanes := []*neon{&f.substitution, &f.unknownRebate, &f.lastBase, &f.shortOpen, &f.shortStep, &f.longOpen, &f.longStep}
	for i, v := range inLanes {
		*v = a.load(vectorAt(constants, i))
	}
	f.laneNumbers = a.loadWide(vectorAt(constants, len(inLanes)))
	for _, v := range []neon{f.substitution, f.unknownRebate, f.lastBase} {
		a.op("uzp1.16b", v, v, v)
	}
	f.sixteen, f.zero = a.spread(a.copyOf(lanes), "H8"), a.bytesOf(0)
	rows := f.field(shapeRows)

	a.label("row")
	f.fillRow()
	a.do("ADD", 1, f.row)
	a.do("CMP", rows, f.row)
	a.do("BLT", "row")
	a.do("RET")
}

// bounds is twopieceFiller.bounds.
func (f *neonTwopiece) bounds() (first general, following wide) {
	first, following = f.result("SUB", f.field(shapeHigh), f.row), f.wide()
	defer f.scope()()
	f.do("ADD", 1, first)
	f.do("ASR", 1, first)
	for _, floor := range []general{f.result("SUB", f.field(shapeM), f.row), f.copyOf(0)} {
		f.do("CMP", floor, first)
		f.do("CSEL", "LT", floor, first, first)
	}
	last := f.result("SUB", f.field(shapeLow), f.row)
	f.do("ASR", 1, last)
	for _, ceiling := range []general{f.row, f.field(shapeN)} {
		f.do("CMP", ceiling, last)
		f.do("CSEL", "GT", ceiling, last, last)
	}
	f.do("SUB", first, last)
	f.opWide("sub.8h", following, twice(f.spread(last, "H8")), f.laneNumbers)
	return first, following
}

// earlierRow returns the address of read position first in the row so many back.
func (f *neonTwopiece) earlierRow(back int, first, itsFirst general) general {
	at := f.result("SUB", itsFirst, first)
	f.do("SUB", f.stride.shifted(back-1), at)
	f.do("ADD", at.shifted(1), f.cells, at)
	return at
}

func (f *neonTwopiece) fillRow() {
	first, following := f.bounds()
	left, diagonal := f.earlierRow(1, first, f.firstBefore), f.earlierRow(2, first, f.firstEarlier)
	up := f.result("SUB", 2, left)
	f.do("SUB", 2, diagonal)
	f.do("MOVD", f.firstBefore, f.firstEarlier)
	f.do("MOVD", first, f.firstBefore)

	onText, gapStride := f.field(shapeM), f.field(shapeGapStride)
	f.do("ADD", first, onText)
	f.do("SUB", f.row, onText)
	read, text, shortE := f.param("read"), f.param("text"), f.param("gaps")
	f.do("ADD", first, read)
	f.do("ADD", onText, text)
	shortF := f.result("ADD", onText.shifted(1), shortE)
	f.do("ADD", gapStride.shifted(2), shortF)
	f.do("ADD", first.shifted(1), shortE)
	longE, longF := f.result("ADD", gapStride.shifted(1), shortE), f.result("ADD", gapStride.shifted(1), shortF)
	remaining, least := f.copyOf(f.stride), f.bytesOf(0xff)

	f.label("vector")
	h, outside := f.substitutions(read, text), f.wide()
	f.opWide("cmgt.8h", outside, twice(f.zero), following)
	f.opWide("uqadd.8h", h, h, f.loadNext(diagonal))
	neighbour := f.loadNext(left)
	f.opWide("orr.16b", neighbour, neighbour, outside)
	f.gaps(h, neighbour, shortE, longE)
	f.gaps(h, f.loadNext(up), shortF, longF)
	f.opWide("orr.16b", h, h, outside)
	f.do("FSTPQ.P", h, f.cells.at(vectorSize))
	f.opWide("umin.8h", twice(least), twice(least), h)
	f.opWide("sub.8h", following, following, twice(f.sixteen))
	f.do("SUB", lanes, remaining)
	f.do("CBNZ", remaining, "vector")

	f.op("uminv.8h", least, least)
	f.do("FMOVD", least, remaining)
	f.do("MOVH", remaining, f.param("least").plus(f.row, 1))
}

// substitutions returns the penalties of the next 16 pairs of bases.
func (f *neonTwopiece) substitutions(read, text general) wide {
	w := f.wide()
	defer f.scope()()
	f.do("FMOVQ.P", read.at(lanes), w[0])
	f.do("FMOVQ.P", text.at(lanes), w[1])
	rebate := f.computed("orr.16b", w[0], w[1])
	f.op("cmhi.16b", rebate, rebate, f.lastBase)
	f.op("and.16b", rebate, rebate, f.unknownRebate)
	penalty := f.computed("cmeq.16b", w[0], w[1])
	f.op("bic.16b", penalty, f.substitution, penalty)
	f.op("uqsub.16b", penalty, penalty, rebate)
	f.op("zip1.16b", w[0], penalty, f.zero)
	f.op("zip2.16b", w[1], penalty, f.zero)
	return w
}

// gaps lengthens or opens both pieces of one kind of gap, and lowers h to the cheaper.
func (f *neonTwopiece) gaps(h, neighbour wide, short, long general) {
	piece := func(open, step neon, list general) {
		defer f.scope()()
		w := f.wide()
		f.opWide("uqadd.8h", w, neighbour, twice(open))
		f.opWide("umin.8h", w, w, f.loadWide(list.at(0)))
		f.opWide("uqadd.8h", w, w, twice(step))
		f.do("FSTPQ.P", w, list.at(vectorSize))
		f.opWide("umin.8h", h, h, w)
	}
	piece(f.shortOpen, f.shortStep, short)
	piece(f.longOpen, f.longStep, long)
}
