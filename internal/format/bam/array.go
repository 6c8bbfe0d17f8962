package bam

// Arrays of whole numbers are most of the tags of a long read, so they have paths of their own.

import (
	"slices"
	"strconv"
)

// byteTexts has each byte as a comma and its digits, and in the top byte their length.
var byteTexts = func() (table [256]uint64) {
	for n := range table {
		text := strconv.AppendInt([]byte{','}, int64(n), 10)
		table[n] = uint64(le.Uint32(append(text, 0, 0))) | uint64(len(text))<<56
	}
	return table
}()

// appendArrayText appends encoded numbers as text, with a comma before each.
func appendArrayText(dst []byte, kind byte, numbers []byte) []byte {
	if kind == 'C' || kind == 'c' && !slices.ContainsFunc(numbers, func(b byte) bool { return int8(b) < 0 }) {
		end := len(dst)
		dst = slices.Grow(dst, 4*len(numbers))
		room := dst[:cap(dst)]
		for _, n := range numbers {
			le.PutUint32(room[end:], uint32(byteTexts[n]))
			end += int(byteTexts[n] >> 56)
		}
		return room[:end]
	}
	for ; len(numbers) > 0; numbers = numbers[numberSize(kind):] {
		dst = appendDecimal(append(dst, ','), kind, numbers)
	}
	return dst
}

// cutArrayNumber parses the first number of a list that has a comma before each. A float
// is returned as its bits.
func cutArrayNumber(kind byte, list []byte) (n int64, rest []byte, ok bool) {
	end := 1
	for ; end < len(list) && list[end]-'0' <= 9; end++ {
		n = 10*n + int64(list[end]-'0')
	}
	const mostDigits = 3 // of a byte
	isPlain := end > 1 && end <= 1+mostDigits && (end == len(list) || list[end] == ',')
	if isPlain && (kind == 'C' && n < 256 || kind == 'c' && n < 128) {
		return n, list[end:], list[0] == ','
	}
	for end < len(list) && list[end] != ',' {
		end++
	}
	n, ok = parseTagNumber(kind, list[1:end])
	return n, list[end:], ok && list[0] == ','
}

// isTagArray reports whether value is a type and numbers of it: "c,1,-2".
func isTagArray(value []byte) bool {
	if len(value) == 0 {
		return false
	}
	kind, list, ok := value[0], value[1:], numberSize(value[0]) > 0
	for ok && len(list) > 0 {
		_, list, ok = cutArrayNumber(kind, list)
	}
	return ok
}

// appendArrayFromSAM appends the type, count and numbers of a value that isTagArray accepts.
func appendArrayFromSAM(dst, value []byte) []byte {
	kind, countAt, count := value[0], len(dst)+1, 0
	dst = appendInt32(append(dst, kind), 0)
	size := numberSize(kind)
	for list := value[1:]; len(list) > 0; count++ {
		var n int64
		n, list, _ = cutArrayNumber(kind, list)
		dst = le.AppendUint32(dst, uint32(n))[:len(dst)+size]
	}
	le.PutUint32(dst[countAt:], uint32(count))
	return dst
}
