package seqio

import "github.com/strmap/strmap/cigar"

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
	_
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

// Tag is an optional field: of type Z if Text is not nil, else of type i.
type Tag struct {
	Text []byte
	Int  int32
	Key  [2]byte
}

// IntTag returns a tag of type i. The key has two letters.
func IntTag(key string, value int) Tag {
	return Tag{Key: [2]byte{key[0], key[1]}, Int: int32(value)}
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
