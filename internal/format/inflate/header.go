package inflate

import "bytes"

// The kinds of block.
const stored, fixed, dynamic = 0, 1, 2

// readBlockHeader follows RFC 1951, sections 3.2.3 to 3.2.7.
func (r *Reader) readBlockHeader() error {
	r.last = r.take(1) == 1
	switch r.take(2) {
	case stored:
		r.bit = (r.bit + 7) &^ 7
		if r.stored = r.take(16); r.stored^r.take(16) == 0xffff {
			return nil
		}
	case fixed:
		r.inBlock = r.lengths.build(fixedLengths, &literalsAndLengths) && r.distance.build(fixedDistances, &distances)
	case dynamic:
		r.inBlock = r.readCodes()
	}
	if !r.inBlock {
		return errCorrupt
	}
	return nil
}

var (
	fixedLengths   = bytes.Join([][]byte{repeat(8, 144), repeat(9, 112), repeat(7, 24), repeat(8, 8)}, nil)
	fixedDistances = repeat(5, 32)
)

func repeat(length byte, count int) []byte { return bytes.Repeat([]byte{length}, count) }

// readCodes reads a block's own two codes, whose lengths come in a third.
func (r *Reader) readCodes() bool {
	first, second, third := 257+r.take(5), 1+r.take(5), 4+r.take(4)
	var thirdLengths [19]byte
	for _, symbol := range []byte{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}[:third] {
		thirdLengths[symbol] = byte(r.take(3))
	}
	var buffer [maxSymbols + 32]byte
	lengths := buffer[:first+second]
	return r.lengths.build(thirdLengths[:], &literalsAndLengths) && r.readLengths(lengths) &&
		r.lengths.build(lengths[:first], &literalsAndLengths) && r.distance.build(lengths[first:], &distances)
}

func (r *Reader) readLengths(lengths []byte) bool {
	const again, fewZeros, manyZeros = 16, 17, 18
	for i := 0; i < len(lengths); {
		e := r.lengths.table[r.peek()&tableMask]
		r.bit += int(e.size())
		length, count := byte(e>>16), 1
		switch {
		case e == 0 || length == again && i == 0:
			return false
		case length == again:
			length, count = lengths[i-1], 3+r.take(2)
		case length == fewZeros:
			length, count = 0, 3+r.take(3)
		case length == manyZeros:
			length, count = 0, 11+r.take(7)
		}
		if i+count > len(lengths) {
			return false
		}
		for range count {
			lengths[i], i = length, i+1
		}
	}
	return true
}
