package fmindex

import (
	"math"
	"math/bits"

	"github.com/strmap/strmap/internal/mmap"
	"github.com/strmap/strmap/remap"
	"github.com/strmap/strmap/sa"
)

const (
	markBit = 4 // in a sortedSlice's row, above the BWT letter
	// tallyRows is the distance between a sortedSlice's stored tallies.
	tallyRows = 256
)

// sortedSlice is the suffixes that start in [from, to), in their true order.
type sortedSlice struct {
	from, to int64
	rows     []byte   // the BWT letter and markBit of each suffix
	samples  []uint32 // for the marked ones
	tallies  [][5]uint32
	firstRow int // of the suffix at from
}

// sort orders the suffixes without reading on past the slice. Two of them can
// agree until the later one reaches the pivot, the suffix at to; what decides
// then is whether the earlier one has reached a suffix above or below the
// pivot. So the pivot's first base is split into three letters: for suffixes
// below the pivot, for the pivot itself, and for those above it.
func (s *sortedSlice) sort(text remap.Packed, from, to int64, rateShift uint, scratch []byte) {
	const alphabet = 6
	n := int(to - from)
	s.from, s.to, s.rows = from, to, s.rows[:n]
	suffixBytes, letters := scratch[:4*(n+1)], scratch[4*(n+1):][:n+1]

	p := pivot{text: text, at: to, self: mmap.Cast[uint32](suffixBytes)[:1]}
	p.splitLetters(letters[:n], from)
	letters[n] = text.At(to) + 1
	suffixes := mmap.Cast[int32](suffixBytes)
	sa.SAIS(letters, alphabet, suffixes)
	s.record(text, suffixes, rateShift)
	s.count()
}

// record fills in the rows and samples from the suffix array.
func (s *sortedSlice) record(text remap.Packed, suffixes []int32, rateShift uint) {
	// The slice starts at a multiple of the rate and of 32.
	rows, samples, words := s.rows, s.samples, text.Words()[s.from/32:]
	offRate, firstSample := uint32(1)<<rateShift-1, uint32(s.from>>rateShift)
	row, marked := 0, 0
	for _, suffix := range suffixes {
		p := uint32(suffix)
		var base byte
		switch {
		case p-1 < uint32(len(rows))-1:
			base = byte(words[(p-1)/32]>>((p-1)%32*2)) & 3
		case p > 0:
			continue // the pivot is in the index already
		default:
			if s.firstRow = row; s.from > 0 {
				base = text.At(s.from - 1)
			}
		}
		mark := (p&offRate - 1) >> 31
		rows[row], samples[marked] = base|byte(mark)*markBit, firstSample+p>>(rateShift&31)
		row, marked = row+1, marked+int(mark)
	}
}

// count stores the tally before every tallyRows rows.
func (s *sortedSlice) count() {
	s.tallies = s.tallies[:0]
	var t tally
	for from := 0; from <= len(s.rows); from += tallyRows {
		s.tallies = append(s.tallies, [5]uint32{uint32(t[0]), uint32(t[1]), uint32(t[2]), uint32(t[3]), uint32(t[4])})
		t.addRows(s.rows[from:min(from+tallyRows, len(s.rows))])
	}
}

// tallyBefore counts the letters and marks of the rows before row.
func (s *sortedSlice) tallyBefore(row int) (t tally) {
	for i, count := range s.tallies[row/tallyRows] {
		t[i] = uint64(count)
	}
	t.addRows(s.rows[row-row%tallyRows : row])
	return t
}

// pivot compares suffixes with the one at a fixed position. Most differ from it
// within a word. The others go through Gusfield's Z algorithm, which keeps the
// time linear in repeats.
type pivot struct {
	text    remap.Packed
	at      int64
	self    []uint32 // how far the suffix at at+i matches, as far as needed yet
	selfBox box      // among those suffixes
}

// box is the match with the pivot that reaches furthest: text[from:to].
type box struct{ from, to int64 }

// splitLetters writes each base from position from on, plus 2 if its suffix is
// above the pivot. The suffixes must come before the pivot.
func (p *pivot) splitLetters(letters []byte, from int64) {
	text, pivotWord := p.text, p.text.Word(p.at)
	var furthest box
	for i := range letters {
		at := from + int64(i)
		word := text.Word(at)
		above := wordAbove(word, pivotWord)
		if word == pivotWord {
			above = isAbove(text, at, p.at, p.match(at, &furthest))
		}
		letters[i] = byte(word & 3)
		if above {
			letters[i] += 2
		}
	}
}

// match returns how far the suffix at i agrees with the pivot. Calls that share
// a box must come with rising i.
func (p *pivot) match(i int64, furthest *box) int64 {
	var known int64
	if i < furthest.to {
		known = min(p.selfMatch(i-furthest.from), furthest.to-i)
	}
	n := known + commonPrefix(p.text, i+known, p.at+known, math.MaxInt64)
	if i+n > furthest.to {
		*furthest = box{i, i + n}
	}
	return n
}

// selfMatch returns a lower bound on match(p.at+offset), exact up to 2^32.
func (p *pivot) selfMatch(offset int64) int64 {
	for next := int64(len(p.self)); next <= offset; next++ {
		p.self = append(p.self, uint32(min(p.match(p.at+next, &p.selfBox), math.MaxUint32)))
	}
	return int64(p.self[offset])
}

// commonPrefix returns how far the suffixes at i and j agree, up to limit.
func commonPrefix(text remap.Packed, i, j, limit int64) int64 {
	limit = min(limit, text.Len()-max(i, j))
	for n := int64(0); n < limit; n += 32 {
		if differ := text.Word(i+n) ^ text.Word(j+n); differ != 0 {
			return min(n+int64(bits.TrailingZeros64(differ)/2), limit)
		}
	}
	return limit
}

// isAbove reports whether suffix i is larger than suffix j, given the length of
// their common prefix.
func isAbove(text remap.Packed, i, j, common int64) bool {
	if max(i, j)+common == text.Len() {
		return i < j
	}
	return text.At(i+common) > text.At(j+common)
}

// wordAbove reports whether a has the larger base where the two first differ.
func wordAbove(a, b uint64) bool {
	base := uint64(3) << (bits.TrailingZeros64(a^b) & 62)
	return a&base > b&base
}
