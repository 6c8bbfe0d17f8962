package twobit

import "encoding/binary"

// Pack packs letters into words, and reports whether all of them were A, C, G or
// T in upper case. If not, the words mean nothing.
func Pack(words []uint64, letters []byte) bool { return pack(words[:(len(letters)+31)/32], letters) }

// packPortable is Pack, eight letters at a time.
func packPortable(words []uint64, letters []byte) bool {
	const ones = 0x0101010101010101
	var odd uint64
	for w := 0; len(letters) > 0; w++ {
		group := letters
		if len(group) < 32 {
			padded := [32]byte([]byte("AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA"))
			copy(padded[:], letters)
			group = padded[:]
		}
		var word uint64
		for i := 24; i >= 0; i -= 8 {
			eight := binary.LittleEndian.Uint64(group[i:])
			codes := (eight>>1 ^ eight>>2) & (3 * ones)
			low, high := codes&ones, codes>>1&ones
			odd |= eight ^ ('A'*ones + low*('C'-'A') + high*('G'-'A') + low&high*('T'-'G'-'C'+'A'))
			codes = (codes | codes>>6) & 0x000f000f000f000f
			word = word<<16 | codes*(1<<48|1<<36|1<<24|1<<12)>>48
		}
		words[w], letters = word, letters[min(32, len(letters)):]
	}
	return odd == 0
}
