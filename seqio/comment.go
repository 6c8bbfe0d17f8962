package seqio

import (
	"bytes"
	"math"
	"strconv"
)

// tagPrefixLen is the length of a tag's key and type: "NM:i:".
const tagPrefixLen = 5

var tab = []byte{'\t'}

// appendComment appends the read's comment as tags, with a tab before each.
func (e *Encoder) appendComment(dst []byte, r *Record) []byte {
	comment := r.Read.Comment
	if !areTags(comment) {
		return appendPrintable(append(dst, "\tCO:Z:"...), comment)
	}
	for field := range bytes.SplitSeq(comment, tab) {
		if !e.supersedes(r, field[:2]) {
			dst = append(append(dst, '\t'), field...)
		}
	}
	return dst
}

// supersedes reports whether a tag that came with the read must go: because the
// record has its own, or because it tells of an earlier alignment.
func (e *Encoder) supersedes(r *Record, key []byte) bool {
	switch string(key) {
	case "NM", "MD", "AS", "MC", "MQ", "SA", "XA", "ZK":
		return true
	case "RG":
		return e.ReadGroup != ""
	case "XR":
		return e.Descriptions
	}
	_, has := r.Tag(string(key))
	return has
}

// areTags reports whether text is SAM tags with distinct keys, between tabs.
func areTags(text []byte) bool {
	var seen [128][2]uint64
	for field := range bytes.SplitSeq(text, tab) {
		if !isTag(field) {
			return false
		}
		word, bit := &seen[field[0]][field[1]/64], uint64(1)<<(field[1]%64)
		if *word&bit != 0 {
			return false
		}
		*word |= bit
	}
	return true
}

func isTag(field []byte) bool {
	if len(field) < tagPrefixLen || !isTagKey(field[0], field[1]) || field[2] != ':' || field[4] != ':' {
		return false
	}
	value := field[tagPrefixLen:]
	switch field[3] {
	case 'A':
		return len(value) == 1 && value[0] > ' ' && value[0] <= '~'
	case 'Z':
		return !bytes.ContainsFunc(value, func(r rune) bool { return r < ' ' || r > '~' })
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

func isTagKey(first, second byte) bool {
	isLetter := func(b byte) bool { return b|0x20 >= 'a' && b|0x20 <= 'z' }
	return isLetter(first) && (isLetter(second) || second >= '0' && second <= '9')
}

// isTagArray reports whether value is a type and numbers of it: "c,1,-2".
func isTagArray(value []byte) bool {
	if len(value) == 0 || numberSize(value[0]) == 0 {
		return false
	}
	if len(value) == 1 {
		return true
	}
	for number := range bytes.SplitSeq(value[2:], []byte{','}) {
		if _, ok := parseTagNumber(value[0], number); !ok {
			return false
		}
	}
	return value[1] == ','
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

// appendPrintable appends text as the value of a Z tag, which holds printable
// ASCII only: a tab becomes a space, and any other byte \xNN.
func appendPrintable[T string | []byte](dst []byte, text T) []byte {
	const hex = "0123456789abcdef"
	for i := range len(text) {
		switch b := text[i]; {
		case b == '\t':
			dst = append(dst, ' ')
		case b < ' ' || b > '~':
			dst = append(dst, '\\', 'x', hex[b>>4], hex[b&15])
		default:
			dst = append(dst, b)
		}
	}
	return dst
}
