package umi

import (
	"cmp"
	"math/bits"
)

const (
	letterBits     = 3
	letterMask     = 1<<letterBits - 1
	lettersPerWord = 64 / letterBits
	maxBases       = 2 * lettersPerWord

	// lowBits has the lowest bit of each letter in a word.
	lowBits = (1<<(letterBits*lettersPerWord) - 1) / letterMask

	lastLetter = 5
)

// letterCodes leaves 0 for the places after a UMI's end.
var letterCodes = [256]uint8{'A': 1, 'C': 2, 'G': 3, 'T': 4, 'N': lastLetter}

// Code is the bases of a UMI, or of two in a row, from the high bits of the first
// word on. So codes sort as their texts do.
type Code [2]uint64

// Pack returns the code of a UMI that Source.Append has given.
func Pack(text []byte) (c Code) {
	for i := range c {
		word, room := uint64(0), lettersPerWord
		for ; len(text) > 0 && room > 0; text = text[1:] {
			if code := letterCodes[text[0]]; code != 0 {
				word, room = word<<letterBits|uint64(code), room-1
			}
		}
		c[i] = word << (room * letterBits)
	}
	return c
}

// Compare orders codes.
func (c Code) Compare(other Code) int {
	if c[0] != other[0] {
		return cmp.Compare(c[0], other[0])
	}
	return cmp.Compare(c[1], other[1])
}

// split returns the word that holds a letter, and the letter's shift in that.
func split(at int) (word int, shift uint) {
	return at / lettersPerWord, uint(lettersPerWord-1-at%lettersPerWord) * letterBits
}

// nonzero has a bit for each letter of a word that is not 0.
func nonzero(word uint64) uint64 { return (word | word>>1 | word>>2) & lowBits }

// isOneFrom reports whether two UMIs have the same length, and one mismatch.
func (c Code) isOneFrom(other Code) bool {
	return bits.OnesCount64(nonzero(c[0]^other[0])|nonzero(c[1]^other[1])<<1) == 1 &&
		nonzero(c[0]) == nonzero(other[0]) && nonzero(c[1]) == nonzero(other[1])
}
