package bgzf

import (
	"bufio"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"sync"

	"github.com/strmap/strmap/internal/format/inflate"
	"github.com/strmap/strmap/internal/system/serial"
)

const (
	// heldSpans are beyond those being worked on: two with the joiner, and one being read.
	heldSpans = 3

	// piecesPerSpan allows for a stretch, the blocks before it and a member's end.
	piecesPerSpan = 4
)

// A piece is the next text, or else tells what comes between texts.
type piece struct {
	text    []byte
	crc     uint32
	filling sync.WaitGroup // of text and crc
	own     []byte         // holds text that the joiner decoded itself

	endsMember bool
	statedCRC  uint32
	passed     *span // no later piece has text of it
	err        error
}

// A joiner takes a serialReader through the rest of a file, by way of the guesses.
type joiner struct {
	*serialReader
	spans         *spans
	free, ordered chan *piece
	stopped       <-chan struct{}
	adopted       int64 // bytes of text
}

func startJoiner(g *serialReader, threads int, sizes spanSizes, stopped <-chan struct{}) *joiner {
	n := threads + heldSpans
	j := &joiner{serialReader: g, free: make(chan *piece, piecesPerSpan*n), ordered: make(chan *piece, piecesPerSpan*n), stopped: stopped}
	j.spans = &spans{sizes: sizes, free: make(chan *span, n), loaded: make(chan *span, n), stopped: stopped}
	j.spans.passed = func(s *span) { _ = j.send(func(p *piece) { p.passed = s }) } // the spans notice a stop too
	for range n {
		j.spans.free <- nil
	}
	for range cap(j.free) {
		j.free <- new(piece)
	}
	replace := func(old *bufio.Reader) *bufio.Reader {
		go j.spans.load(old)
		g.r = bufio.NewReaderSize(j.spans, sizes.buffer)
		return g.r
	}
	if g.inMember {
		g.body.Redirect(replace)
	} else {
		replace(g.r)
	}
	go j.run()
	return j
}

func (j *joiner) run() {
	defer serial.Start(serial.Joining, j).Stop()
	var err error
	for err == nil {
		err = j.step()
	}
	_ = j.send(func(p *piece) { p.err = err }) // fails only if nobody reads
}

func (j *joiner) step() error {
	if !j.inMember {
		return j.startMember()
	}
	if stretch := j.nextStretch(); stretch != nil && j.body.Adopt(stretch) {
		j.size, j.adopted = j.size+uint32(stretch.Len()), j.adopted+int64(stretch.Len())
		return j.send(func(p *piece) { p.filling.Go(func() { p.setText(stretch.Text()) }) })
	}
	text, err := j.body.ReadBlock()
	if j.size += uint32(len(text)); len(text) > 0 {
		if err := j.send(func(p *piece) { p.own = append(p.own[:0], text...); p.setText(p.own) }); err != nil {
			return err
		}
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	return j.endMember(func(stated uint32) error {
		return j.send(func(p *piece) { p.endsMember, p.statedCRC = true, stated })
	})
}

func (j *joiner) nextStretch() *inflate.Stretch {
	bit, ok := j.body.NextBlock()
	if !ok {
		return nil
	}
	return j.spans.stretchAt(8*(j.spans.given-int64(j.r.Buffered())) + int64(bit))
}

// send fills in an empty piece, and queues it.
func (j *joiner) send(fill func(*piece)) error {
	select {
	case <-j.stopped:
		return fs.ErrClosed
	case p := <-j.free:
		fill(p)
		j.ordered <- p
		return nil
	}
}

// recycle takes back a piece that has been read.
func (j *joiner) recycle(p *piece) {
	if p.passed != nil {
		j.spans.free <- p.passed
	}
	*p = piece{own: p.own}
	j.free <- p
}

func (p *piece) setText(text []byte) { p.text, p.crc = text, crc32.ChecksumIEEE(text) }
