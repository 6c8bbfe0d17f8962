package bgzf

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"

	"github.com/klauspost/compress/gzip"

	"github.com/strmap/strmap/internal/format/inflate"
)

var errNoSize = errors.New("bgzf: could not determine block size")

// NewSerialReader returns a reader of any gzip, which starts no goroutine. It
// checks the CRC and length of each member. Blocks may follow ordinary members,
// so it too fails if the last is a block other than the end block.
func NewSerialReader(r *bufio.Reader) io.Reader { return &serialReader{r: r} }

type serialReader struct {
	r         *bufio.Reader
	header    headerReader
	body      inflate.Reader
	crc, size uint32 // of the text that is not yet checked
	members   Members
	inMember  bool
	inBlock   bool
	needsEnd  bool
}

func (g *serialReader) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		if !g.inMember {
			err = g.startMember()
			continue
		}
		n, err = g.body.Read(p)
		g.crc, g.size = crc32.Update(g.crc, crc32.IEEETable, p[:n]), g.size+uint32(n)
		if errors.Is(err, io.EOF) {
			err = g.endMember(func(stated uint32) error { return checkCRC(&g.crc, stated) })
		}
	}
	return n, err
}

func (g *serialReader) startMember() (err error) {
	if err := g.skipPadding(); err != nil {
		return err
	}
	if g.inBlock, err = g.header.read(g.r); err != nil {
		return err
	}
	if g.members == OnlyBlocks && !g.inBlock {
		return errNoSize
	}
	g.body.Reset(g.r)
	g.inMember = true
	return nil
}

// skipPadding passes over the zeros that tapes and block copies leave after a file.
// Within BGZF, they can only be data that was lost.
func (g *serialReader) skipPadding() error {
	for {
		next, err := g.r.Peek(1)
		switch {
		case g.needsEnd && (errors.Is(err, io.EOF) || err == nil && next[0] == 0):
			return ErrNoEndBlock
		case err != nil || next[0] != 0:
			return err
		}
		buffered, _ := g.r.Peek(g.r.Buffered())
		_, _ = g.r.Discard(len(buffered) - len(bytes.TrimLeft(buffered, "\x00"))) // cannot fail: they are buffered
	}
}

// endMember checks the member's length, and passes on the CRC that it states.
func (g *serialReader) endMember(check func(stated uint32) error) error {
	var trailer [8]byte
	if _, err := io.ReadFull(g.r, trailer[:]); err != nil {
		return unexpected(err)
	}
	if binary.LittleEndian.Uint32(trailer[4:]) != g.size {
		return gzip.ErrChecksum
	}
	if err := check(binary.LittleEndian.Uint32(trailer[:])); err != nil {
		return err
	}
	g.inMember, g.needsEnd, g.size = false, g.size > 0 && g.inBlock, 0
	return nil
}

// checkCRC compares a member's CRC with the one stated, and clears it for the next.
func checkCRC(crc *uint32, stated uint32) error {
	if *crc != stated {
		return gzip.ErrChecksum
	}
	*crc = 0
	return nil
}

// unexpected is for an error met where the data must go on.
func unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
