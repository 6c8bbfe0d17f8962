// Package inflate decodes DEFLATE (RFC 1951), which is the largest cost of
// reading gzipped FASTQ. It is quicker than a general library on such text, whose
// matches are short, because it takes input and copies matches a word at a time,
// and one look-up gives a code's value and its extra bits. BenchmarkInflate
// compares the two. Other threads can decode ahead of a Reader (guess.go).
package inflate

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
)

const (
	historyLen = 32 << 10
	maxMatch   = 258

	// windowLen trades moving the history against cache. Decoding stops once it
	// is full, and the last step may write into the slack after it.
	windowLen   = historyLen + 128<<10
	windowSlack = maxMatch + 64

	// stepBytes is more than the input that one step of decodeSymbols loads, and
	// headerBytes more than that and the longest header of a block.
	stepBytes   = 24
	headerBytes = 1024
)

var errCorrupt = errors.New("invalid deflate data")

// Reader decodes one stream after each Reset.
type Reader struct {
	source *bufio.Reader
	in     []byte // peeked from source; at its end, padded with zeros
	real   int    // bytes of in that are not padding
	cut    error  // what the padding stands for
	bit    int    // the next in in
	err    error

	inBlock, last     bool
	stored            int // bytes left of a stored block
	lengths, distance code

	read, written int
	window        [windowLen + windowSlack]byte
}

// Reset starts on the stream at the front of source, whose buffer must hold at
// least 4 KiB. After io.EOF, source is at the first byte beyond the stream.
func (r *Reader) Reset(source *bufio.Reader) {
	r.source, r.in, r.real, r.cut, r.bit, r.err = source, nil, 0, nil, 0, nil
	r.inBlock, r.last, r.stored, r.read, r.written = false, false, 0, 0, 0
}

// Read gives io.ErrUnexpectedEOF if the source ends before the stream. Before any
// error comes the text of all whole and valid symbols, however the input arrives.
func (r *Reader) Read(p []byte) (int, error) {
	if r.read == r.written {
		r.makeRoom()
		for r.err == nil && r.written < windowLen {
			r.err = r.advance()
		}
		if r.read == r.written {
			return 0, r.err
		}
	}
	n := copy(p, r.window[r.read:r.written])
	r.read += n
	return n, nil
}

// makeRoom keeps only the history of a full window, whose text must have been read.
func (r *Reader) makeRoom() {
	if r.written >= windowLen {
		r.written = copy(r.window[:], r.history())
		r.read = r.written
	}
}

// history returns the text that a match can reach.
func (r *Reader) history() []byte { return r.window[max(r.written-historyLen, 0):r.written] }

func (r *Reader) blockEnded() bool { return !r.inBlock && r.stored == 0 }

func (r *Reader) advance() (err error) {
	if r.last && r.blockEnded() {
		_, _ = r.source.Discard((r.bit + 7) / 8) // cannot fail: they are buffered
		return io.EOF
	}
	r.fetch()
	start := r.written
	switch {
	case r.stored > 0:
		n := copy(r.window[r.written:windowLen], r.in[r.bit/8:min(r.real, r.bit/8+r.stored)])
		if n == 0 {
			return r.cut
		}
		r.written, r.stored, r.bit = r.written+n, r.stored-n, r.bit+8*n
	case r.inBlock && r.bit/8+1 < r.real-stepBytes:
		err = r.decode(r.in[:r.real])
	case r.inBlock: // one symbol, which may reach into the padding
		err = r.decodeSymbols(r.in, r.written+1)
	default:
		err = r.readBlockHeader()
	}
	// An invalid code may be only the start of one that the padding completed.
	if r.cut != nil && (r.bit > 8*r.real || err != nil && r.bit+maxCodeLen > 8*r.real) {
		r.written, err = start, r.cut
	}
	return err
}

// fetch makes sure that headerBytes of input follow the next bit.
func (r *Reader) fetch() {
	if len(r.in)-r.bit/8 >= headerBytes {
		return
	}
	_, _ = r.source.Discard(r.bit / 8) // cannot fail: they have been decoded
	_, r.cut = r.source.Peek(headerBytes)
	r.in, _ = r.source.Peek(r.source.Buffered())
	r.real, r.bit = len(r.in), r.bit%8
	if r.cut != nil {
		r.in = append(r.in[:r.real:r.real], make([]byte, headerBytes)...)
	}
	if errors.Is(r.cut, io.EOF) {
		r.cut = io.ErrUnexpectedEOF
	}
}

// peek returns at least the next 56 bits.
func (r *Reader) peek() uint64 { return binary.LittleEndian.Uint64(r.in[r.bit/8:]) >> (r.bit % 8) }

func (r *Reader) take(bits int) int {
	value := int(r.peek() & (1<<bits - 1))
	r.bit += bits
	return value
}

// decodeSymbols decodes until the block ends, the window is filled up to limit or
// input is short. It is one function so that its state stays in registers.
func (r *Reader) decodeSymbols(in []byte, limit int) (err error) {
	le, out := binary.LittleEndian, r.written
	// The low have bits of input are unused, and end where in[next] starts.
	next := r.bit/8 + 1
	input, have := uint64(in[next-1]>>(r.bit%8)), uint(8-r.bit%8)
	for out < limit && next < len(in)-stepBytes {
		input |= le.Uint64(in[next:next+8]) << (have & 63)
		next, have = next+int(7-have>>3), have|56

		e := r.lengths.table[input&tableMask]
		if e&literal != 0 {
			r.window[out], out = byte(e>>16), out+1
			input, have = input>>e.size(), have-e.size()
			if e = r.lengths.table[input&tableMask]; e&literal != 0 && out < limit {
				r.window[out], out = byte(e>>16), out+1
				input, have = input>>e.size(), have-e.size()
			}
			continue
		}
		if e&number == 0 {
			if e = r.lengths.decodeSlowly(input); e&number == 0 {
				input, have = input>>e.size(), have-e.size()
				if e&literal != 0 {
					r.window[out], out = byte(e>>16), out+1
					continue
				}
				if r.inBlock = false; e&endOfBlock == 0 {
					err = errCorrupt
				}
				break
			}
		}
		end := out + e.value(input)
		input, have = input>>e.size(), have-e.size()

		if e = r.distance.table[input&tableMask]; e == 0 {
			e = r.distance.decodeSlowly(input)
		}
		from := out - e.value(input)
		input, have = input>>e.size(), have-e.size()
		if from < 0 || e&number == 0 {
			err = errCorrupt
			break
		}
		// A copy may run past the match's end; later output overwrites that.
		switch {
		case out-from >= 16:
			for ; out < end; out, from = out+16, from+16 {
				*(*[16]byte)(r.window[out : out+16]) = [16]byte(r.window[from : from+16])
			}
		case out-from == 1:
			for run := uint64(r.window[from]) * 0x0101010101010101; out < end; out += 8 {
				le.PutUint64(r.window[out:out+8], run)
			}
		default:
			for ; out < end; out, from = out+1, from+1 {
				r.window[out] = r.window[from]
			}
		}
		out = end
	}
	r.bit, r.written = 8*next-int(have), out
	return err
}
