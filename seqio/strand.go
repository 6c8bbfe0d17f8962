package seqio

import "encoding/binary"

// everyByte, times a byte, is a word that holds that byte eight times.
const everyByte = 0x0101010101010101

// complements gives each IUPAC letter's complement, and N for anything else.
var complements = func() (table [256]byte) {
	const letters, paired = "ACGTRYKMSWBDHV", "TGCAYRMKSWVHDB"
	for i := range table {
		table[i] = 'N'
	}
	for i := range len(letters) {
		table[letters[i]] = paired[i]
	}
	return table
}()

// appendReversed appends src from its last byte to its first.
func appendReversed(dst, src []byte) []byte {
	dst, out := extend(dst, len(src))
	for len(src) >= 8 && len(out) >= 8 {
		binary.LittleEndian.PutUint64(out, binary.BigEndian.Uint64(src[len(src)-8:]))
		out, src = out[8:], src[:len(src)-8]
	}
	for i, b := range src {
		out[len(src)-1-i] = b
	}
	return dst
}

// appendReverseComplement appends the other strand of upper-case bases. It takes
// eight at a time for as long as they are all A, C, G or T.
func appendReverseComplement(dst, bases []byte) []byte {
	dst, out := extend(dst, len(bases))
	for len(bases) >= 8 && len(out) >= 8 {
		word := binary.BigEndian.Uint64(bases[len(bases)-8:])
		// Bits 1 and 2 tell the four letters apart: A 00, C 01, G 11, T 10.
		isAT := ^word >> 1 & everyByte
		isT := word >> 2 & isAT
		if word != ('A'*everyByte|word&(6*everyByte))^isT*('T'^'E') {
			break
		}
		binary.LittleEndian.PutUint64(out, word^('C'^'G')*everyByte^isAT*('A'^'T'^'C'^'G'))
		out, bases = out[8:], bases[:len(bases)-8]
	}
	for i, base := range bases {
		out[len(bases)-1-i] = complements[base]
	}
	return dst
}
