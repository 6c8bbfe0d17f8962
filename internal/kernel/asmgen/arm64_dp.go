package main

// This file generates the fill of internal/kernel/dp for NEON. It differs from dp.go in
// scoring the 16 pairs of bases as bytes, and only then zipping them with their pedestals.

func (a *arm) dpKernels() {
	a.newFiller("fillOneStrip", "").oneStrip()
	a.newFiller("fillStrips", "count").manyStrips()
}

// neonFiller emits the parts that both kernels share.
type neonFiller struct {
	*arm
	cells, strips, read, text, penalties, steps general

	scores, textIndexes, pedestals, reverse, zero    neon
	insertFirst, insertNext, deleteFirst, deleteNext neon
}

func vectorAt(base general, n int) string { return base.at(n * vectorSize) }

func (a *arm) newFiller(name, count string) *neonFiller {
	size := 7 * 8
	if count != "" {
		size += 8
	}
	a.function(name, "cells strips constants read text penalties steps "+count, size)
	f := &neonFiller{
		arm: a, cells: a.param("cells"), strips: a.param("strips"), read: a.param("read"),
		text: a.param("text"), penalties: a.param("penalties"), steps: a.param("steps"),
	}
	constants := a.param("constants")
	constant := func(n int) neon { return a.load(vectorAt(constants, n)) }
	f.scores, f.textIndexes, f.zero = constant(pairScores), constant(textIndexes), a.bytesOf(0)
	f.insertFirst, f.insertNext = constant(insertFirst), constant(insertNext)
	f.deleteFirst, f.deleteNext = constant(deleteFirst), constant(deleteNext)
	f.reverse, f.pedestals = f.loadLowBytes(vectorAt(constants, reverseRead)), a.neon()
	a.ext(f.pedestals, f.textIndexes, f.textIndexes, 8)
	a.op("tbl.16b", f.pedestals, f.scores, f.pedestals)
	return f
}

// loadLowBytes narrows 16 lanes to a byte each.
func (f *neonFiller) loadLowBytes(from string) neon {
	v := f.neon()
	defer f.scope()()
	w := f.loadWide(from)
	f.op("uzp1.16b", v, w[0], w[1])
	return v
}

// loadRead loads 16 read codes, last first.
func (f *neonFiller) loadRead(from general) neon {
	v := f.load(from.at(0))
	f.op("tbl.16b", v, v, f.reverse)
	return v
}

// textBytes has the text's half of 16 indexes to pairScores, and the high bytes of their scores.
type textBytes struct{ indexes, pedestals neon }

func (f *neonFiller) loadText(t textBytes, from string, outside neon) {
	f.do("FMOVQ", from, t.indexes)
	f.op("tbl.16b", t.pedestals, f.pedestals, t.indexes)
	f.op("tbl.16b", t.indexes, f.textIndexes, t.indexes)
	f.op("bic.16b", t.pedestals, t.pedestals, outside)
}

type neonDiagonals struct{ h, best, insert, delete wide }

// step is filler.step, and moves on through the cells.
func (f *neonFiller) step(d neonDiagonals, read neon, text textBytes, penalty wide) {
	defer f.scope()()
	m, opened := f.wide(), f.wide()
	f.op("eor.16b", m[1], read, text.indexes)
	f.op("tbl.16b", m[1], f.scores, m[1])
	f.op("zip1.16b", m[0], m[1], text.pedestals)
	f.op("zip2.16b", m[1], m[1], text.pedestals)
	f.opWide("add.8h", m, m, d.h)
	f.opWide("uqsub.8h", m, m, penalty)
	f.do("FSTPQ.P", m, f.cells.at(vectorSize))
	f.opWide("umax.8h", d.best, d.best, m)
	f.opWide("umax.8h", d.h, d.insert, d.delete)
	f.opWide("umax.8h", d.h, d.h, m)
	leave := func(gap wide, first, next neon) {
		f.opWide("uqsub.8h", opened, m, twice(first))
		f.opWide("uqsub.8h", gap, gap, twice(next))
		f.opWide("umax.8h", gap, gap, opened)
	}
	leave(d.insert, f.insertFirst, f.insertNext)
	leave(d.delete, f.deleteFirst, f.deleteNext)
}

