package seqio

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/strmap/strmap/cigar"
)

// This file writes BAM as section 4.2 of the SAM specification lays it out. The
// bytes are uncompressed: a file holds them in BGZF blocks.

// AppendBAM appends the header as the start of an uncompressed BAM stream.
func (h *Header) AppendBAM(dst []byte) []byte {
	text := h.AppendSAM(nil)
	dst = append(appendInt32(append(dst, "BAM\x01"...), len(text)), text...)
	dst = appendInt32(dst, len(h.listed))
	for _, contig := range h.listed {
		dst = append(append(appendInt32(dst, len(contig.Name)+1), contig.Name...), 0)
		dst = appendInt32(dst, contig.Len)
	}
	return dst
}

// id returns the number by which BAM records refer to a contig.
func (h *Header) id(contig int) int {
	if h.ids == nil || contig == NoContig {
		return contig
	}
	return int(h.ids[contig])
}

// AppendBAM appends the record as uncompressed BAM.
func (e *Encoder) AppendBAM(dst []byte, r *Record) []byte {
	bases, qualities := r.sequence()
	span := r.Cigar.ReferenceLen()
	ops := r.Cigar
	if len(ops) > math.MaxUint16 {
		ops = placeholderCigar(len(bases), span)
	}

	start := len(dst)
	dst = appendInt32(dst, 0) // the size, known at the end
	dst = appendInt32(appendInt32(dst, e.Header.id(r.Contig)), r.Pos)
	dst = append(dst, byte(len(r.Read.Name)+1), r.MapQ)
	dst = binary.LittleEndian.AppendUint16(dst, indexBin(r.Pos, r.Pos+max(span, 1)))
	dst = binary.LittleEndian.AppendUint16(dst, uint16(len(ops)))
	dst = binary.LittleEndian.AppendUint16(dst, uint16(r.Flags))
	dst = appendInt32(dst, len(bases))
	dst = appendInt32(appendInt32(dst, e.Header.id(r.MateContig)), r.MatePos)
	dst = appendInt32(dst, r.TemplateLen)
	dst = append(append(dst, r.Read.Name...), 0)
	dst = appendBAMCigar(dst, ops)
	dst = e.appendBAMSequence(dst, bases, qualities, r.Flags&Reverse != 0)
	dst = e.appendBAMTags(dst, r)
	if len(ops) != len(r.Cigar) {
		dst = appendBAMCigar(appendInt32(append(dst, "CGBI"...), len(r.Cigar)), r.Cigar)
	}
	binary.LittleEndian.PutUint32(dst[start:], uint32(len(dst)-start-4))
	return dst
}

// placeholderCigar stands in for a CIGAR too long for its field, which then goes
// into the CG tag.
func placeholderCigar(bases, span int) cigar.Cigar {
	const skip cigar.Kind = 3
	return cigar.Cigar{cigar.NewOp(cigar.SoftClip, bases), cigar.NewOp(skip, span)}
}

func appendBAMCigar(dst []byte, ops cigar.Cigar) []byte {
	for _, op := range ops {
		dst = binary.LittleEndian.AppendUint32(dst, uint32(op))
	}
	return dst
}

// indexBin returns the smallest bin of a BAI index that holds [start, end).
// Bins are 2^14 bases wide at the finest level, and eight times as wide at each above.
func indexBin(start, end int) uint16 {
	for shift, first := 14, 4681; first > 0; shift, first = shift+3, first/8 {
		if start>>shift == (end-1)>>shift {
			return uint16(first + start>>shift)
		}
	}
	return 0
}

// baseNibbles gives each letter's four-bit code, and N's for anything else.
var baseNibbles = func() (table [256]byte) {
	const letters = "=ACMGRSVTWYHKDBN"
	for i := range table {
		table[i] = 15
	}
	for code := range len(letters) {
		table[letters[code]] = byte(code)
	}
	return table
}()

func (e *Encoder) appendBAMSequence(dst, bases, qualities []byte, reverse bool) []byte {
	if reverse {
		e.reverse = appendReverseComplement(e.reverse[:0], bases)
		bases = e.reverse
	}
	dst, packed := extend(dst, len(bases)/2)
	for i := range packed {
		packed[i] = baseNibbles[bases[2*i]]<<4 | baseNibbles[bases[2*i+1]]
	}
	if len(bases)%2 == 1 {
		dst = append(dst, baseNibbles[bases[len(bases)-1]]<<4)
	}

	start := len(dst)
	switch {
	case len(qualities) == 0:
		for range bases {
			dst = append(dst, 0xff)
		}
		return dst
	case reverse:
		dst = appendReversed(dst, qualities)
	default:
		dst = append(dst, qualities...)
	}
	removePhredOffset(dst[start:])
	return dst
}

// removePhredOffset turns Phred+33 letters into scores, in place.
func removePhredOffset(qualities []byte) {
	for ; len(qualities) >= 8; qualities = qualities[8:] {
		binary.LittleEndian.PutUint64(qualities, binary.LittleEndian.Uint64(qualities)-'!'*everyByte)
	}
	for i := range qualities {
		qualities[i] -= '!'
	}
}

func (e *Encoder) appendBAMTags(dst []byte, r *Record) []byte {
	for i := range r.Tags {
		tag := &r.Tags[i]
		dst = append(dst, tag.Key[0], tag.Key[1])
		if tag.Text != nil {
			dst = append(append(append(dst, 'Z'), tag.Text...), 0)
		} else {
			dst = appendBAMInteger(dst, int64(tag.Int))
		}
	}
	if e.extra = e.appendExtraTags(e.extra[:0], r); len(e.extra) > 0 {
		for field := range bytes.SplitSeq(e.extra[1:], tab) {
			dst = appendBAMField(dst, field)
		}
	}
	return dst
}

// appendBAMField converts one valid SAM tag.
func appendBAMField(dst, field []byte) []byte {
	dst = append(dst, field[0], field[1])
	kind, value := field[3], field[tagPrefixLen:]
	switch kind {
	case 'A':
		return append(dst, kind, value[0])
	case 'i':
		n, _ := parseTagNumber(kind, value)
		return appendBAMInteger(dst, n)
	case 'f':
		n, _ := parseTagNumber(kind, value)
		return appendBAMNumber(append(dst, kind), kind, n)
	case 'B':
		count := bytes.Count(value, []byte{','})
		dst = appendInt32(append(dst, kind, value[0]), count)
		if count > 0 {
			for number := range bytes.SplitSeq(value[2:], []byte{','}) {
				n, _ := parseTagNumber(value[0], number)
				dst = appendBAMNumber(dst, value[0], n)
			}
		}
		return dst
	}
	return append(append(append(dst, kind), value...), 0)
}

// appendBAMInteger appends the smallest type that holds n, and then n.
func appendBAMInteger(dst []byte, n int64) []byte {
	var kind byte
	switch {
	case n > math.MaxUint16:
		kind = 'I'
	case n > math.MaxUint8:
		kind = 'S'
	case n >= 0:
		return append(dst, 'C', byte(n))
	case n >= math.MinInt8:
		kind = 'c'
	case n >= math.MinInt16:
		kind = 's'
	default:
		kind = 'i'
	}
	return appendBAMNumber(append(dst, kind), kind, n)
}

func appendBAMNumber(dst []byte, kind byte, n int64) []byte {
	return binary.LittleEndian.AppendUint32(dst, uint32(n))[:len(dst)+numberSize(kind)]
}

func appendInt32(dst []byte, n int) []byte {
	return binary.LittleEndian.AppendUint32(dst, uint32(n))
}
