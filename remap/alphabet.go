package remap

import (
	"errors"
	"fmt"
)

// Sentinel is the code that an Alphabet keeps for the end of a text. It is
// smaller than the code of every letter.
const Sentinel = 0

// Alphabet gives the letters that occur in a text the codes 1, 2, ... in their
// order, so that coded strings sort as the strings do.
type Alphabet struct {
	codes   [256]byte
	letters []byte // by code
}

// NewAlphabet returns the alphabet of text. It fails if all 256 byte values
// occur, since that leaves no code for the sentinel.
func NewAlphabet(text []byte) (*Alphabet, error) {
	var occurs [256]bool
	for _, letter := range text {
		occurs[letter] = true
	}
	a := &Alphabet{letters: []byte{Sentinel: 0}}
	for letter, found := range occurs {
		if found {
			a.codes[letter] = byte(len(a.letters))
			a.letters = append(a.letters, byte(letter))
		}
	}
	if len(a.letters) > len(a.codes) {
		return nil, errors.New("the text uses all 256 byte values, which leaves no code for the sentinel")
	}
	return a, nil
}

// Size returns the number of codes, the sentinel's included.
func (a *Alphabet) Size() int { return len(a.letters) }

// Encode appends the codes of text to dst, with no sentinel. It fails at a
// letter that is not in the alphabet.
func (a *Alphabet) Encode(dst, text []byte) ([]byte, error) {
	whole, codes := extend(dst, len(text))
	for i, letter := range text {
		if codes[i] = a.codes[letter]; codes[i] == Sentinel {
			return dst, fmt.Errorf("letter %q at offset %d is not in the alphabet", letter, i)
		}
	}
	return whole, nil
}

// Decode appends the letters of codes to dst, leaving sentinels out.
func (a *Alphabet) Decode(dst, codes []byte) []byte {
	for _, code := range codes {
		if code != Sentinel {
			dst = append(dst, a.letters[code])
		}
	}
	return dst
}
