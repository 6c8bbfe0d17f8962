package cigar

import (
	"encoding/binary"
	"math/bits"
)

// AppendMD appends the value of an alignment's MD tag to dst, and returns it
// with the alignment's NM.
//
// Both sequences are upper-case letters on the forward strand. The read is
// whole, with its soft-clipped and hard-clipped bases; the reference starts
// where the alignment does. Only equal A, C, G and T match, so an N facing an N
// is an edit. AppendMD panics if c runs past the end of either sequence.
func AppendMD(dst []byte, c Cigar, read, reference []byte) (md []byte, nm int) {
	run := 0 // matches since the last thing written
	for _, op := range c {
		n := op.Len()
		switch op.Kind() {
		case Match:
			for i := 0; ; i++ {
				matches := matchLen(read[i:n], reference[i:n])
				run += matches
				if i += matches; i == n {
					break
				}
				dst = append(appendNumber(dst, run), reference[i])
				run = 0
				nm++
			}
			read, reference = read[n:], reference[n:]
		case Insertion:
			read = read[n:]
			nm += n
		case Deletion:
			dst = append(append(appendNumber(dst, run), '^'), reference[:n]...)
			reference = reference[n:]
			run = 0
			nm += n
		case SoftClip, HardClip:
			read = read[n:]
		}
	}
	return appendNumber(dst, run), nm
}

// matchLen returns how many leading letters of a and b, which are equally
// long, are the same and are A, C, G or T.
func matchLen(a, b []byte) int {
	i := 0
	for ; i+8 <= len(a); i += 8 {
		x, y := binary.LittleEndian.Uint64(a[i:]), binary.LittleEndian.Uint64(b[i:])
		if differ := (x ^ y) | notBases(x); differ != 0 {
			return i + bits.TrailingZeros64(differ)/8
		}
	}
	for i < len(a) && a[i] == b[i] && byte(notBases(uint64(a[i]))) == 0 {
		i++
	}
	return i
}

// notBases returns a word with a zero byte wherever letters has A, C, G or T.
// Bits 1 and 2 tell those four apart, so it rebuilds each letter from these
// bits and compares.
func notBases(letters uint64) uint64 {
	const each = 0x0101010101010101
	isT := (letters >> 2) &^ (letters >> 1) & each
	rebuilt := ('A'*each | letters&(6*each)) ^ isT*('E'^'T')
	return letters ^ rebuilt
}