// shiftUp moves w one lane up, taking in the last lane of below.
func (f *neonFiller) shiftUp(w wide, below neon) {
	f.ext(w[1], w[0], w[1], 14)
	f.ext(w[0], below, w[0], 14)
}

// shiftDown moves w one lane down, taking in the first lane of above.
func (f *neonFiller) shiftDown(w wide, above neon) {
	f.ext(w[0], w[0], w[1], 2)
	f.ext(w[1], w[1], above, 2)
}

func (f *neonFiller) nextStep() {
	f.do("ADD", 1, f.read)
	f.do("ADD", 1, f.text)
	f.do("SUB", 2, f.penalties)
	f.do("SUB", 1, f.steps)
	f.do("CBNZ", f.steps, "step")
}

// oneStrip keeps a band of up to 32 diagonals in registers.
func (f *neonFiller) oneStrip() {
	outside := f.loadLowBytes(vectorAt(f.strips, stripOutside))
	even := neonDiagonals{h: f.zeros(), best: f.zeros(), insert: f.zeros(), delete: f.zeros()}
	odd := neonDiagonals{h: f.zeros(), best: f.zeros(), insert: even.insert, delete: even.delete}
	text := textBytes{f.neon(), f.neon()}
	f.loadText(text, f.text.at(0), outside)

	f.label("step")
	read, penalty := f.loadRead(f.read), f.loadWide(f.penalties.at(0))
	f.shiftUp(even.delete, f.zero)
	f.step(even, read, text, penalty)
	f.comment("The odd diagonals.")
	f.loadText(text, f.text.at(1), outside)
	f.shiftDown(odd.insert, f.zero)
	f.step(odd, read, text, penalty)
	f.nextStep()

	f.do("FSTPQ", even.best, vectorAt(f.strips, stripBest))
	f.do("FSTPQ", odd.best, vectorAt(f.strips, stripBest+1))
	f.do("RET")
}

// manyStrips handles a band of any width, with each strip's state in memory.
func (f *neonFiller) manyStrips() {
	f.label("step")
	below := f.bytesOf(0)
	f.eachStrip("even", 0, func(d neonDiagonals, _ general) {
		unshifted := f.computed("orr.16b", d.delete[1], d.delete[1])
		f.shiftUp(d.delete, below)
		f.op("orr.16b", below, unshifted, unshifted)
	})
	f.eachStrip("odd", 1, func(d neonDiagonals, strip general) {
		f.shiftDown(d.insert, f.load(vectorAt(strip, stripVectors+stripInsert)))
	})
	f.nextStep()
	f.do("RET")
}

// eachStrip is filler.eachStrip.
func (f *neonFiller) eachStrip(label string, parity int, shift func(d neonDiagonals, strip general)) {
	defer f.scope()()
	strip, left := f.copyOf(f.strips), f.param("count")
	read, text, penalties := f.copyOf(f.read), f.copyOf(f.text), f.copyOf(f.penalties)

	f.label(label)
	h, best := vectorAt(strip, stripH+parity), vectorAt(strip, stripBest+parity)
	insertions, deletions := vectorAt(strip, stripInsert), vectorAt(strip, stripDelete)
	d := neonDiagonals{h: f.loadWide(h), best: f.loadWide(best), insert: f.loadWide(insertions), delete: f.loadWide(deletions)}
	shift(d, strip)
	codes := textBytes{f.neon(), f.neon()}
	f.loadText(codes, text.at(parity), f.loadLowBytes(vectorAt(strip, stripOutside)))
	f.step(d, f.loadRead(read), codes, f.loadNext(penalties))
	f.do("FSTPQ", d.h, h)
	f.do("FSTPQ", d.best, best)
	f.do("FSTPQ", d.insert, insertions)
	f.do("FSTPQ", d.delete, deletions)

	f.do("ADD", stripVectors*vectorSize, strip)
	f.do("SUB", lanes, read)
	f.do("ADD", lanes, text)
	f.do("SUB", 1, left)
	f.do("CBNZ", left, label)
}
