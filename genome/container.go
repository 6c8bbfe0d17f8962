package genome

// An index file is a header, some tables, and a checksum for each chunk of all
// that. docs/index-format.md describes it byte by byte.

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"

	"github.com/zeebo/xxh3"

	"github.com/strmap/strmap/internal/system/mmap"
	"github.com/strmap/strmap/internal/system/parallel"
)

const (
	magic         = "\x89SMI\r\n\x1a\n" // a transfer in text mode breaks it
	formatVersion = 1
	// bisulfiteFormat is the same with a converted FM-index, which earlier releases must refuse.
	bisulfiteFormat = 101
	tableCount      = 10
	headerBytes     = 16 + 8*tableCount
	tableAlign      = 64 // a cache line
	// chunkBytes is the unit of checking and of writing. It is the size of a huge
	// page, so that the page cache can hold the file in those.
	chunkBytes = 2 << 20
)

// ErrBadIndex is wrapped by the errors about a file that is not a usable index.
var ErrBadIndex = errors.New("not a usable index")

func badIndex(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrBadIndex, fmt.Sprintf(format, args...))
}

func aligned(offset uint64) uint64 { return (offset + tableAlign - 1) &^ (tableAlign - 1) }

func chunksIn(bytes uint64) uint64 { return (bytes + chunkBytes - 1) / chunkBytes }

func checksum(chunk []byte, number int) uint64 { return xxh3.HashSeed(chunk, uint64(number)) }

// writeTables writes a whole index file.
func writeTables(w io.Writer, format uint32, tables [][]byte) error {
	header := binary.LittleEndian.AppendUint32([]byte(magic), format)
	header = binary.LittleEndian.AppendUint32(header, tableCount)
	for _, table := range tables {
		header = binary.LittleEndian.AppendUint64(header, uint64(len(table)))
	}
	chunks := chunkWriter{w: w}
	var padding [tableAlign]byte
	for _, part := range slices.Concat([][]byte{header}, tables) {
		chunks.write(part)
		chunks.write(padding[:-len(part)&(tableAlign-1)])
	}
	return chunks.finish()
}

// chunkWriter writes whole chunks, and then their checksums.
type chunkWriter struct {
	w         io.Writer
	partial   []byte
	checksums []byte
	err       error
}

func (c *chunkWriter) write(data []byte) {
	for len(data) > 0 && c.err == nil {
		n := min(len(data), chunkBytes-len(c.partial))
		if n == chunkBytes {
			c.writeChunk(data[:n])
		} else if c.partial = append(c.partial, data[:n]...); len(c.partial) == chunkBytes {
			c.writeChunk(c.partial)
		}
		data = data[n:]
	}
}

func (c *chunkWriter) writeChunk(chunk []byte) {
	c.checksums = binary.LittleEndian.AppendUint64(c.checksums, checksum(chunk, len(c.checksums)/8))
	_, c.err = c.w.Write(chunk)
	c.partial = c.partial[:0]
}

func (c *chunkWriter) finish() error {
	if c.err == nil && len(c.partial) > 0 {
		c.writeChunk(c.partial)
	}
	if c.err == nil {
		_, c.err = c.w.Write(c.checksums)
	}
	return c.err
}

// readTables checks a whole index file, and returns its tables in place.
func readTables(file []byte, threads int) ([][]byte, error) {
	if err := checkHeader(file); err != nil {
		return nil, err
	}
	var starts, sizes [tableCount]uint64
	end := aligned(headerBytes)
	for i := range tableCount {
		starts[i], sizes[i] = end, tableSize(file, i)
		end = aligned(end + sizes[i])
	}
	if want := end + 8*chunksIn(end); want != uint64(len(file)) {
		return nil, badIndex("it is cut short or damaged: it has %d bytes, but its header calls for %d", len(file), want)
	}
	if err := verify(file[:end], file[end:], threads); err != nil {
		return nil, err
	}
	tables := make([][]byte, tableCount)
	for i := range tables {
		tables[i] = file[starts[i]:][:sizes[i]]
	}
	return tables, nil
}

// tableSize returns what a file's header says of a table.
func tableSize(file []byte, table int) uint64 {
	const maxTableBytes = 1 << 50 // keeps sums from overflowing
	return min(binary.LittleEndian.Uint64(file[16+8*table:]), maxTableBytes)
}

func checkHeader(file []byte) error {
	if !bytes.HasPrefix([]byte(magic), file[:min(len(file), len(magic))]) {
		return badIndex("it was not written by strmap, or its start is damaged")
	}
	if len(file) < headerBytes {
		return badIndex("it is cut short after %d bytes", len(file))
	}
	if version := binary.LittleEndian.Uint32(file[len(magic):]); version != formatVersion && version != bisulfiteFormat {
		return badIndex("it has format %d, from a newer strmap, and this one reads format %d", version, formatVersion)
	}
	if binary.NativeEndian.Uint16([]byte{1, 0}) != 1 {
		return errors.New("index files can be used only on little-endian processors")
	}
	return nil
}

// verify compares every chunk with its checksum. That also maps all pages,
// which is cheaper in bulk than one fault at a time during a search.
func verify(body, checksums []byte, threads int) error {
	intact := make([]bool, len(checksums)/8)
	parallel.Pieces(threads, len(body), chunkBytes, func(_, from, to int) {
		number := from / chunkBytes
		intact[number] = hasChecksum(body[from:to], number, binary.LittleEndian.Uint64(checksums[8*number:]))
	})
	if bad := slices.Index(intact, false); bad >= 0 {
		return badIndex("it is damaged: bytes %d to %d do not match their checksum",
			bad*chunkBytes, min((bad+1)*chunkBytes, len(body))-1)
	}
	return nil
}

// hasChecksum is false too for a chunk that cannot be read from its disk.
func hasChecksum(chunk []byte, number int, want uint64) (ok bool) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() { ok = recover() == nil && ok }()
	mmap.Populate(chunk)
	return checksum(chunk, number) == want
}
