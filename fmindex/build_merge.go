package fmindex

import (
	"math/bits"
	"slices"
	"sort"

	"github.com/strmap/strmap/internal/parallel"
)

// merge inserts the rows of a sorted slice into the index.
type merge struct {
	*builder
	slice *sortedSlice
	// ranks has the number of old rows before each new one, which thus lands at
	// ranks[i]+i.
	ranks []Row
}

// merger holds one thread's part of the merged index until it can be put in place.
type merger struct {
	blocks  []block
	samples []uint32
	slots   []uint32 // where the slice's samples go in samples
}

// add moves the start of the index back over s.
func (b *builder) add(s *sortedSlice) {
	m := merge{builder: b, slice: s, ranks: b.rankSlice(s)}
	rows := b.x.rows + Row(len(s.rows))
	supers := make([]tally, rows>>superShift+1)
	for i := range supers {
		supers[i] = m.tallyBefore(Row(i) << superShift)
	}
	total, holeBase := m.tallyBefore(rows), s.rows[s.firstRow]&3
	m.rewrite(rows, supers)

	total[holeBase]--
	for base := 1; base < 4; base++ {
		b.first[base] = b.first[base-1] + Row(total[base-1])
	}
	b.x.supers = make([][4]Row, len(supers))
	for i, before := range supers {
		for base, first := range b.first {
			b.x.supers[i][base] = first + Row(before[base])
		}
	}
	b.x.rows, b.start, b.hole = rows, s.from, m.landing(s.firstRow)
	b.x.setHole(b.hole, holeBase)
}

// landing returns the merged row of the slice's row i.
func (m *merge) landing(i int) Row { return m.ranks[i] + Row(i) }

// split returns how many of the merged rows before row are old, and how many new.
func (m *merge) split(row Row) (old Row, added int) {
	added = sort.Search(len(m.ranks), func(i int) bool { return m.landing(i) >= row })
	return row - Row(added), added
}

// tallyBefore counts the merged rows before row.
func (m *merge) tallyBefore(row Row) tally {
	old, added := m.split(row)
	return m.builder.tallyBefore(old).plus(m.slice.tallyBefore(added))
}

// rewrite merges in place. Rows only move up, so tasks go from the top down,
// and each holds its output back until all above it have read their input.
func (m *merge) rewrite(rows Row, supers []tally) {
	blocks, taskBlocks := int(rows>>blockShift)+1, m.mergeRows/blockRows
	top := (blocks - 1) / taskBlocks
	tasks := top + 1 - int(m.ranks[0])/m.mergeRows // rows below the first new one stay
	allRead := make([]chan struct{}, tasks+1)      // closed when all tasks before it have read
	for i := range allRead {
		allRead[i] = make(chan struct{})
	}
	close(allRead[0])
	parallel.For(m.threads, tasks, func(worker, task int) {
		w, firstBlock := &m.mergers[worker], (top-task)*taskBlocks
		from := Row(firstBlock) * blockRows
		before := m.fill(w, from, min(taskBlocks, blocks-firstBlock))
		for base, count := range supers[from>>superShift][:4] {
			before[base] -= count
		}
		setCounts(w.blocks, before)
		<-allRead[task]
		close(allRead[task+1])
		copy(m.x.blocks[firstBlock:], w.blocks)
		copy(m.x.samples[before[marksTally]:], w.samples)
	})
}

// fill makes n merged blocks from row from on, and their samples, in w. It
// returns the tally before them.
func (m *merge) fill(w *merger, from Row, n int) tally {
	old, added := m.split(from)
	_, end := m.split(from + Row(n)*blockRows)
	oldBefore, addedBefore := m.builder.tallyBefore(old), m.slice.tallyBefore(added)

	w.blocks = slices.Grow(w.blocks[:0], n)[:n]
	w.slots = slices.Grow(w.slots[:0], end-added+1)[:end-added+1]
	marks := w.mergeRows(m.x.blocks, old, m.slice.rows[added:end], m.ranks[added:end])
	w.samples = slices.Grow(w.samples[:0], marks)[:marks]
	w.mergeSamples(m.x.samples[oldBefore[marksTally]:], m.slice.samples[addedBefore[marksTally]:])
	return oldBefore.plus(addedBefore)
}

// mergeRows fills the planes of w.blocks with the old rows from row old on, and
// the added rows at their ranks. It notes the slots of the added samples, and
// returns the number of marks.
func (w *merger) mergeRows(blocks []block, old Row, added []byte, ranks []Row) (marks int) {
	next, slots, sampled := 0, w.slots, 0
	for i := range 2 * len(w.blocks) {
		h := readHalf(blocks, old)
		// Each added row takes the place of an old one, which moves to the next half.
		for ; next < len(ranks) && ranks[next]-old < halfRows; next, old = next+1, old-1 {
			at, row := (ranks[next]-old)%halfRows, uint64(added[next])
			above := ^uint64(0) << at
			slots[sampled] = uint32(marks + bits.OnesCount64(h.marks&^above))
			sampled += int(row / markBit)
			// Adding a number's high bits to it shifts just those bits up.
			h.low += h.low&above + row&1<<at
			h.high += h.high&above + row>>1&1<<at
			h.marks += h.marks&above + row/markBit<<at
		}
		w.blocks[i>>1].halves[i&1] = h
		old, marks = old+halfRows, marks+bits.OnesCount64(h.marks)
	}
	w.slots = slots[:sampled]
	return marks
}

// readHalf returns the 64 rows from row on. It touches no half beyond them.
func readHalf(blocks []block, row Row) half {
	last, shift := row+halfRows-1, row%halfRows
	a, b := blocks[row>>blockShift].half(row), blocks[last>>blockShift].half(last)
	return half{
		a.low>>shift | b.low<<1<<(63-shift),
		a.high>>shift | b.high<<1<<(63-shift),
		a.marks>>shift | b.marks<<1<<(63-shift),
	}
}

// mergeSamples puts the added samples in their slots, and old ones between.
func (w *merger) mergeSamples(old, added []uint32) {
	done := uint32(0)
	for i, slot := range w.slots {
		old = old[copy(w.samples[done:slot], old):]
		w.samples[slot], done = added[i], slot+1
	}
	copy(w.samples[done:], old)
}
