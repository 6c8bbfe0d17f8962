package bam

import (
	"bytes"
	"slices"
)

// Fate says what became of a tag on its way into SAM, which allows less than BAM can store.
type Fate uint8

// A tag is changed if its meaning can be kept.
const (
	Kept Fate = iota
	Changed
	Dropped
)

// AppendValidSAM appends the tag as text that IsSAMTag accepts, or nothing.
func (t Tag) AppendValidSAM(dst []byte) ([]byte, Fate) {
	start := len(dst)
	isWholeNumbers := t[2] == 'B' && t[tagHead] != 'f' // which need no second look
	if dst = t.AppendSAM(dst); isWholeNumbers && IsTagKey(t[0], t[1]) || IsSAMTag(dst[start:]) {
		if t[2] == 'd' {
			return dst, Changed
		}
		return dst, Kept
	}
	switch valueAt := start + tagPrefixLen; t[2] {
	case 'Z':
		dst = AppendPrintable(dst[:valueAt], []byte(t[tagHead:len(t)-1]))
	case 'H':
		dst = append(dst[:valueAt], bytes.ToUpper(dst[valueAt:])...)
	}
	if IsSAMTag(dst[start:]) {
		return dst, Changed
	}
	return dst[:start], Dropped
}

// AppendPrintable appends text as the value of a Z tag, which holds printable
// ASCII only: a tab becomes a space, and any other byte \xNN.
func AppendPrintable[T string | []byte](dst []byte, text T) []byte {
	const hex = "0123456789abcdef"
	dst = slices.Grow(dst, len(text))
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
