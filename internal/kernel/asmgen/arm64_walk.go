package main

// This file generates the rounds of package fmindex for arm64. It follows rank.go, walk.go and chase.go.

// armRanker has what each step in the index needs.
type armRanker struct {
	*arm
	blocks, supers, holes, c, ones general
}

func (a *arm) walkKernels() {
	a.newRanker("advanceLanes").advance()
	a.newRanker("chaseRows").chase()
}

func (a *arm) newRanker(name string) armRanker {
	a.function(name, "blocks supers holes c", 4*8)
	return armRanker{a, a.param("blocks"), a.param("supers"), a.param("holes"), a.param("c"), a.copyOf(-1)}
}

// blockOf returns the address of a row's block.
func (r armRanker) blockOf(row general) general {
	block := r.result("LSR", 7, row)
	r.do("ADD", block.shifted(6), r.blocks, block)
	return block
}

// halfOf returns the address of a row's half, less blockHalves, and -1 if that is the first, or else 0.
func (r armRanker) halfOf(block, row general) (half, back general) {
	back = r.result("UBFX", 6, row, 1)
	half = r.result("ADD", back.shifted(1), back)
	r.do("ADD", half.shifted(3), block, half)
	r.do("SUB", 1, back)
	return half, back
}

// toMiddle sets count to Index.origin plus the block's count of base.
func (r armRanker) toMiddle(count, block, row, base general) {
	defer r.scope()()
	t := r.result("ADD", base.shifted(1), base)
	r.do("MOVWU", block.plus(t, 0), count)
	r.do("AND", 1<<24-1, count)
	r.do("LSR", 24, row, t)
	r.do("ADD", t.shifted(2), base, t)
	r.do("MOVD", r.supers.plus(t, 3), t)
	r.do("ADD", t, count)
	r.do("MOVD", r.holes.plus(base, 3), t)
	r.do("CMP", row, t)
	r.do("SBC", "ZR", count, count)
}

// addFromMiddle adds fromMiddle of the clear bits of plane to count.
func (r armRanker) addFromMiddle(count, plane, row, back general) {
	defer r.scope()()
	bits, v := r.result("LSL", row, r.ones), r.neon()
	r.do("EON", back, bits)
	r.do("BIC", plane, bits)
	r.do("FMOVD", bits, v)
	r.do("VCNT", v.as("B8"), v.as("B8"))
	r.do("VUADDLV", v.as("B8"), v.whole())
	r.do("FMOVD", v, bits)
	r.do("EOR", back, bits)
	r.do("SUB", back, count)
	r.do("ADD", bits, count)
}

// differing turns low into the rows whose letter is another. Each flip is a bit of the base, in every bit.
func (r armRanker) differing(low, high general, flips [2]general) {
	r.do("EOR", flips[0], low)
	r.do("EOR", flips[1], high)
	r.do("ORR", high, low)
}

func (r armRanker) flips(base general) [2]general {
	return [2]general{r.result("SBFX", 0, base, 1), r.result("SBFX", 1, base, 1)}
}

// rank returns Index.step of a row and a base.
func (r armRanker) rank(row, base general, flips [2]general) general {
	r.comment("C[base] + O(base, row)")
	count := r.general()
	defer r.scope()()
	block := r.blockOf(row)
	r.toMiddle(count, block, row, base)
	half, back := r.halfOf(block, row)
	r.do("LDP", half.at(blockHalves), both(block, half))
	r.differing(block, half, flips)
	r.addFromMiddle(count, block, row, back)
	return count
}

// setLength stores how many items of 1 << shift bytes lie between a list's start and its cursor.
func (r armRanker) setLength(length int, cursor general, start, shift int) {
	r.do("SUB", r.c, cursor)
	r.do("SUB", start, cursor)
	if shift > 0 {
		r.do("LSR", shift, cursor)
	}
	r.do("MOVD", cursor, r.c.at(length))
}

