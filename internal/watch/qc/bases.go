package qc

import (
	"encoding/binary"
	"math/bits"

	"github.com/strmap/strmap/internal/watch"
)

const (
	everyByte   = 0x0101_0101_0101_0101
	everyNibble = 0x1111_1111_1111_1111

	// maxSummed reads have qualities whose sum at one cycle fits into 16 bits.
	maxSummed = 256
)

var le = binary.LittleEndian

// lastWord returns the fewer than eight bytes that are left, with zeros after them.
func lastWord(rest []byte) (word uint64) {
	for i, b := range rest {
		word |= uint64(b) << (8 * i & 63)
	}
	return word
}

// countBases takes SEQ, in which a base has one bit for each of A, C, G and T that it may be.
func (w *watcher) countBases(bases []byte, length int) {
	var gc, unknown int
	count := func(a uint64) {
		c, g, t := a>>1, a>>2, a>>3
		gc += bits.OnesCount64((c ^ g) &^ (a | t) & everyNibble)
		unknown += bits.OnesCount64(a & c & g & t & everyNibble)
	}
	for ; len(bases) >= 8; bases = bases[8:] {
		count(le.Uint64(bases))
	}
	count(lastWord(bases))
	w.Bases += int64(length)
	w.GC += int64(gc)
	w.N += int64(unknown)
	if known := length - unknown; known > 0 {
		w.spreadGC(gc, known)
	}
}

// spreadGC gives each possible count of G and C an equal part of the scale, and shares the read among
// the percentages that its part touches. Rounding would give some percentages more counts than others.
func (w *watcher) spreadGC(gc, known int) {
	from, to, width := gc*Percentages, (gc+1)*Percentages, known+1
	for percent := from / width; from < to && percent < Percentages; percent++ {
		next := min(to, (percent+1)*width)
		w.ReadsByGC[percent] += int64(next - from)
		from = next
	}
}

// qualitySums adds up the qualities of the exact cycles, in 16 bits each.
type qualitySums struct {
	words [2][watch.ExactCycles / 8]struct{ even, odd uint64 } // by mate, for eight cycles
	reads int
}

// atLeast returns a word with a 1 in each byte that is at least q. Qualities are below 128.
func atLeast(word, q uint64) uint64 { return (word + (0x80-q)*everyByte) >> 7 & everyByte }

// sumBytes adds the bytes of a word.
func sumBytes(word uint64) int64 {
	return int64((word&watch.EvenBytes + word>>8&watch.EvenBytes) * 0x0001_0001_0001_0001 >> 48)
}

func (w *watcher) countQualities(qualities []byte, mate int, reverse bool) {
	n := len(qualities)
	w.scored.add(mate, 0, n)
	// cycles returns the qualities of a range of cycles, in SEQ's order.
	cycles := func(from, to int) []byte {
		if to = min(to, n); reverse {
			return qualities[n-to : n-from]
		}
		return qualities[from:to]
	}
	w.addExact(cycles(0, watch.ExactCycles), mate, reverse)
	for bin := watch.ExactCycles; n > watch.ExactCycles && watch.FirstCycle(bin) < n; bin++ {
		w.Qualities[mate][bin] += watch.Sum(cycles(watch.FirstCycle(bin), watch.FirstCycle(bin+1)))
	}
	if n > watch.ExactCycles {
		w.countGood(cycles(watch.ExactCycles, n))
	}
}

// addExact takes the qualities of a read's exact cycles.
func (w *watcher) addExact(qualities []byte, mate int, reverse bool) {
	var q20, q30 uint64
	sums := w.sums.words[mate][:(len(qualities)+7)/8]
	for i := range sums {
		var word uint64
		switch n := len(qualities); {
		case n >= 8 && reverse:
			word, qualities = binary.BigEndian.Uint64(qualities[n-8:]), qualities[:n-8]
		case n >= 8:
			word, qualities = le.Uint64(qualities), qualities[8:]
		case reverse:
			word = bits.ReverseBytes64(lastWord(qualities)) >> ((64 - 8*n) & 63)
		default:
			word = lastWord(qualities)
		}
		sums[i].even += word & watch.EvenBytes
		sums[i].odd += word >> 8 & watch.EvenBytes
		q20 += atLeast(word, 20)
		q30 += atLeast(word, 30)
	}
	w.Q20 += sumBytes(q20)
	w.Q30 += sumBytes(q30)
	if w.sums.reads++; w.sums.reads == maxSummed {
		w.emptySums()
	}
}

// countGood counts the bases of quality 20 and 30.
func (w *watcher) countGood(qualities []byte) {
	var q20, q30 int
	count := func(word uint64) {
		q20 += bits.OnesCount64(atLeast(word, 20))
		q30 += bits.OnesCount64(atLeast(word, 30))
	}
	for ; len(qualities) >= 8; qualities = qualities[8:] {
		count(le.Uint64(qualities))
	}
	count(lastWord(qualities))
	w.Q20 += int64(q20)
	w.Q30 += int64(q30)
}

// emptySums moves the narrow sums into the counts.
func (w *watcher) emptySums() {
	for mate := range w.sums.words {
		for i, sums := range &w.sums.words[mate] {
			for lane := 0; lane < 4 && sums.even|sums.odd != 0; lane++ {
				w.Qualities[mate][8*i+2*lane] += int64(uint16(sums.even >> (16 * lane)))
				w.Qualities[mate][8*i+2*lane+1] += int64(uint16(sums.odd >> (16 * lane)))
			}
		}
	}
	w.sums = qualitySums{}
}
