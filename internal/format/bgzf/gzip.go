package bgzf

// Ordinary gzip does not say where its blocks start, so sharing it among threads takes guesses.
//
//	load ──► guess (each span) ──► join ──► fill in (each stretch) ──► Read
//
// One goroutine loads spans of the file (spans.go), and others guess what each holds. The
// serial reader still goes through the whole file (join.go), but it adopts a guess wherever
// one starts at its next block, and decodes only what lies between. So every fault is found
// by the serial reader, and a wrong guess costs only time.

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"sync/atomic"
)

// GzipReader reads any gzip as NewSerialReader does, and on several threads once it
// is told to. Its text and its error are the same either way.
type GzipReader struct {
	serial  serialReader
	sizes   spanSizes
	threads atomic.Int64
	stopped chan struct{}

	joiner  *joiner // nil while it is serial
	current *piece
	unread  []byte
	crc     uint32 // of the member's text so far
	err     error
}

// NewGzipReader returns a reader of r, which starts no goroutine before Share.
func NewGzipReader(r *bufio.Reader) *GzipReader {
	return &GzipReader{serial: serialReader{r: r}, sizes: usualSpans, stopped: make(chan struct{})}
}

// Share has the rest inflated on so many threads, which takes about three times the
// work, and a span's memory for each. Any goroutine may call it.
func (g *GzipReader) Share(threads int) { g.threads.Store(int64(threads)) }

// Stop ends the goroutines. It may be called once, also while a Read is waiting.
func (g *GzipReader) Stop() { close(g.stopped) }

func (g *GzipReader) Read(p []byte) (n int, err error) {
	if g.joiner == nil && g.err == nil {
		threads := int(g.threads.Load())
		if threads < 2 {
			n, g.err = g.serial.Read(p)
			return n, g.err
		}
		g.crc = g.serial.crc
		g.joiner = startJoiner(&g.serial, threads, g.sizes, g.stopped)
	}
	for len(g.unread) == 0 {
		if g.err != nil {
			return 0, g.err
		}
		g.err = g.nextPiece()
	}
	n = copy(p, g.unread)
	g.unread = g.unread[n:]
	return n, nil
}

// nextPiece returns the error that follows the piece's text.
func (g *GzipReader) nextPiece() error {
	if g.current != nil {
		g.joiner.recycle(g.current)
	}
	select {
	case <-g.stopped:
		return fs.ErrClosed
	case g.current = <-g.joiner.ordered:
	}
	p := g.current
	p.filling.Wait()
	g.unread, g.crc = p.text, joinCRCs(g.crc, p.crc, len(p.text))
	if p.endsMember {
		return checkCRC(&g.crc, p.statedCRC)
	}
	if errors.Is(p.err, io.EOF) {
		g.joiner.spans.retire()
	}
	return p.err
}
