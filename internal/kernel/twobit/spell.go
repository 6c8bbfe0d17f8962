package twobit

import "encoding/binary"

// SpellEight turns eight codes, one in each byte, into their letters: A, C, G, T or N.
func SpellEight(codes uint64) uint64 {
	const each = 0x0101010101010101
	low, high, unknown := codes&each, codes>>1&each, codes>>2&each
	return 'A'*each + ('C'-'A')*low + ('G'-'A')*high + ('T'-'G'-'C'+'A')*(low&high) + ('N'-'A')*unknown
}

// Spell turns codes into letters, in place.
func Spell(s []byte) {
	for ; len(s) >= 8; s = s[8:] {
		binary.LittleEndian.PutUint64(s, SpellEight(binary.LittleEndian.Uint64(s)))
	}
	for i, code := range s {
		s[i] = "ACGTN"[code]
	}
}
