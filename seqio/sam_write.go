package seqio

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strconv"

	"github.com/strmap/strmap/internal/format/bam"
)

// AppendSAM appends the record as a line of SAM.
func (e *Encoder) AppendSAM(dst []byte, r *Record) []byte {
	r = e.withBasesForTags(r)
	dst = append(dst, r.Read.Name...)
	dst = appendInt(append(dst, '\t'), int(r.allFlags()))
	dst = e.appendContigName(append(dst, '\t'), r.Contig)
	dst = appendInt(append(dst, '\t'), r.Pos+1)
	dst = appendInt(append(dst, '\t'), int(r.MapQ))
	dst = r.Cigar.Append(append(dst, '\t'))
	if r.MateContig == r.Contig && r.Contig != NoContig {
		dst = append(dst, "\t="...)
	} else {
		dst = e.appendContigName(append(dst, '\t'), r.MateContig)
	}
	dst = appendInt(append(dst, '\t'), r.MatePos+1)
	dst = appendInt(append(dst, '\t'), r.TemplateLen)
	dst = appendSAMSequence(append(dst, '\t'), r)
	for i := range r.Tags {
		tag := &r.Tags[i]
		if tag.Text != nil {
			dst = append(append(dst, '\t', tag.Key[0], tag.Key[1], ':', 'Z', ':'), tag.Text...)
		} else if tag.isFloat {
			value, _ := tag.Float()
			dst = bam.AppendFloat(append(dst, '\t', tag.Key[0], tag.Key[1], ':', 'f', ':'), value)
		} else {
			dst = appendInt(append(dst, '\t', tag.Key[0], tag.Key[1], ':', 'i', ':'), int(tag.Int))
		}
	}
	return append(e.appendExtraTags(dst, r), '\n')
}

func (e *Encoder) appendContigName(dst []byte, contig int) []byte {
	if contig == NoContig {
		return append(dst, '*')
	}
	return append(dst, e.Header.contigs[contig].Name...)
}

// appendSAMSequence appends SEQ and QUAL.
func appendSAMSequence(dst []byte, r *Record) []byte {
	bases, qualities := r.sequence()
	if len(bases) == 0 {
		return append(dst, "*\t*"...)
	}
	reverse := r.Flags&Reverse != 0
	if reverse {
		dst = appendReverseComplement(dst, bases)
	} else {
		dst = append(dst, bases...)
	}
	dst = append(dst, '\t')
	switch {
	case len(qualities) == 0:
		return append(dst, '*')
	case reverse:
		return appendReversed(dst, qualities)
	}
	return append(dst, qualities...)
}

// appendInt appends n in decimal. It is inlined for one digit, which most tags have.
func appendInt(dst []byte, n int) []byte {
	if uint(n) < 10 {
		return append(dst, byte(n)+'0')
	}
	return appendDigits(dst, n)
}

// appendDigits appends n, which is not 0, making up to eight digits at once in
// the bytes of one word, so that no branch depends on how many there are.
func appendDigits(dst []byte, n int) []byte {
	if n < 0 && n > -1e9 {
		dst, n = append(dst, '-'), -n
	}
	var digits uint64
	switch u := uint64(n); {
	case u < 1000:
		tens, hundreds := u*205>>11, u*41>>12 // u/10 and u/100
		digits = hundreds<<40 | (tens-10*hundreds)<<48 | (u-10*tens)<<56
	case u < 1e8:
		digits = eightDigits(u)
	case u < 1e9:
		return binary.LittleEndian.AppendUint64(append(dst, byte(u/1e8)+'0'), eightDigits(u%1e8)+'0'*everyByte)
	default:
		return strconv.AppendInt(dst, int64(n), 10)
	}
	zeros := bits.TrailingZeros64(digits) / 8
	end := len(dst) + 8 - zeros
	return binary.LittleEndian.AppendUint64(dst, (digits+'0'*everyByte)>>(8*zeros&63))[:end]
}

// eightDigits spreads n < 1e8 over the bytes of a word, the first digit lowest.
// It halves the lanes twice, dividing by multiplication: x/100 is x*10486>>20
// below 10,000, and x/10 is x*103>>10 below 100.
func eightDigits(n uint64) uint64 {
	fours := n/10000 | n%10000<<32
	hundreds := fours * 10486 >> 20 & 0x0000007f_0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000f_000f_000f_000f
	return tens | (twos-10*tens)<<8
}

// extend lengthens dst by n bytes, and also returns those.
func extend(dst []byte, n int) (longer, added []byte) {
	longer = slices.Grow(dst, n)[:len(dst)+n]
	return longer, longer[len(dst):]
}
