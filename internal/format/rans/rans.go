// Package rans compresses bytes with "rANS 4x8", the entropy coder of CRAM 3.0, as
// the CRAM codecs specification lays it out.
//
// The method is Duda's range variant of asymmetric numeral systems (arXiv:1311.2540).
// A state is a number, and coding a symbol of probability p divides it by about p;
// its low bytes are shed to keep it within 31 bits. Decoding undoes the last step
// first, so data is coded from its end. Four states take turns, so that a processor
// can work on them side by side.
//
// A stream has one table of frequencies (order 0), or one for each preceding byte
// (order 1). model.go makes the tables, and this file codes with them.
package rans

import "encoding/binary"

const (
	lanes      = 4  // states
	scaleBits  = 12 // a frequency is a share of 1 << scaleBits
	lowestBits = 23 // a state is at least 1 << lowestBits, and under 256 times that
	headLen    = 9  // the order, and the sizes after and before compression
)

// Encoder holds the working space of one goroutine. Its zero value is ready.
type Encoder struct {
	model
	coded []byte // filled from its end
}

// Append appends data, which is not empty, in the order that promises to be smaller.
func (e *Encoder) Append(dst, data []byte) []byte {
	e.count(data)
	if len(data) >= lanes && e.bitsOfOrder1() < e.bitsOfOrder0() {
		return e.appendCounted(dst, data, 1)
	}
	return e.appendCounted(dst, data, 0)
}

func (e *Encoder) appendCounted(dst, data []byte, order byte) []byte {
	// A symbol costs scaleBits at most; put also writes a byte or two ahead.
	if most := len(data)*scaleBits/8 + len(data)/256 + 16*lanes; len(e.coded) < most {
		e.coded = make([]byte, most+most/4)
	}
	start := len(dst)
	dst = append(dst, make([]byte, headLen)...)
	var states [lanes]uint32
	var at int
	if order == 0 {
		dst = appendTable(dst, &e.totals, &e.steps[0])
		states, at = codeOrder0(e.coded, data, &e.steps[0])
	} else {
		dst = e.appendTables(dst)
		states, at = codeOrder1(e.coded, data, &e.steps)
	}
	for _, state := range states {
		dst = binary.LittleEndian.AppendUint32(dst, state)
	}
	dst = append(dst, e.coded[at:]...)
	dst[start] = order
	binary.LittleEndian.PutUint32(dst[start+1:], uint32(len(dst)-start-headLen))
	binary.LittleEndian.PutUint32(dst[start+5:], uint32(len(data)))
	return dst
}

// step is what coding one symbol takes.
type step struct {
	reciprocal uint64 // of the frequency, times 1 << reciprocalBits, rounded up
	limit      uint32 // the state must be below this first
	start      uint16 // the sum of the frequencies of lower symbols
	others     uint16 // 1 << scaleBits, less the frequency
}

// reciprocalBits makes division by multiplication exact for every state below a
// step's limit, and keeps the product within 64 bits.
const reciprocalBits = 44

func newStep(start, frequency uint32) step {
	return step{
		reciprocal: (1<<reciprocalBits + uint64(frequency) - 1) / uint64(frequency),
		limit:      frequency << (lowestBits + 8 - scaleBits),
		start:      uint16(start),
		others:     uint16(1<<scaleBits - frequency),
	}
}

// put codes a symbol into state x. The bytes that it sheds go before out[at].
// Whether there is one cannot be predicted, so that takes no branch.
func (s *step) put(x uint32, out []byte, at int) (uint32, int) {
	if x>>8 >= s.limit {
		at--
		out[at] = byte(x)
		x >>= 8
	}
	out[at-1] = byte(x)
	shed := (s.limit - 1 - x) >> 31
	x >>= shed * 8 & 31
	return x + uint32(s.start) + uint32(uint64(x)*s.reciprocal>>reciprocalBits)*uint32(s.others), at - int(shed)
}

// codeOrder0 deals the bytes to the states in turn. The result is out[at:].
func codeOrder0(out, data []byte, steps *stepRow) (x [lanes]uint32, at int) {
	x, at = [lanes]uint32{1 << lowestBits, 1 << lowestBits, 1 << lowestBits, 1 << lowestBits}, len(out)
	for i := len(data) - 1; i >= 0; i-- {
		x[i&(lanes-1)], at = steps[data[i]].put(x[i&(lanes-1)], out, at)
	}
	return x, at
}

// codeOrder1 gives each state a quarter of the bytes, and the last what is left
// over. The first byte of each quarter is taken to follow a zero.
func codeOrder1(out, data []byte, steps *[256]stepRow) (x [lanes]uint32, at int) {
	x, at = [lanes]uint32{1 << lowestBits, 1 << lowestBits, 1 << lowestBits, 1 << lowestBits}, len(out)
	n := len(data) / lanes
	for i := len(data) - 1; i >= lanes*n; i-- {
		x[3], at = steps[data[i-1]][data[i]].put(x[3], out, at)
	}
	a, b, c, d := data[:n], data[n:][:n], data[2*n:][:n], data[3*n:][:n]
	xa, xb, xc, xd := x[0], x[1], x[2], x[3] // an array would not be kept in registers
	for i := n - 1; i > 0; i-- {
		xd, at = steps[d[i-1]][d[i]].put(xd, out, at)
		xc, at = steps[c[i-1]][c[i]].put(xc, out, at)
		xb, at = steps[b[i-1]][b[i]].put(xb, out, at)
		xa, at = steps[a[i-1]][a[i]].put(xa, out, at)
	}
	x = [lanes]uint32{xa, xb, xc, xd}
	for lane := lanes - 1; lane >= 0; lane-- {
		x[lane], at = steps[0][data[lane*n]].put(x[lane], out, at)
	}
	return x, at
}
