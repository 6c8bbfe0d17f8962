package cram

import (
	"crypto/md5"
	"fmt"
	"io"
	"slices"
)

// fileStart is the format's name and version, and a name for the file, left blank.
var fileStart = [26]byte{'C', 'R', 'A', 'M', 3, 0}

// endMarker is the empty container that marks a file as whole.
const endMarker = "\x0f\x00\x00\x00\xff\xff\xff\xff\x0f\xe0EOF\x00\x00\x00\x00\x01\x00\x05\xbd\xd9\x4f" +
	"\x00\x01\x00\x06\x06\x01\x00\x01\x00\x01\x00\xee\x63\x01\x4b"

// IndexExtension is added to the name of a file to give that of its index.
const IndexExtension = ".crai"

// Piece is encoded records. It lacks only what depends on the records before it.
type Piece struct{ containers []container }

// container is a container of one slice, without the headers of either.
type container struct {
	place    span   // empty unless the slice is of one contig
	spans    []span // for the index: one for each contig, if the records are sorted
	checksum [md5.Size]byte
	records  int
	bases    int64
	schema   []byte // the compression header block
	blocks   []byte // the core block, and the external ones
	blockIDs []int  // of the external ones
}

// Writer joins pieces into a file.
type Writer struct {
	w       io.Writer
	offset  int64
	records int64
	index   []byte
}

// headerRoom is the least that is left blank after the header, so that samtools
// reheader -i can put a longer one in its place. A large header gets half its size.
const headerRoom = 10_000

// NewWriter starts a file with a header, as [Header.Text] returns it.
func NewWriter(w io.Writer, text []byte) (*Writer, error) {
	content := append(le.AppendUint32(nil, uint32(len(text))), text...)
	block := appendBlock(nil, gzipMethod, fileHeaderBlock, 0, new(deflater).append(nil, content), len(content))
	blocks := appendRawBlock(block, fileHeaderBlock, make([]byte, max(headerRoom, len(block)/2)))
	writer := &Writer{w: w}
	return writer, writer.write(fileStart[:], writer.containerHeader(&container{}, len(blocks), 2, 0, len(block)), blocks)
}

// Write adds the next piece.
func (w *Writer) Write(p *Piece) error {
	for i := range p.containers {
		c := &p.containers[i]
		sliceHeader := w.sliceHeader(c)
		sliceSize := len(sliceHeader) + len(c.blocks)
		for _, s := range c.spans {
			w.index = fmt.Appendf(w.index, "%d\t%d\t%d\t%d\t%d\t%d\n", s.contig, s.first(), s.end-s.start, w.offset, len(c.schema), sliceSize)
		}
		const otherBlocks = 3 // the compression header, the slice header and the core
		head := w.containerHeader(c, len(c.schema)+sliceSize, otherBlocks+len(c.blockIDs), len(c.schema))
		if err := w.write(slices.Concat(head, c.schema, sliceHeader), c.blocks); err != nil {
			return err
		}
		w.records += int64(c.records)
	}
	return nil
}

// End marks the file as whole.
func (w *Writer) End() error { return w.write([]byte(endMarker)) }

// Index returns the .crai file, if the records were sorted.
func (w *Writer) Index() []byte { return new(deflater).append(nil, w.index) }

func (w *Writer) write(parts ...[]byte) error {
	for _, part := range parts {
		if _, err := w.w.Write(part); err != nil {
			return err
		}
		w.offset += int64(len(part))
	}
	return nil
}

// first returns the span's start as CRAM counts it: from 1, and 0 if there is none.
func (s span) first() int {
	if s.end == 0 {
		return 0
	}
	return s.start + 1
}

// appendPlace appends the fields that the headers of a container and its slice share.
func (w *Writer) appendPlace(dst []byte, c *container) []byte {
	return appendLong(appendInts(dst, c.place.contig, c.place.first(), c.place.end-c.place.start, c.records), w.records)
}

// containerHeader ends with the landmarks: where its slice starts, or each block of the file's header.
func (w *Writer) containerHeader(c *container, size, blocks int, landmarks ...int) []byte {
	head := appendLong(w.appendPlace(le.AppendUint32(nil, uint32(size)), c), c.bases)
	return appendChecksum(appendInts(appendInts(head, blocks, len(landmarks)), landmarks...), 0)
}

func (w *Writer) sliceHeader(c *container) []byte {
	const noEmbeddedReference = -1
	head := appendInts(w.appendPlace(nil, c), 1+len(c.blockIDs), len(c.blockIDs))
	head = append(appendInt(appendInts(head, c.blockIDs...), noEmbeddedReference), c.checksum[:]...)
	return appendRawBlock(nil, sliceHeaderBlock, head)
}
