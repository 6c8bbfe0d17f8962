package bam

// This file tells where a record lies: on the reference, and in a run of records.

import (
	"iter"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/cigar"
)

// skip is CIGAR's N, which strmap writes only in the placeholder for a long CIGAR.
const skip cigar.Kind = 3

// Records cuts whole records, which lie one after another, apart.
func Records(data []byte) iter.Seq[Record] {
	return func(yield func(Record) bool) {
		for rest := data; len(rest) > 0; {
			size := sizeLen + int(le.Uint32(rest[sizeAt:]))
			if !yield(Record(rest[:size])) {
				return
			}
			rest = rest[size:]
		}
	}
}

func (r Record) int32At(at int) int { return int(int32(le.Uint32(r[at:]))) }

// Contig returns the contig's number in the header, or -1.
func (r Record) Contig() int { return r.int32At(contigAt) }

// Pos returns the first aligned base, counted from 0, or -1.
func (r Record) Pos() int { return r.int32At(posAt) }

// MateContig is Contig for the mate.
func (r Record) MateContig() int { return r.int32At(mateContigAt) }

// MatePos is Pos for the mate.
func (r Record) MatePos() int { return r.int32At(matePosAt) }

// TemplateLen returns TLEN.
func (r Record) TemplateLen() int { return r.int32At(templateLenAt) }

// MapQ returns MAPQ.
func (r Record) MapQ() uint8 { return r[mapQAt] }

// CigarLen returns the number of operations in the CIGAR field.
func (r Record) CigarLen() int { return int(le.Uint16(r[cigarLenAt:])) }

// Op returns one of those operations.
func (r Record) Op(i int) cigar.Op { return cigar.Op(le.Uint32(r[r.cigarAt()+opLen*i:])) }

func opAt(ops []byte, i int) cigar.Op { return cigar.Op(le.Uint32(ops[opLen*i:])) }

// Clips returns the bases that are clipped, softly or hard, on the left and on the
// right. They are those of the true CIGAR, also where that is in the CG tag.
func (r Record) Clips() (left, right int) {
	ops, _ := r.encodedCigar()
	isClip := func(i int) bool {
		return opAt(ops, i).Kind() == cigar.SoftClip || opAt(ops, i).Kind() == cigar.HardClip
	}
	for i := 0; i < len(ops)/opLen && isClip(i); i++ {
		left += opAt(ops, i).Len()
	}
	for i := len(ops)/opLen - 1; i >= 0 && isClip(i); i-- {
		right += opAt(ops, i).Len()
	}
	return left, right
}

// End returns the position after the last aligned base. A record with no
// alignment counts as one base long.
func (r Record) End() int {
	span := 0
	for i := range r.CigarLen() {
		if op := r.Op(i); op.Kind() == cigar.Match || op.Kind() == cigar.Deletion || op.Kind() == skip {
			span += op.Len()
		}
	}
	return r.Pos() + max(span, 1)
}

// SetFlags changes FLAG in place.
func (r Record) SetFlags(flags sam.Flags) { le.PutUint16(r[flagsAt:], uint16(flags)) }
