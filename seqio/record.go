package seqio

import (
	"math"

	"github.com/strmap/strmap/cigar"
)

// Flags is SAM's FLAG field.
type Flags uint16

// The bits of Flags.
const (
	Paired Flags = 1 << iota
	ProperPair
	Unmapped
	MateUnmapped
	Reverse
	MateReverse
	FirstMate
	SecondMate
	Secondary
	failedChecks
	_
	Supplementary
)

// NoContig is the contig of a record that is placed nowhere. Its position is -1.
const NoContig = -1

// Record is one line of SAM. SEQ and QUAL are not stored: a writer derives
// them from Read, the strand and the hard clips, and leaves them out of
// secondary records that have OmitBases set.
type Record struct {
	Read        *Read
	Cigar       cigar.Cigar
	Tags        []Tag
	Contig      int // an index into the reference's contigs, or NoContig
	Pos         int // counted from 0
	MateContig  int
	MatePos     int
	TemplateLen int
	Flags       Flags
	MapQ        uint8
	OmitBases   bool
}

// Tag is an optional field: of type Z if Text is not nil, of type f if FloatTag
// made it, and else of type i.
type Tag struct {
	Text []byte
	Int  int32
	Key  [2]byte

	isFloat bool // Int holds its bits
}

// IntTag returns a tag of type i. The key has two letters.
func IntTag(key string, value int) Tag {
	return Tag{Key: [2]byte{key[0], key[1]}, Int: int32(value)}
}

// FloatTag returns a tag of type f. The key has two letters, and value is finite.
func FloatTag(key string, value float32) Tag {
	return Tag{Key: [2]byte{key[0], key[1]}, Int: int32(math.Float32bits(value)), isFloat: true}
}

// Float returns the tag's value, if it is of type f.
func (t Tag) Float() (value float32, ok bool) {
	if !t.isFloat {
		return 0, false
	}
	return math.Float32frombits(uint32(t.Int)), true
}

// TextTag returns a tag of type Z. The key has two letters, and text is not empty.
func TextTag(key string, text []byte) Tag {
	return Tag{Key: [2]byte{key[0], key[1]}, Text: text}
}

// Tag returns the record's tag with the given key, if it has one.
func (r *Record) Tag(key string) (Tag, bool) {
	for _, tag := range r.Tags {
		if string(tag.Key[:]) == key {
			return tag, true
		}
	}
	return Tag{}, false
}

// allFlags returns FLAG with the bit that comes from the read.
func (r *Record) allFlags() Flags {
	if r.Read.Failed {
		return r.Flags | failedChecks
	}
	return r.Flags
}
