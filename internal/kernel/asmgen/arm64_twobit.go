package main

// This file generates the kernels of internal/kernel/twobit for NEON.

func (a *arm) twobitKernels() {
	a.pack()
	a.slide()
	a.compare()
	a.scan()
}

func (a *arm) pack() {
	a.function("packVectors", "words letters n ret", 3*8+1)
	words, letters, last := a.param("words"), a.param("letters"), a.param("n")
	a.do("ADD", letters, last)
	a.do("SUB", 32, last)
	// The low three bits tell the four letters apart.
	sevens, coding := a.bytesOf(7), a.wordsOf(1<<('C'%8*8)|2<<('G'%8*8)|3<<('T'%8*8), 0)
	spelling, odd := a.wordsOf('A'|'C'<<8|'G'<<16|'T'<<24, 0), a.bytesOf(0)

	a.label("word")
	a.do("CMP", last, letters) // the branch below also goes by this
	a.do("CSEL", "HI", last, letters, letters)
	group, codes, other := a.loadNext(letters), a.wide(), a.wide()
	a.opWide("and.16b", codes, group, twice(sevens))
	a.opWide("tbl.16b", codes, twice(coding), codes)

	a.comment("Spell the codes, to see if they give the letters back.")
	a.opWide("tbl.16b", other, twice(spelling), codes)
	a.opWide("eor.16b", other, other, group)
	a.opWide("orr.16b", twice(odd), twice(odd), other)

	a.comment("Join two codes in the low byte of each lane, and then four.")
	for _, half := range codes {
		a.shiftRight("usra.8h", 16, half, half, 6)
	}
	joined := a.computed("uzp1.16b", codes[0], codes[1])
	a.shiftRight("usra.8h", 16, joined, joined, 4)
	a.op("uzp1.16b", joined, joined, joined)
	a.do("FMOVD.P", joined, words.at(8))
	a.do("BLO", "word")

	a.op("umaxp.16b", odd, odd, odd)
	a.do("CMP", 0, a.result("FMOVD", odd))
	a.do("MOVB", a.result("CSET", "EQ"), a.slot("ret"))
	a.do("RET")
}

// slide takes two gaps at a time. A shift by a register goes right if the low byte of its lane is negative.
func (a *arm) slide() {
	a.function("slideVectors", "counts s mask", 3*8)
	counts, s := a.param("counts"), a.param("s")
	field := func(n int) neon { return a.spread(a.copyOf(s.at(8*n)), "D2") }
	word, low, high, free, mask := field(0), field(1), field(2), field(3), a.spread(a.param("mask"), "D2")
	shifts := func(first int) neon { return a.wordsOf(first&0xff, (first+2)&0xff) }
	lowShifts, highShifts, maskShifts, step := shifts(-4*slideReach), shifts(64-4*slideReach), shifts(-2*slideReach), a.bytesOf(4)

	// sums returns a vector in which each of so many gaps, from first, has an equal share of the bytes.
	var sums func(first, gaps int) neon
	sums = func(first, gaps int) neon {
		if gaps > 2 {
			v := sums(first, gaps/2)
			defer a.scope()()
			a.op("addp.16b", v, v, sums(first+gaps/2, gaps/2))
			return v
		}
		a.WriteString("\n")
		marks := a.computed("ushl.2d", low, lowShifts)
		defer a.scope()()
		other := a.computed("ushl.2d", high, highShifts)
		a.op("orr.16b", marks, marks, other)
		a.op("eor.16b", marks, marks, word)
		a.op("bic.16b", marks, marks, free)
		a.shiftRight("ushr.2d", 64, other, marks, 1)
		a.op("orr.16b", marks, marks, other)
		counted := mask
		if first < slideReach { // these gaps insert bases
			counted = a.computed("ushl.2d", mask, maskShifts)
			a.op("add.16b", maskShifts, maskShifts, step)
		}
		a.op("and.16b", marks, marks, counted)
		a.op("cnt.16b", marks, marks)
		a.opWide("add.16b", wide{lowShifts, highShifts}, wide{lowShifts, highShifts}, twice(step))
		return marks
	}
	a.do("FSTPQ", wide{sums(0, 16), sums(16, 16)}, counts.at(0))
	a.do("RET")
}

