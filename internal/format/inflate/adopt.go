package inflate

import (
	"bufio"
	"encoding/binary"
)

// Redirect has r go on from another source. It is given the old one, at the first byte
// that r still needs, and the new one must start with that.
func (r *Reader) Redirect(replace func(old *bufio.Reader) *bufio.Reader) {
	if r.err == nil {
		_, _ = r.source.Discard(r.bit / 8) // cannot fail: they have been decoded
		r.in, r.bit = nil, r.bit%8
	}
	r.source = replace(r.source)
}

// ReadBlock is like Read, but stops at the end of a block. The text is valid until
// the next call, and may be empty.
func (r *Reader) ReadBlock() ([]byte, error) {
	if r.read == r.written {
		r.makeRoom()
		for r.err == nil && r.written < windowLen {
			if r.err = r.advance(); r.blockEnded() {
				break
			}
		}
	}
	return r.takeText(), r.err
}

// NextBlock reports whether a block comes next, and how many bits that is beyond
// the source's next byte.
func (r *Reader) NextBlock() (bit int, ok bool) {
	if r.err != nil || r.last || !r.blockEnded() || r.read < r.written {
		return 0, false
	}
	r.fetch()
	return r.bit, true
}

// Adopt passes over a stretch that starts at the next block, as if r had decoded it. It
// declines one that reaches back beyond the start of the stream, a fault that r will find.
func (r *Reader) Adopt(s *Stretch) bool {
	history := r.history()
	known := len(s.meanings) - len(history)
	if len(history) < historyLen && s.hasMarkerBelow(known) {
		return false
	}
	for b := range 256 {
		s.meanings[b] = byte(b)
	}
	copy(s.meanings[known:], history)

	tail := min(len(s.first), historyLen)
	kept := copy(r.window[:], history[max(len(history)+tail-historyLen, 0):])
	s.fillIn(r.window[kept:kept+tail], len(s.first)-tail)
	r.read, r.written = kept+tail, kept+tail
	r.in, r.bit, r.last = nil, r.bit+s.end-s.Start, s.last
	return true
}

// hasMarkerBelow need only look as far as a match can reach into the history.
func (s *Stretch) hasMarkerBelow(least int) bool {
	for i, b := range s.first[:min(len(s.first), historyLen)] {
		if b != s.second[i] && markerOf(b, s.second[i]) < least {
			return true
		}
	}
	return false
}

// Len returns the length of the stretch's text.
func (s *Stretch) Len() int { return len(s.first) }

// Text returns the text of an adopted stretch. One goroutine, any, may call it once.
func (s *Stretch) Text() []byte {
	s.fillIn(s.first, 0)
	return s.first
}

// fillIn fills dst with the text from an offset on.
func (s *Stretch) fillIn(dst []byte, from int) {
	const lows = 0x00ff00ff00ff00ff
	le, m := binary.LittleEndian, &s.meanings
	first, second := s.first[from:][:len(dst)], s.second[from:][:len(dst)]
	i := 0
	for ; i+8 <= len(dst); i += 8 {
		text := le.Uint64(first[i : i+8])
		if differ := text ^ le.Uint64(second[i:i+8]); differ != 0 {
			even, odd := differ&lows<<8|text&lows, differ&^lows|text>>8&lows // four markers each
			text = uint64(m[uint16(even)]) | uint64(m[uint16(odd)])<<8 |
				uint64(m[uint16(even>>16)])<<16 | uint64(m[uint16(odd>>16)])<<24 |
				uint64(m[uint16(even>>32)])<<32 | uint64(m[uint16(odd>>32)])<<40 |
				uint64(m[even>>48])<<48 | uint64(m[odd>>48])<<56
		}
		le.PutUint64(dst[i:i+8], text)
	}
	for ; i < len(dst); i++ {
		dst[i] = m[markerOf(first[i], second[i])]
	}
}