func (r armRanker) advance() {
	next, end := r.result("ADD", cutterStepping+listLanes, r.c), r.copyOf(r.c.at(cutterStepping))
	r.do("ADD", next, end)
	going, done, wanted := r.copyOf(next), r.result("ADD", cutterStopped+listLanes, r.c), r.result("ADD", cutterWanted, r.c)

	r.label("step")
	lane := r.result("MOVBU.P", next.at(1))
	r.do("MOVB", lane, going.at(0))
	r.do("MOVB", lane, done.at(0))
	r.do("ADD", lane.shifted(laneShift), r.c, lane)
	oldLo, oldHi := r.loadBoth(lane.at(laneLo))
	bases, left := r.loadBoth(lane.at(laneBases))
	base := r.result("LSR", 62, bases)
	r.do("LSL", 2, bases)
	r.do("SUB", 1, left)
	r.do("STP", both(bases, left), lane.at(laneBases))
	flips := r.flips(base)
	lo, hi := r.rank(oldLo, base, flips), r.rank(oldHi, base, flips)

	r.comment("Keep the old rows if the new are empty.")
	size, t := r.result("SUBS", lo, hi), r.result("SUB", oldLo, oldHi)
	r.do("MOVD", t, lane.at(laneBefore))
	r.do("CSET", "EQ", t)
	r.do("MOVB", t, lane.at(laneAbsent))
	r.do("CSEL", "EQ", oldLo, lo, lo)
	r.do("CSEL", "EQ", oldHi, hi, hi)
	r.do("STP", both(lo, hi), lane.at(laneLo))

	r.comment("Go on if there are bases left and too many rows.")
	r.do("MOVD", lane.at(laneEnough), t)
	r.do("CMP", 0, left)
	r.do("CCMP", "NE", size, t, 0)
	r.do("CINC", "HI", going, going)
	r.do("CINC", "LS", done, done)
	r.do("CSET", "HI", t)

	r.comment("If it goes on, it wants one block or two.")
	lo, hi = r.blockOf(lo), r.blockOf(hi)
	r.do("STP", both(lo, hi), wanted.at(0))
	r.do("CCMP", "HI", hi, lo, 0)
	r.do("CINC", "HI", t, t)
	r.do("ADD", t.shifted(3), wanted)
	r.do("CMP", end, next)
	r.do("BLO", "step")

	r.setLength(cutterStepping, going, cutterStepping+listLanes, 0)
	r.setLength(cutterStopped, done, cutterStopped+listLanes, 0)
	r.setLength(cutterWants, wanted, cutterWanted, 3)
	r.do("RET")
}

func (r armRanker) chase() {
	next := r.result("ADD", chasesWalking, r.c)
	end, done := r.loadBoth(r.c.at(chasesGoing))
	r.do("ADD", end.shifted(3), next, end)
	r.do("ADD", done.shifted(3), r.c, done)
	r.do("ADD", chasesMarked, done)
	going := r.copyOf(next)

	r.label("chase")
	walker := r.result("MOVD.P", next.at(8))
	row := r.result("LSR", chaseLaneBits, walker)
	block := r.blockOf(row)
	half, back := r.halfOf(block, row)

	r.comment("The row's letter, and the rows that have another.")
	plane, high := r.loadBoth(half.at(blockHalves))
	base, count := r.result("LSR", row, high), r.result("LSR", row, plane)
	r.do("UBFIZ", 1, base, 1, base)
	r.do("BFXIL", 0, count, 1, base)
	r.differing(plane, high, r.flips(base))
	r.toMiddle(count, block, row, base)

	r.comment("A marked row counts marks instead.")
	r.do("MOVD", half.at(blockHalves+16), half)
	r.do("MOVWU", block.at(blockMarkCount), block)
	marked := r.result("LSR", row, half)
	r.do("ANDS", 1, marked)
	r.do("CSINV", "EQ", plane, half, plane)
	r.do("CSEL", "EQ", count, block, count)
	r.addFromMiddle(count, plane, row, back)

	r.comment("Write to both lists, and count in one.")
	r.do("MOVD", r.blockOf(count), going.at(chasesNext-chasesWalking))
	r.do("BFI", chaseLaneBits, count, 64-chaseLaneBits, walker)
	r.do("MOVD.P", walker, going.at(8))
	r.do("MOVD", walker, done.at(0))
	r.do("SUB", marked.shifted(3), going)
	r.do("ADD", marked.shifted(3), done)
	r.do("CMP", end, next)
	r.do("BLO", "chase")

	r.setLength(chasesGoing, going, chasesWalking, 3)
	r.setLength(chasesDone, done, chasesMarked, 3)
	r.do("RET")
}