// compare takes four words at a time. The last four may overlap those before.
func (a *arm) compare() {
	a.function("compareVectors", "marks words text n shift r", 6*8)
	marks, words, text, last, shift, rule := a.param("marks"), a.param("words"), a.param("text"), a.param("n"), a.param("shift"), a.param("r")
	a.do("SUB", 4, last)
	a.do("NEG", shift, shift)
	right, left := twice(a.spread(shift, "D2")), twice(a.spread(a.result("ADD", 64, shift), "D2"))
	field := func(n int) wide { return twice(a.spread(a.copyOf(rule.at(8*n)), "D2")) }
	flipped, mayBeFree, lowBits, i := field(0), field(1), field(2), a.copyOf(0)
	word := func(base general) general { return a.result("ADD", i.shifted(3), base) }

	a.label("four")
	a.do("CMP", last, i) // the branch below also goes by this
	a.do("CSEL", "HI", last, i, i)
	faced := word(text)
	read, differing, other := a.loadWide(word(words).at(0)), a.loadWide(faced.at(0)), a.loadWide(a.result("ADD", 8, faced).at(0))
	a.opWide("ushl.2d", differing, differing, right)
	a.opWide("ushl.2d", other, other, left)
	a.opWide("orr.16b", differing, differing, other)
	a.opWide("eor.16b", differing, differing, read)

	a.comment("Forgive the high bit of each converted base.")
	a.opWide("eor.16b", read, read, flipped)
	a.opWide("add.2d", other, read, read)
	a.opWide("and.16b", read, read, mayBeFree)
	a.opWide("and.16b", read, read, other)
	a.opWide("bic.16b", differing, differing, read)

	for half := range other {
		a.shiftRight("ushr.2d", 64, other[half], differing[half], 1)
	}
	a.opWide("orr.16b", differing, differing, other)
	a.opWide("and.16b", differing, differing, lowBits)
	a.do("FSTPQ", differing, word(marks).at(0))
	a.do("ADD", 4, i)
	a.do("BLO", "four")
	a.do("RET")
}

// scan counts in a byte for each diagonal, and keeps one tally in registers.
func (a *arm) scan() {
	a.function("scanVectors", "tallies n text phases kmers ret", 6*8)
	tallies, n, text, most := a.param("tallies"), a.param("n"), a.param("text"), a.bytesOf(0)

	a.label("tally")
	left, next, first := a.param("kmers"), a.copyOf(text), a.param("phases")
	var counts [scanPhases]wide
	var phases [scanPhases]general
	for p := range counts {
		counts[p], phases[p] = a.zeros(), a.result("ADD", p*phaseSize, first)
	}
	a.label("kmer")
	faced, equal := a.loadWide(next.at(0)), a.wide()
	a.do("ADD", 1, next)
	for p, count := range counts {
		kmer := a.neon()
		a.do("VLD1R.P", phases[p].at(1), "["+kmer.as("B16")+"]")
		a.opWide("cmeq.16b", equal, faced, twice(kmer))
		a.opWide("sub.16b", count, count, equal)
	}
	a.do("SUBS", 1, left)
	a.do("BNE", "kmer")

	for _, count := range counts {
		a.do("FSTPQ.P", count, tallies.at(vectorSize))
		a.opWide("umax.16b", twice(most), twice(most), count)
	}
	a.do("ADD", vectorSize, text)
	a.do("SUBS", 1, n)
	a.do("BNE", "tally")

	a.op("umaxv.16b", most, most)
	a.do("MOVD", a.result("FMOVD", most), a.slot("ret"))
	a.do("RET")
}
