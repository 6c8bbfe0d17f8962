package twobit

import (
	"encoding/binary"
	"math/bits"
)

// Reach is the longest gap that a Slider tries.
const Reach = 15

// Slider sets a word against 64 bases of text, as if a gap came before it. With
// no gap it faces the text from base Reach. A gap that deletes bases moves it
// towards base 0, and one that inserts them, the other way.
type Slider struct {
	Word, Low, High uint64
	Free            uint64 // the bits of Word that may differ; see Conversion.Free
}

// Counts has a number for each gap: at Reach+d for one that deletes d bases, or
// inserts -d. The last is spare.
type Counts [2*Reach + 2]uint8

// Zeros has a bit for each gap whose count is 0. No count may be above 128.
func (c *Counts) Zeros() (gaps uint32) {
	const highBits, gather = 0x8080808080808080, 0x0002040810204081
	for i := 0; i < len(c); i += 8 {
		zeros := (highBits - binary.LittleEndian.Uint64(c[i:])) & highBits
		gaps |= uint32(zeros*gather>>56) << i
	}
	return gaps & (1<<(2*Reach+1) - 1)
}

// Differences returns those of the word, behind a gap that deletes so many bases.
func (s *Slider) Differences(deleted int) uint64 {
	shift := uint(2*(Reach-deleted)) % 64
	return Differences((s.Word^(s.Low>>shift|s.High<<1<<(63-shift)))&^s.Free, 0)
}

// Count counts the differences in the word's first n bases behind each gap. The
// last of those bases are the ones that a gap inserts, and do not count.
func (s *Slider) Count(counts *Counts, n int) { s.count(counts, LowBits>>uint(64-2*n)) }

func (s *Slider) countPortable(counts *Counts, mask uint64) {
	for i := range 2*Reach + 1 {
		counts[i] = uint8(bits.OnesCount64(s.Differences(i-Reach) & (mask >> uint(2*max(Reach-i, 0)))))
	}
}
