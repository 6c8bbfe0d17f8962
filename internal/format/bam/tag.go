package bam

import (
	"bytes"
	"math"
)

const (
	tagHead   = 3           // key and type
	arrayHead = tagHead + 5 // and the type and count of the numbers
)

// Tag is one encoded optional field: its key, its type and its value.
type Tag []byte

// Key returns the tag's two letters.
func (t Tag) Key() [2]byte { return [2]byte(t) }

// tagSize returns the size that the first tag in data claims, or 0 if it is malformed.
func tagSize(data []byte) int {
	if len(data) <= tagHead {
		return 0
	}
	switch kind := data[2]; {
	case kind == 'A':
		return tagHead + 1
	case kind == 'd': // a double, which htslib has and the specification has not
		return tagHead + 8
	case kind == 'Z' || kind == 'H':
		if n := bytes.IndexByte(data[tagHead:], 0); n >= 0 {
			return tagHead + n + 1
		}
	case kind == 'B' && len(data) >= arrayHead && numberSize(data[tagHead]) > 0:
		return arrayHead + int(le.Uint32(data[tagHead+1:]))*numberSize(data[tagHead])
	case numberSize(kind) > 0:
		return tagHead + numberSize(kind)
	}
	return 0
}

// numberSize returns the bytes in a number of a BAM type, or 0 for any other letter.
func numberSize(kind byte) int {
	switch kind {
	case 'c', 'C':
		return 1
	case 's', 'S':
		return 2
	case 'i', 'I', 'f':
		return 4
	}
	return 0
}

// number returns the first number in data. A float is returned as its bits.
func number(kind byte, data []byte) int64 {
	switch kind {
	case 'c':
		return int64(int8(data[0]))
	case 'C':
		return int64(data[0])
	case 's':
		return int64(int16(le.Uint16(data)))
	case 'S':
		return int64(le.Uint16(data))
	case 'i':
		return int64(int32(le.Uint32(data)))
	}
	return int64(le.Uint32(data))
}

func appendNumber(dst []byte, kind byte, n int64) []byte {
	return le.AppendUint32(dst, uint32(n))[:len(dst)+numberSize(kind)]
}

// AppendTextTag appends a tag of type Z.
func AppendTextTag(dst []byte, key [2]byte, text []byte) []byte {
	return append(append(append(dst, key[0], key[1], 'Z'), text...), 0)
}

// AppendFloatTag appends a tag of type f.
func AppendFloatTag(dst []byte, key [2]byte, value float32) []byte {
	return le.AppendUint32(append(dst, key[0], key[1], 'f'), math.Float32bits(value))
}

// AppendIntTag appends a tag of the smallest type that holds n.
func AppendIntTag(dst []byte, key [2]byte, n int64) []byte {
	var kind byte
	switch {
	case n > math.MaxUint16:
		kind = 'I'
	case n > math.MaxUint8:
		kind = 'S'
	case n >= 0:
		return append(dst, key[0], key[1], 'C', byte(n))
	case n >= math.MinInt8:
		kind = 'c'
	case n >= math.MinInt16:
		kind = 's'
	default:
		kind = 'i'
	}
	return appendNumber(append(dst, key[0], key[1], kind), kind, n)
}

// Int returns the value of a tag that holds a whole number, and 0 for any other.
func (t Tag) Int() int64 {
	if kind := t[2]; kind != 'f' && numberSize(kind) > 0 {
		return number(kind, t[tagHead:])
	}
	return 0
}

// Text returns the value of a tag of type Z, and nil for any other.
func (t Tag) Text() []byte {
	if t[2] != 'Z' {
		return nil
	}
	return t[tagHead : len(t)-1]
}
