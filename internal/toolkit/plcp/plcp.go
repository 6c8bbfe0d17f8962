// Package plcp gives the entries of an LCP array without storing it, by the sparse Φ
// method of J. Kärkkäinen, G. Manzini and S. Puglisi, "Permuted Longest-Common-Prefix
// Array" (2009).
//
// Most rows share a few letters with the row before, and those are compared directly.
// For the others, a suffix shares at least what the one d letters earlier in the text
// does, less d. So the lengths of evenly spaced suffixes keep all comparisons short.
// A row costs about one cache miss, where building a whole array and reading it costs three.
package plcp

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/strmap/strmap/internal/kernel/prefetch"
)

const (
	// spacing is the letters between samples. It trades their memory against the
	// letters that are compared twice.
	spacing = 32
	// direct is how many letters are compared before a sample is worth its cache miss.
	direct = 32
	// batchRows trades overlap between cache misses against rows that are never asked for.
	batchRows = 128
)

// Memory returns the bytes that a Table needs for a text of so many letters.
func Memory(letters int64) int64 { return (letters/spacing + 1) * 4 }

// A Table stands in for the LCP array of a text. It is for one goroutine.
type Table struct {
	text     []byte
	suffixes []int32
	stops    uint64  // the stop bits, in each byte
	samples  []int32 // the lengths of the suffixes that start at multiples of spacing

	first     int // the row of batch[0]
	batch     [batchRows]int32
	addresses [2 * batchRows]uintptr
}

// New returns the table of a text and its suffix array, and keeps both. A letter that
// has any of stopBits matches nothing, not even itself.
func New(text []byte, suffixes []int32, stopBits byte) *Table {
	t := &Table{stops: uint64(stopBits) * 0x0101010101010101}
	t.Reset(text, suffixes)
	return t
}

// Grow makes room for texts of up to so many letters. A Reset must follow.
func (t *Table) Grow(letters int) {
	n := (letters + spacing - 1) / spacing
	t.samples = slices.Grow(t.samples[:0], n)[:n]
}

// Reset makes t the table of another text, in the same memory. A zero Table has no stop bits.
func (t *Table) Reset(text []byte, suffixes []int32) {
	t.text, t.suffixes, t.first = text, suffixes, -1
	t.Grow(len(text))
	// Each sample holds first a suffix's predecessor, and then its length.
	previous := int32(len(text))
	for _, start := range suffixes {
		if start%spacing == 0 {
			t.samples[start/spacing] = previous
		}
		previous = start
	}
	shared := 0
	for i, predecessor := range t.samples {
		shared = t.extend(i*spacing, int(predecessor), max(shared-spacing, 0), len(text))
		t.samples[i] = int32(shared)
	}
}

// Shared returns the length of the prefix that a row's suffix shares with the one in the
// row before; for the first row, and just past the last, 0. Ask for rows in rising or
// falling order. In rising order, it never again reads the rows before this one.
func (t *Table) Shared(row int) int32 {
	if first := row &^ (batchRows - 1); first != t.first {
		t.fill(first)
	}
	return t.batch[row&(batchRows-1)]
}

// fill works out a batch in stages, each of which asks for the memory of the next.
func (t *Table) fill(first int) {
	t.first, t.batch = first, [batchRows]int32{}
	from, to := max(first, 1), min(first+batchRows, len(t.suffixes))
	addresses := t.addresses[:0]
	for _, start := range t.suffixes[from-1 : to] {
		addresses = append(addresses, prefetch.Address(&t.text[start]))
	}
	prefetch.Many(addresses)

	long, addresses := make([]int, 0, batchRows), addresses[:0]
	for row := from; row < to; row++ {
		shared := t.extend(int(t.suffixes[row]), int(t.suffixes[row-1]), 0, direct)
		if t.batch[row-first] = int32(shared); shared == direct {
			long, addresses = append(long, row), append(addresses, prefetch.Address(&t.samples[t.suffixes[row]/spacing]))
		}
	}
	prefetch.Many(addresses)

	addresses = addresses[:0]
	for _, row := range long {
		a, b := t.suffixes[row], t.suffixes[row-1]
		known := max(direct, t.samples[a/spacing]-a%spacing)
		t.batch[row-first] = known
		addresses = append(addresses, prefetch.Address(&t.text[a+known-1]), prefetch.Address(&t.text[b+known-1]))
	}
	prefetch.Many(addresses)

	for _, row := range long {
		t.batch[row-first] = int32(t.extend(int(t.suffixes[row]), int(t.suffixes[row-1]), int(t.batch[row-first]), len(t.text)))
	}
}

// extend returns how far two suffixes agree, up to a limit, given that they share some letters.
func (t *Table) extend(a, b, shared, limit int) int {
	limit = min(limit, len(t.text)-max(a, b))
	for ; shared+8 <= limit; shared += 8 {
		x, y := binary.LittleEndian.Uint64(t.text[a+shared:]), binary.LittleEndian.Uint64(t.text[b+shared:])
		if ends := x ^ y | x&t.stops; ends != 0 {
			return shared + bits.TrailingZeros64(ends)/8
		}
	}
	for shared < limit && t.text[a+shared] == t.text[b+shared] && t.text[a+shared]&byte(t.stops) == 0 {
		shared++
	}
	return shared
}
