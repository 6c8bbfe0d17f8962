// Package cigar describes alignments as run lengths of edit operations.
package cigar

import (
	"strconv"

	"github.com/biogo/hts/sam"
)

// Kind says what an operation does. The values are those of BAM.
type Kind uint8

// The kinds of operation. Match stands for substitutions too.
const (
	Match     Kind = 0
	Insertion Kind = 1
	Deletion  Kind = 2
	SoftClip  Kind = 4
	HardClip  Kind = 5
)

// kindLetters has SAM's letter for each value that four bits can hold.
const kindLetters = "MIDNSHP=XB??????"

// Op is a run of one kind, packed as in BAM.
type Op uint32

// NewOp returns a run of n operations.
func NewOp(kind Kind, n int) Op { return Op(n)<<4 | Op(kind) }

// Kind returns what the run does.
func (op Op) Kind() Kind { return Kind(op & 15) }

// Len returns the length of the run.
func (op Op) Len() int { return int(op >> 4) }

// Cigar is an alignment, from left to right on the reference.
type Cigar []Op

// ReferenceLen returns the number of reference bases that c spans.
func (c Cigar) ReferenceLen() int {
	n := 0
	for _, op := range c {
		if op.Kind() == Match || op.Kind() == Deletion {
			n += op.Len()
		}
	}
	return n
}

// Append appends c to dst as SAM writes it: an empty Cigar is "*".
func (c Cigar) Append(dst []byte) []byte {
	if len(c) == 0 {
		return append(dst, '*')
	}
	for _, op := range c {
		dst = append(appendNumber(dst, op.Len()), kindLetters[op.Kind()])
	}
	return dst
}

// String returns c as SAM writes it.
func (c Cigar) String() string { return string(c.Append(nil)) }

// HTS returns a copy of c as the type of github.com/biogo/hts.
func (c Cigar) HTS() sam.Cigar {
	converted := make(sam.Cigar, len(c))
	for i, op := range c {
		converted[i] = sam.CigarOp(op)
	}
	return converted
}

// appendNumber appends n, which is not negative, in decimal. Nearly all runs in
// short reads have three digits or fewer, and those skip strconv.
func appendNumber(dst []byte, n int) []byte {
	switch u := uint(n); {
	case u < 10:
		return append(dst, '0'+byte(u))
	case u < 100:
		return append(dst, '0'+byte(u/10), '0'+byte(u%10))
	case u < 1000:
		return append(dst, '0'+byte(u/100), '0'+byte(u/10%10), '0'+byte(u%10))
	}
	return strconv.AppendInt(dst, int64(n), 10)
}
