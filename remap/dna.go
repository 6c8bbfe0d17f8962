// Package remap turns letters into small codes: any text into an
// order-preserving [Alphabet] with a sentinel, and DNA into two bits a base.
package remap

import "slices"

// Ambiguous is the code of every letter but A, C, G and T, whose codes are 0
// to 3. The complement of one of those four is code^3.
const Ambiguous = 4

var baseCodes = func() (codes [256]byte) {
	for i := range codes {
		codes[i] = Ambiguous
	}
	for code, letters := range []string{"Aa", "Cc", "Gg", "TtUu"} {
		for _, letter := range letters {
			codes[letter] = byte(code)
		}
	}
	return codes
}()

// Encode appends the code of each letter to dst. It takes either case, and
// reads U as T.
func Encode(dst, letters []byte) []byte {
	dst, codes := extend(dst, len(letters))
	codes = codes[:len(letters)]
	for i, letter := range letters {
		codes[i] = baseCodes[letter]
	}
	return dst
}

// extend lengthens s by n bytes, and returns those too.
func extend(s []byte, n int) (whole, added []byte) {
	whole = slices.Grow(s, n)[:len(s)+n]
	return whole, whole[len(s):]
}
