// Package infile opens an input and removes its wrappings, which it tells
// apart by content: compression, UTF-16, a byte-order mark and CR line ends.
// Every reader of text goes through it, so the wrappings combine freely.
package infile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"sync/atomic"

	"github.com/strmap/strmap/internal/format/bgzf"
)

const (
	// Stdin is the path that stands for standard input.
	Stdin     = "-"
	stdinName = "standard input"

	// MaxLineLen bounds a header line, so that a file without line ends is
	// refused before it fills memory.
	MaxLineLen = 1 << 20

	// peekSize is how much of a layer is seen before it is identified. It holds
	// any BGZF block.
	peekSize = 64 << 10
)

// stdinTaken keeps two readers from each getting a part of standard input.
var stdinTaken atomic.Bool

// File is an open input. Its errors begin with its name.
type File struct {
	name     string
	raw      countingReader
	size     int64
	content  io.Reader
	head     []byte
	bam      bool
	gzip     *bgzf.GzipReader // the innermost layer of ordinary gzip, if any
	closer   io.Closer
	releases []func()
}

// Open opens a file, a named pipe or Stdin, and reads enough to identify it.
func Open(path string) (*File, error) {
	if err := claimStdin(path); err != nil {
		return nil, err
	}
	if path == Stdin {
		return identify(&File{name: stdinName, size: sizeOf(os.Stdin)}, os.Stdin)
	}
	if err := Check(path); err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, named(path, err)
	}
	return identify(&File{name: path, size: sizeOf(file), closer: file}, file)
}

func claimStdin(path string) error {
	if (path == Stdin || path == "/dev/stdin" || path == "/dev/fd/0") && stdinTaken.Swap(true) {
		return errors.New(stdinName + ": is given twice, but can be read only once; name a file for one of the inputs")
	}
	return nil
}

// Check returns an error if path is missing or a folder. It never waits.
func Check(path string) error {
	if path == Stdin {
		return nil
	}
	info, err := os.Stat(path)
	if err != nil {
		return named(path, err)
	}
	if info.IsDir() {
		return fmt.Errorf("%s: is a folder (a directory); give the path of a file in it", path)
	}
	return nil
}

// New is like Open for a stream that the caller has opened and will close.
func New(name string, r io.Reader) (*File, error) {
	return identify(&File{name: name}, r)
}

// Adopt is like New, but the File closes the stream.
func Adopt(name string, r io.ReadCloser) (*File, error) {
	return identify(&File{name: name, closer: r}, r)
}

func sizeOf(file *os.File) int64 {
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		return info.Size()
	}
	return 0
}

func identify(f *File, r io.Reader) (*File, error) {
	f.raw.r = r
	if err := f.unwrap(); err != nil {
		_ = f.Close()
		return nil, named(f.name, err)
	}
	return f, nil
}

// unwrap stacks one reader for each wrapping, outermost first.
func (f *File) unwrap() error {
	var r io.Reader = &f.raw
	for range maxLayers {
		buffered, head, err := peek(r)
		if err != nil {
			return err
		}
		if isBAM(head) {
			f.content, f.bam = &explainer{f.inflateBlocks(buffered, bgzf.OnlyBlocks), explainBAM}, true
			return nil
		}
		if r, err = f.decompressor(buffered, head); err != nil {
			return err
		}
		if r == nil {
			r = textDecoder(buffered, head)
		}
		if r == nil {
			f.content, f.head = buffered, slices.Clone(head[:min(len(head), headSize)])
			return nil
		}
	}
	return errors.New("is compressed over and over; unpack it first")
}

// maxLayers allows for a file that was compressed twice and has every text wrapping.
const maxLayers = 6

// peek returns the start of r, and a reader of all of it.
func peek(r io.Reader) (*bufio.Reader, []byte, error) {
	buffered := bufio.NewReaderSize(&stickyReader{r: r}, peekSize)
	head, err := buffered.Peek(peekSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, err
	}
	return buffered, head, nil
}

// Name is what messages call the file.
func (f *File) Name() string { return f.name }

// IsBAM reports whether the file is BAM, which Read gives inflated.
func (f *File) IsBAM() bool { return f.bam }

// Progress returns the stored bytes read so far and their total, which is 0 for
// a pipe. Any goroutine may call it.
func (f *File) Progress() (done, total int64) { return f.raw.count.Load(), f.size }

// Share has ordinary gzip inflated on so many threads from now on. Any goroutine may call it.
func (f *File) Share(threads int) {
	if f.gzip != nil {
		f.gzip.Share(threads)
	}
}

// Read reads the text. Its lines end with LF, perhaps after a CR.
func (f *File) Read(p []byte) (int, error) {
	n, err := f.content.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = named(f.name, err)
	}
	return n, err
}

// Close releases the file. It may be called while a Read is waiting.
func (f *File) Close() error {
	for _, release := range f.releases {
		release()
	}
	f.releases = nil
	if f.closer == nil {
		return nil
	}
	return f.closer.Close()
}

// An Error is a fault in opening or reading a file.
type Error struct {
	Name  string
	Cause error
}

func (e *Error) Error() string { return e.Name + ": " + e.Cause.Error() }

func (e *Error) Unwrap() error { return e.Cause }

// named puts the file's name in front of err, once.
func named(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return &Error{name, err}
}

// A finalError needs no more explanation from the layers that it passes through.
type finalError struct{ error }

func (e finalError) Unwrap() error { return e.error }

// countingReader is the bottom layer.
type countingReader struct {
	r     io.Reader
	count atomic.Int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.count.Add(int64(n))
	if err != nil && !errors.Is(err, io.EOF) {
		err = finalError{err}
	}
	return n, err
}

// stickyReader repeats its first error. A bufio.Reader reports an error once
// and then reads on, which could step over a fault.
type stickyReader struct {
	r   io.Reader
	err error
}

func (s *stickyReader) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.r.Read(p)
	}
	return n, s.err
}
