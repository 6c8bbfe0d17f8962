package remap

import "encoding/binary"

// spareWords follow the bases, so that Word may read on without a test.
const spareWords = 2

// Packed is DNA at two bits a base: base i is at bit 2*(i%32) of word i/32.
type Packed struct {
	words []uint64
	n     int64
}

// WordsFor returns how many words a Packed of n bases has, spare ones included.
func WordsFor(n int64) int { return int(n/32) + spareWords }

// FromWords views words as n bases. There must be WordsFor(n) of them, with
// zeros after the last base.
func FromWords(words []uint64, n int64) Packed {
	return Packed{words[:WordsFor(n)], n}
}

// Pack packs base codes. An Ambiguous one becomes A.
func Pack(codes []byte) Packed {
	n := int64(len(codes))
	words := make([]uint64, WordsFor(n))
	for i, code := range codes {
		words[i/32] |= uint64(code&3) << (2 * (i % 32))
	}
	return Packed{words, n}
}

// Len returns the number of bases.
func (p Packed) Len() int64 { return p.n }

// Words returns the storage, which ends in spare zeros. Do not change it.
func (p Packed) Words() []uint64 { return p.words }

// At returns the code of base i.
func (p Packed) At(i int64) byte {
	return byte(p.words[i>>5]>>(uint(i)*2&63)) & 3
}

// Word returns the 32 bases from i, the first in the low bits, with zeros past
// the end. It takes 0 <= i <= Len.
func (p Packed) Word(i int64) uint64 {
	shift := uint(i) * 2 & 63
	return p.words[i>>5]>>shift | p.words[i>>5+1]<<1<<(63-shift)
}

// AppendCodes appends the codes of the bases in [from, to) to dst.
func (p Packed) AppendCodes(dst []byte, from, to int64) []byte {
	dst, codes := extend(dst, int(to-from))
	for ; len(codes) >= 32; codes, from = codes[32:], from+32 {
		word := p.Word(from)
		binary.LittleEndian.PutUint64(codes, spread(word))
		binary.LittleEndian.PutUint64(codes[8:], spread(word>>16))
		binary.LittleEndian.PutUint64(codes[16:], spread(word>>32))
		binary.LittleEndian.PutUint64(codes[24:], spread(word>>48))
	}
	word := p.Word(from)
	for ; len(codes) >= 8; codes, word = codes[8:], word>>16 {
		binary.LittleEndian.PutUint64(codes, spread(word))
	}
	for i := range codes {
		codes[i] = byte(word) & 3
		word >>= 2
	}
	return dst
}

// spread gives each of the first eight bases of word a byte of its own.
func spread(word uint64) uint64 {
	return uint64(spreadFour[byte(word)]) | uint64(spreadFour[byte(word>>8)])<<32
}

var spreadFour = func() (table [256]uint32) {
	for four := range uint32(len(table)) {
		table[four] = (four | four<<6 | four<<12 | four<<18) & 0x03030303
	}
	return table
}()
