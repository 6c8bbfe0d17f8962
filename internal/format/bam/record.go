package bam

import (
	"errors"
	"iter"
	"slices"

	"github.com/biogo/hts/sam"
)

// Where the fixed fields of a record begin.
const (
	sizeAt        = 0 // of all that follows it
	contigAt      = 4
	posAt         = 8
	nameLenAt     = 12
	mapQAt        = 13
	binAt         = 14
	cigarLenAt    = 16
	flagsAt       = 18
	readLenAt     = 20
	mateContigAt  = 24
	matePosAt     = 28
	templateLenAt = 32
	nameAt        = 36

	sizeLen = contigAt - sizeAt
	opLen   = 4
)

var (
	errLengths = errors.New("a field has the wrong length")
	errTag     = errors.New("a tag is malformed")
)

// Record is one encoded record, from its size to its last tag. Its methods copy
// nothing, and trust its lengths: it must come from EndRecord, or from Cut and CheckTags.
type Record []byte

// Flags returns FLAG.
func (r Record) Flags() sam.Flags { return sam.Flags(le.Uint16(r[flagsAt:])) }

// ReadLen returns the number of bases.
func (r Record) ReadLen() int { return int(le.Uint32(r[readLenAt:])) }

func (r Record) cigarAt() int     { return nameAt + int(r[nameLenAt]) }
func (r Record) basesAt() int     { return r.cigarAt() + opLen*int(le.Uint16(r[cigarLenAt:])) }
func (r Record) qualitiesAt() int { return r.basesAt() + (r.ReadLen()+1)/2 }
func (r Record) tagsAt() int      { return r.qualitiesAt() + r.ReadLen() }

// Name returns QNAME.
func (r Record) Name() []byte { return r[nameAt : r.cigarAt()-1] }

// Bases returns SEQ as it is stored: two bases a byte, the first in the high bits.
func (r Record) Bases() []byte { return r[r.basesAt():r.qualitiesAt()] }

// Qualities returns QUAL as Phred scores, or nil if the record has none.
func (r Record) Qualities() []byte {
	scores := r[r.qualitiesAt():r.tagsAt()]
	if len(scores) == 0 || scores[0] == noQuality {
		return nil
	}
	return scores
}

// Tags returns the optional fields in order.
func (r Record) Tags() iter.Seq[Tag] {
	return func(yield func(Tag) bool) {
		for rest := r[r.tagsAt():]; len(rest) > 0; {
			size := tagSize(rest)
			if !yield(Tag(rest[:size])) {
				return
			}
			rest = rest[size:]
		}
	}
}

// CheckTags makes sure that every tag lies inside the record.
func (r Record) CheckTags() error {
	for rest := r[r.tagsAt():]; len(rest) > 0; {
		size := tagSize(rest)
		if size == 0 || size > len(rest) {
			return errTag
		}
		rest = rest[size:]
	}
	return nil
}

// AppendReadBases appends the bases as letters, on the strand that was sequenced.
func (r Record) AppendReadBases(dst []byte) []byte {
	start := len(dst)
	if dst = slices.Grow(dst, r.ReadLen()+1); r.Flags()&sam.Reverse == 0 {
		return r.AppendBases(dst)
	}
	for _, two := range r.Bases() {
		dst = append(dst, complements[two>>4], complements[two&0xf])
	}
	dst = dst[:start+r.ReadLen()]
	slices.Reverse(dst[start:])
	return dst
}

// AppendReadQualities appends the qualities as Phred+33, in the order in which
// they were sequenced. It reports whether it lowered a score that is too high for that.
func (r Record) AppendReadQualities(dst []byte) (_ []byte, capped bool) {
	const highest = '~' - phredZero
	start := len(dst)
	dst = append(dst, r.Qualities()...)
	qualities := dst[start:]
	for ; len(qualities) >= 8; qualities = qualities[8:] {
		const everyByte = 0x0101010101010101
		word := le.Uint64(qualities)
		if (word|(word+(127-highest)*everyByte))&(128*everyByte) != 0 {
			break
		}
		le.PutUint64(qualities, word+phredZero*everyByte)
	}
	for i, q := range qualities {
		if q > highest {
			q, capped = highest, true
		}
		qualities[i] = q + phredZero
	}
	if r.Flags()&sam.Reverse != 0 {
		slices.Reverse(dst[start:])
	}
	return dst, capped
}
