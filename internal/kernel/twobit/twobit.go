// Package twobit works on words of 32 bases, at two bits a base with the first
// in the low bits, as package remap packs them.
package twobit

import "math/bits"

// LowBits has the low bit of each base in a word.
const LowBits = 0x5555555555555555

// ReverseComplement returns the other strand of a word.
func ReverseComplement(word uint64) uint64 {
	word = bits.ReverseBytes64(^word)
	word = word&0x0f0f0f0f0f0f0f0f<<4 | word>>4&0x0f0f0f0f0f0f0f0f
	return word&0x3333333333333333<<2 | word>>2&0x3333333333333333
}

// Differences sets the low bit of each base at which two words differ.
func Differences(a, b uint64) uint64 {
	x := a ^ b
	return (x | x>>1) & LowBits
}

// Word returns the 32 bases from i of packed words, which have a spare one at their end.
func Word(words []uint64, i int) uint64 {
	shift := uint(i) % 32 * 2
	return words[uint(i)/32]>>shift | words[uint(i)/32+1]<<1<<(63-shift)
}
