package bgzf

import (
	"io"
	"io/fs"
	"slices"
	"sync"

	"github.com/strmap/strmap/internal/format/inflate"
	"github.com/strmap/strmap/internal/system/serial"
)

// spanSizes are in bytes. Tests lower them.
type spanSizes struct {
	own     int // trades memory against the search for a first block
	overlap int // with the next span: more than a usual block, so that its last can be decoded
	text    int // bounds memory where the text is very repetitive
	buffer  int // through which the serial reader sees the spans; at most own
}

var usualSpans = spanSizes{own: 512 << 10, overlap: 128 << 10, text: 6 << 20, buffer: 16 << 10}

// A span is a part of the stored bytes, and the guess at what they hold.
type span struct {
	at        int64
	stored    []byte // its own bytes, and then the first of the next span
	own       int
	err       error // follows its own bytes
	guessing  sync.WaitGroup
	guesser   inflate.Guesser
	stretches []*inflate.Stretch
}

// idleSpans lets the files of later lanes use the memory of earlier ones.
var idleSpans = sync.Pool{New: func() any { return new(span) }}

func (s *span) end() int64 { return s.at + int64(s.own) }

// spans is the stored bytes as a stream, which is loaded and guessed at ahead of its reader.
type spans struct {
	sizes        spanSizes
	free, loaded chan *span
	stopped      <-chan struct{}
	passed       func(*span) // is told of each that the reader is done with

	held   []*span // by the reader
	unread []byte  // of the last of them
	given  int64
}

func (s *spans) load(r io.Reader) {
	defer serial.Start(serial.Loading, s).Stop()
	var overlap []byte
	for at, err := int64(0), error(nil); err == nil; {
		var next *span
		select {
		case <-s.stopped:
			return
		case next = <-s.free:
		}
		if next == nil {
			next = idleSpans.Get().(*span)
		}
		next.guessing.Wait()
		size := s.sizes.own + s.sizes.overlap
		stored := append(slices.Grow(next.stored[:0], size)[:0:size], overlap...)
		for len(stored) < cap(stored) && err == nil {
			var n int
			n, err = r.Read(stored[len(stored):cap(stored)])
			stored = stored[:len(stored)+n]
		}
		next.at, next.stored, next.own, next.err = at, stored, s.sizes.own, err
		if err != nil {
			next.own = len(stored)
		}
		at, overlap = next.end(), stored[next.own:]
		next.guessing.Go(func() { next.stretches = next.guesser.Guess(stored, next.own, s.sizes.text) })
		s.loaded <- next
	}
}

// Read must be called through a buffer of the size in s.sizes.
func (s *spans) Read(p []byte) (int, error) {
	for len(s.unread) == 0 {
		if n := len(s.held); n > 0 && s.held[n-1].err != nil {
			return 0, s.held[n-1].err
		}
		for len(s.held) > 0 && s.held[0].end() <= s.given-int64(s.sizes.buffer) {
			s.passed(s.held[0])
			s.held = slices.Delete(s.held, 0, 1)
		}
		select {
		case <-s.stopped:
			return 0, fs.ErrClosed
		case next := <-s.loaded:
			s.held, s.unread = append(s.held, next), next.stored[:next.own]
		}
	}
	n := copy(p, s.unread)
	s.unread, s.given = s.unread[n:], s.given+int64(n)
	return n, nil
}

// retire gives up all spans, once the last has been loaded and its text read.
func (s *spans) retire() {
	for len(s.free) > 0 {
		if idle := <-s.free; idle != nil {
			s.held = append(s.held, idle)
		}
	}
	for _, idle := range s.held {
		idleSpans.Put(idle)
	}
	s.held, s.unread = nil, nil
}

// stretchAt returns the stretch that starts at a bit which the reader has reached, or nil.
func (s *spans) stretchAt(bit int64) *inflate.Stretch {
	for _, held := range s.held {
		if bit < 8*held.end() {
			held.guessing.Wait()
			for _, stretch := range held.stretches {
				if 8*held.at+int64(stretch.Start) == bit {
					return stretch
				}
			}
			break
		}
	}
	return nil
}
