package inflate

// This file decodes from the middle of a stream, after Kerbiriou and Chikhi (pugz, 2019) and
// Knespel and Brunst (rapidgzip, 2023). A block is found by its header (find.go). The history
// before it is unknown, so each byte of that is stood in for by a marker, which matches copy
// as they would text. Once a Reader gets there, the markers are filled in (adopt.go).
//
// A marker needs two bytes. So the ordinary decoder runs twice, from two made-up histories
// that differ at every place. Where the two texts agree, the byte is a literal; elsewhere
// the pair of bytes names a place in the history.

import "slices"

const (
	// usualRatio of text to input is enough for most FASTQ, so that buffers seldom grow.
	usualRatio = 6

	// These bound the work on input in which guessing does not pay.
	maxStretches   = 64
	maxFalseStarts = 8
)

// markerOf is below 256 for a literal, and otherwise 256 more than a place in the history.
func markerOf(first, second byte) int { return int(first^second)<<8 | int(first) }

var firstHistory, secondHistory = func() (first, second [historyLen]byte) {
	for place := range historyLen {
		first[place], second[place] = byte(place), byte(place)^byte(1+place>>8)
	}
	return first, second
}()

// A Stretch is what whole blocks hold, if a block does start where it was guessed to.
type Stretch struct {
	Start int // in bits of the Guesser's input
	end   int
	last  bool // its last block ends the stream

	first, second []byte                 // its two texts
	meanings      [256 + historyLen]byte // of each marker, once it is adopted
}

// A Guesser decodes parts of streams without what comes before them.
type Guesser struct {
	reader        Reader
	first, second []byte
	stretches     []*Stretch
}

// Guess returns stretches, in order, that start in the first own bytes of input and
// may go on into the rest. It stops at about maxText bytes of text. They are valid until
// the next call. Faults in the input only make them shorter or fewer.
func (g *Guesser) Guess(input []byte, own, maxText int) []*Stretch {
	r, found := &g.reader, 0
	r.in, r.real = input, len(input)
	room := min(usualRatio*own, maxText)
	g.first, g.second = slices.Grow(g.first[:0], room), slices.Grow(g.second[:0], room)
	for from, failed := 0, 0; found < maxStretches && failed < maxFalseStarts; {
		start, ok := r.findBlock(from, 8*own)
		if !ok {
			break
		}
		if found == len(g.stretches) {
			g.stretches = append(g.stretches, new(Stretch))
		}
		s, before := g.stretches[found], len(g.first)
		s.Start = start
		if g.first = r.appendBlocks(g.first, s, &firstHistory, 8*own, maxText); s.end == start {
			from, failed = start+1, failed+1
			continue
		}
		g.second = r.appendBlocks(g.second, s, &secondHistory, 8*own, maxText)
		s.first, s.second = g.first[before:], g.second[before:]
		if from, found = s.end, found+1; !s.last {
			break
		}
	}
	return g.stretches[:found]
}

// appendBlocks appends the text of whole blocks from the start of s, and sets its end.
// From the bit stop on, it ends before the first block that findBlock can find.
func (r *Reader) appendBlocks(dst []byte, s *Stretch, history *[historyLen]byte, stop, maxText int) []byte {
	r.bit, r.inBlock, r.last, r.stored = s.Start, false, false, 0
	r.read, r.written = historyLen, copy(r.window[:], history[:])
	s.end, s.last = s.Start, false
	whole := len(dst)
	for len(r.in)-r.bit/8 >= headerBytes && len(dst) < maxText && r.advance() == nil {
		if r.blockEnded() || r.written >= windowLen {
			dst = append(dst, r.takeText()...)
			r.makeRoom()
		}
		if r.blockEnded() {
			s.end, s.last, whole = r.bit, r.last, len(dst)
			if r.last || r.bit >= stop && len(r.in)-r.bit/8 >= headerBytes && r.peek()>>1&3 == dynamic {
				break
			}
		}
	}
	return dst[:whole]
}

func (r *Reader) takeText() []byte {
	text := r.window[r.read:r.written]
	r.read = r.written
	return text
}
