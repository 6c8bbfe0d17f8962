// Package umi finds the unique molecular identifier of a read (umi.go), packs it into
// two words (code.go), and joins those that differ by an error (directional.go).
package umi

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
)

// Tag is where SAM keeps a UMI.
var Tag = [2]byte{'R', 'X'}

var errNone = errors.New("has no UMI: its name does not end in one after : or _, and it has no RX tag; " +
	"name the tag that holds it with --barcode-tag, or leave out --umi")

// Source is the tag that holds UMIs. The zero value stands for the end of the name,
// and for RX where the name has none.
type Source [2]byte

// Key returns the tag whose value Append needs.
func (s Source) Key() [2]byte { return cmp.Or([2]byte(s), Tag) }

// Append appends a read's UMI as RX has it: in upper case, with - between two. The
// value is that of the tag Key, or empty. An error completes the words "read NAME".
func (s Source) Append(dst, name, value []byte) ([]byte, error) {
	if s == (Source{}) {
		if longer, ok := appendTidy(dst, endOf(name)); ok {
			return longer, checkLen(longer[len(dst):])
		} else if len(value) == 0 {
			return dst, errNone
		}
	}
	longer, ok := appendTidy(dst, value)
	switch key := s.Key(); {
	case len(value) == 0:
		return dst, fmt.Errorf("has no UMI: it lacks the text tag %s; name the right one with --barcode-tag, or leave out --umi", string(key[:]))
	case !ok:
		return dst, fmt.Errorf("has %.50q in its tag %s, but a UMI is bases, or two runs of them joined by + or -; "+
			"for other barcodes, use --barcode-tag without --umi", value, string(key[:]))
	}
	return longer, checkLen(longer[len(dst):])
}

// endOf returns what follows the last : or _, or nothing.
func endOf(name []byte) []byte {
	for i := len(name) - 1; i >= 0; i-- {
		if name[i] == ':' || name[i] == '_' {
			return name[i+1:]
		}
	}
	return nil
}

// appendTidy reports whether text is one UMI or two.
func appendTidy(dst, text []byte) (_ []byte, ok bool) {
	const lowerCase = 'a' - 'A'
	bases, joined := 0, false // bases counts those of the latest UMI
	for _, letter := range text {
		switch upper := letter &^ lowerCase; {
		case letterCodes[upper] != 0:
			dst, bases = append(dst, upper), bases+1
		case (letter == '+' || letter == '-') && bases > 0 && !joined:
			dst, bases, joined = append(dst, '-'), 0, true
		case letter == 'r' && bases == 0: // Illumina's mark on a UMI that it has turned round
		default:
			return dst, false
		}
	}
	return dst, bases > 0
}

func checkLen(tidy []byte) error {
	if bases := len(tidy) - bytes.Count(tidy, []byte{'-'}); bases > maxBases {
		return fmt.Errorf("has a UMI of %d bases, and the most is %d; to match it exactly, use --barcode-tag without --umi", bases, maxBases)
	}
	return nil
}
