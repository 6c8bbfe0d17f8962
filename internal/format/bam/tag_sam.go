package bam

// This file turns tags into SAM text and back.

import (
	"bytes"
	"math"
	"slices"
	"strconv"
)

// tagPrefixLen is the length of a SAM tag's key and type: "NM:i:".
const tagPrefixLen = 5

// AppendSAM appends the tag as SAM text. It does not check the characters.
func (t Tag) AppendSAM(dst []byte) []byte {
	dst = append(dst, t[0], t[1], ':')
	switch kind, value := t[2], t[tagHead:]; kind {
	case 'A':
		return append(dst, kind, ':', value[0])
	case 'Z', 'H':
		return append(append(dst, kind, ':'), value[:len(value)-1]...)
	case 'B':
		return appendArrayText(append(dst, kind, ':', value[0]), value[0], t[arrayHead:])
	case 'd':
		return strconv.AppendFloat(append(dst, 'f', ':'), math.Float64frombits(le.Uint64(value)), 'g', -1, 32)
	case 'f':
		return appendDecimal(append(dst, kind, ':'), kind, value)
	default:
		return appendDecimal(append(dst, 'i', ':'), kind, value)
	}
}

// appendDecimal appends the first number in data as text.
func appendDecimal(dst []byte, kind byte, data []byte) []byte {
	n := number(kind, data)
	if kind == 'f' {
		return AppendFloat(dst, math.Float32frombits(uint32(n)))
	}
	return strconv.AppendInt(dst, n, 10)
}

// AppendFloat appends the shortest text that reads back as value.
func AppendFloat(dst []byte, value float32) []byte {
	return strconv.AppendFloat(dst, float64(value), 'g', -1, 32)
}

// AppendTagFromSAM appends the encoded form of a field that IsSAMTag accepts.
func AppendTagFromSAM(dst, field []byte) []byte {
	kind, value := field[3], field[tagPrefixLen:]
	if kind == 'i' {
		n, _ := parseTagNumber(kind, value)
		return AppendIntTag(dst, [2]byte(field), n)
	}
	dst = append(dst, field[0], field[1], kind)
	switch kind {
	case 'A':
		return append(dst, value[0])
	case 'f':
		n, _ := parseTagNumber(kind, value)
		return appendNumber(dst, kind, n)
	case 'B':
		return appendArrayFromSAM(dst, value)
	}
	return append(append(dst, value...), 0)
}

// IsSAMTag reports whether field is one valid tag of SAM, with numbers that BAM can hold.
func IsSAMTag(field []byte) bool {
	if len(field) < tagPrefixLen || !IsTagKey(field[0], field[1]) || field[2] != ':' || field[4] != ':' {
		return false
	}
	value := field[tagPrefixLen:]
	switch field[3] {
	case 'A':
		return len(value) == 1 && value[0] > ' ' && value[0] <= '~'
	case 'Z':
		return !slices.ContainsFunc(value, func(b byte) bool { return b < ' ' || b > '~' })
	case 'H':
		return len(value)%2 == 0 && len(bytes.TrimLeft(value, "0123456789ABCDEF")) == 0
	case 'i':
		n, err := strconv.ParseInt(string(value), 10, 64)
		return err == nil && n >= math.MinInt32 && n <= math.MaxUint32
	case 'f':
		_, ok := parseTagNumber('f', value)
		return ok
	case 'B':
		return isTagArray(value)
	}
	return false
}

// IsTagKey reports whether SAM allows these two characters as a key.
func IsTagKey(first, second byte) bool {
	isLetter := func(b byte) bool { return b|0x20 >= 'a' && b|0x20 <= 'z' }
	return isLetter(first) && (isLetter(second) || second >= '0' && second <= '9')
}

// parseTagNumber parses a number of a BAM type. A float is returned as its bits.
func parseTagNumber(kind byte, text []byte) (n int64, ok bool) {
	if kind == 'f' {
		f, err := strconv.ParseFloat(string(text), 32)
		return int64(math.Float32bits(float32(f))), err == nil && isPlainDecimal(text)
	}
	n, err := strconv.ParseInt(string(text), 10, 64)
	width := 8 * numberSize(kind)
	if signed := kind >= 'a'; signed {
		return n, err == nil && n >= -1<<(width-1) && n < 1<<(width-1)
	}
	return n, err == nil && n >= 0 && n < 1<<width
}

// isPlainDecimal rules out the floats that Go reads and SAM does not: "inf", "0x1p3", "1.".
func isPlainDecimal(text []byte) bool {
	_, fraction, hasPoint := bytes.Cut(text, []byte{'.'})
	if hasPoint && (len(fraction) == 0 || fraction[0] > '9') {
		return false
	}
	return len(bytes.TrimLeft(text, "0123456789+-.eE")) == 0
}

// ListsPlaces reports whether a tag's text ends as bwa's XB does, in
// ",±position,CIGAR,edits,score,MAPQ;". Other programs keep barcodes under that key.
func ListsPlaces(text []byte) bool {
	const fieldsFromPosition = 5
	text, closed := bytes.CutSuffix(text, []byte(";"))
	var field []byte
	for range fieldsFromPosition {
		comma := bytes.LastIndexByte(text, ',')
		if comma < 0 {
			return false
		}
		text, field = text[:comma], text[comma+1:]
	}
	return closed && len(field) > 1 && (field[0] == '+' || field[0] == '-')
}
