package bam

import (
	"math"
	"slices"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/cigar"
)

// AppendHeader appends the start of a stream: the header's text, and the number
// of calls of AppendContig that follow.
func AppendHeader(dst, text []byte, contigs int) []byte {
	before, after := AroundHeader(len(text), contigs)
	return append(append(append(dst, before...), text...), after...)
}

// AroundHeader returns what AppendHeader puts before and after a text of some length.
func AroundHeader(textLen, contigs int) (before, after []byte) {
	return appendInt32([]byte(Magic), textLen), appendInt32(nil, contigs)
}

// AppendContig appends one entry of the header's list of contigs.
func AppendContig(dst []byte, name string, length int) []byte {
	dst = append(append(appendInt32(dst, len(name)+1), name...), 0)
	return appendInt32(dst, length)
}

// Fields is what comes before a record's bases. Contigs are numbered as in the
// header and positions from 0; both are -1 where there is none.
type Fields struct {
	Name                []byte
	Cigar               cigar.Cigar
	Contig, Pos         int
	MateContig, MatePos int
	TemplateLen         int
	ReadLen             int
	Flags               sam.Flags
	MapQ                uint8
}

// longCigarTag is the key and type of the array that holds a long CIGAR.
const longCigarTag = "CGBI"

// hasLongCigar reports whether the CIGAR is too long for its field. It then goes
// into the CG tag, and a placeholder of the same lengths stands in.
func (f *Fields) hasLongCigar() bool { return len(f.Cigar) > math.MaxUint16 }

// BeginRecord appends a record up to its bases.
func BeginRecord(dst []byte, f *Fields) []byte {
	ops, span := f.Cigar, f.Cigar.ReferenceLen()
	if f.hasLongCigar() {
		ops = cigar.Cigar{cigar.NewOp(cigar.SoftClip, f.ReadLen), cigar.NewOp(skip, span)}
	}
	dst = append(dst, make([]byte, nameAt)...)
	fixed := (*[nameAt]byte)(dst[len(dst)-nameAt:])
	le.PutUint32(fixed[contigAt:], uint32(f.Contig))
	le.PutUint32(fixed[posAt:], uint32(f.Pos))
	fixed[nameLenAt], fixed[mapQAt] = byte(len(f.Name)+1), f.MapQ
	le.PutUint16(fixed[binAt:], smallestBin(f.Pos, f.Pos+max(span, 1)))
	le.PutUint16(fixed[cigarLenAt:], uint16(len(ops)))
	le.PutUint16(fixed[flagsAt:], uint16(f.Flags))
	le.PutUint32(fixed[readLenAt:], uint32(f.ReadLen))
	le.PutUint32(fixed[mateContigAt:], uint32(f.MateContig))
	le.PutUint32(fixed[matePosAt:], uint32(f.MatePos))
	le.PutUint32(fixed[templateLenAt:], uint32(f.TemplateLen))
	return appendCigar(append(append(dst, f.Name...), 0), ops)
}

// EndRecord completes the record that BeginRecord began at dst[start].
func EndRecord(dst []byte, start int, f *Fields) []byte {
	if f.hasLongCigar() {
		dst = appendCigar(appendInt32(append(dst, longCigarTag...), len(f.Cigar)), f.Cigar)
	}
	le.PutUint32(dst[start+sizeAt:], uint32(len(dst)-start-sizeLen))
	return dst
}

func appendCigar(dst []byte, ops cigar.Cigar) []byte {
	for _, op := range ops {
		dst = le.AppendUint32(dst, uint32(op))
	}
	return dst
}

// codes gives each letter's four-bit code, and N's for anything else.
var codes = func() (table [256]byte) {
	for i := range table {
		table[i] = 15
	}
	for code := range len(letters) {
		table[letters[code]] = byte(code)
	}
	return table
}()

// AppendSequence appends SEQ and QUAL, given as SAM shows them. Qualities may be empty.
func AppendSequence(dst, bases, qualities []byte) []byte {
	start := len(dst)
	dst = slices.Grow(dst, len(bases)/2+1+len(bases))[:start+len(bases)/2]
	packBases(dst[start:], bases)
	if len(bases)%2 == 1 {
		dst = append(dst, codes[bases[len(bases)-1]]<<4)
	}
	if len(qualities) == 0 {
		for range bases {
			dst = append(dst, noQuality)
		}
		return dst
	}
	dst = append(dst, qualities...)
	removePhredOffset(dst[len(dst)-len(qualities):])
	return dst
}

// packBases fills packed with two bases a byte. It takes eight at a time where all
// are A, C, G or T, which bits 1 and 2 tell apart: A 00, C 01, G 11, T 10.
func packBases(packed, bases []byte) {
	const everyByte = 0x0101010101010101
	for len(packed) > 0 {
		for ; len(packed) >= 4 && len(bases) >= 8; packed, bases = packed[4:], bases[8:] {
			word := le.Uint64(bases)
			low, high := word>>1&everyByte, word>>2&everyByte
			isT := high &^ low
			if word != ('A'*everyByte|word&(6*everyByte))^isT*('T'^'E') {
				break
			}
			word = everyByte + low + 2*high + 5*isT // 1, 2, 4 and 8
			word = (word<<4 | word>>8) & 0x00ff00ff00ff00ff
			word = (word | word>>8) & 0x0000ffff0000ffff
			le.PutUint32(packed, uint32(word|word>>16))
		}
		if len(packed) > 0 {
			packed[0], packed, bases = codes[bases[0]]<<4|codes[bases[1]], packed[1:], bases[2:]
		}
	}
}

// removePhredOffset turns Phred+33 letters into scores, in place.
func removePhredOffset(qualities []byte) {
	const everyByte = 0x0101010101010101
	for ; len(qualities) >= 8; qualities = qualities[8:] {
		le.PutUint64(qualities, le.Uint64(qualities)-phredZero*everyByte)
	}
	for i := range qualities {
		qualities[i] -= phredZero
	}
}

func appendInt32(dst []byte, n int) []byte { return le.AppendUint32(dst, uint32(n)) }
