package inflate

import (
	"encoding/binary"
	"math/bits"
)

// findBlock returns the first bit, from one up to another, at which a block with codes of
// its own seems to start. Each test is dearer than the one before, and passes few places.
func (r *Reader) findBlock(from, to int) (start int, ok bool) {
	const step = 32 // places that are tried at once
	to = min(to, 8*(len(r.in)-headerBytes))
	for ; from < to; from += step {
		r.bit = from
		w := r.peek()
		// The block's kind is dynamic, and neither code has more than 29 symbols over the least.
		over29 := w >> 1 & (w >> 2) & (w >> 3) & (w >> 4)
		places := uint32(^w >> 1 & (w >> 2) &^ (over29 >> 3) &^ (over29 >> 8))
		for ; places != 0; places &= places - 1 {
			start = from + bits.TrailingZeros32(places)
			if start < to && thirdCodeIsFull(r.in, start) && r.codesAreFull(start) {
				return start, true
			}
		}
	}
	return 0, false
}

// thirdCodeRoom is the room that four lengths of three bits take, of 1<<7 in all.
var thirdCodeRoom = func() (room [1 << 12]uint16) {
	for lengths := range room {
		for rest := lengths; rest != 0; rest >>= 3 {
			if n := rest & 7; n > 0 {
				room[lengths] += 1 << (7 - n)
			}
		}
	}
	return room
}()

// thirdCodeIsFull looks at the code in which a header gives the lengths of the other two.
func thirdCodeIsFull(in []byte, start int) bool {
	const countAt, lengthsAt, four = 13, 17, 1<<12 - 1
	at := func(bit uint) uint64 { return binary.LittleEndian.Uint64(in[bit/8:]) >> (bit % 8) }
	count := 4 + at(uint(start)+countAt)&15
	l, room := at(uint(start)+lengthsAt)&(1<<(3*count)-1), &thirdCodeRoom
	return room[l&four]+room[l>>12&four]+room[l>>24&four]+room[l>>36&four]+room[l>>48&four] == 1<<7
}

// codesAreFull reports whether a header's codes leave no room unused, as those of
// compressors do unless they have at most one distance.
func (r *Reader) codesAreFull(start int) bool {
	r.bit = start + 3
	if !r.readCodes() {
		return false
	}
	_, lengthsFull := r.lengths.usage()
	distances, distancesFull := r.distance.usage()
	return lengthsFull && (distancesFull || distances <= 1)
}

func (c *code) usage() (symbols int, full bool) {
	room := 1
	for _, count := range c.counts[1:] {
		symbols, room = symbols+count, 2*room-count
	}
	return symbols, room == 0
}
