package infile

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"

	"github.com/strmap/strmap/internal/format/bgzf"
)

// maxZstdWindow admits zstd --long at its default size. A frame's window is
// allocated on the word of its header.
const maxZstdWindow = 128 << 20

// decompressor returns a reader of what r holds, or nil if it is not compressed.
func (f *File) decompressor(r *bufio.Reader, head []byte) (io.Reader, error) {
	switch {
	case bgzf.IsBlock(head):
		return &explainer{f.inflateBlocks(r, bgzf.AnyGzip), explainAs("BGZF")}, nil
	case hasPrefix(head, bgzf.GzipMagic):
		f.gzip = bgzf.NewGzipReader(r)
		f.releases = append(f.releases, f.gzip.Stop)
		return &explainer{f.gzip, explainAs("gzip")}, nil
	case hasPrefix(head, "BZh"):
		return &explainer{bzip2.NewReader(r), explainAs("bzip2")}, nil
	case isZstd(head):
		// With a concurrency of 1 the decoder starts no goroutine and needs no Close.
		frames, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
		return &explainer{frames, explainAs("zstd")}, err
	}
	return nil, nil
}

// inflateBlocks starts goroutines, which Close stops.
func (f *File) inflateBlocks(r *bufio.Reader, members bgzf.Members) io.Reader {
	blocks := bgzf.NewReader(r, members)
	f.releases = append(f.releases, blocks.Stop)
	return blocks
}

// isZstd also knows the skippable frame with which pzstd begins.
func isZstd(head []byte) bool {
	return hasPrefix(head, "\x28\xb5\x2f\xfd") || len(head) > 0 && head[0]&0xf0 == 0x50 && hasPrefix(head[1:], "\x2a\x4d\x18")
}

var errNoEndBlock = errors.New("the BGZF data is cut short: its end block is missing; is the download complete?")

// explainer rewords a decompressor's errors.
type explainer struct {
	r       io.Reader
	explain func(error) error
}

func (e *explainer) Read(p []byte) (int, error) {
	n, err := e.r.Read(p)
	if err == nil {
		return n, nil
	}
	if _, final := errors.AsType[finalError](err); final || errors.Is(err, io.EOF) {
		return n, err
	}
	return n, finalError{e.explain(err)}
}

func explainAs(format string) func(error) error {
	return func(err error) error {
		switch {
		case errors.Is(err, bgzf.ErrNoEndBlock):
			return errNoEndBlock
		case errors.Is(err, io.ErrUnexpectedEOF):
			return fmt.Errorf("the %s data is cut short; is the download complete?", format)
		case errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded):
			return fmt.Errorf("the zstd window is over the limit of %d MiB; unpack it with zstd -d --long=31", maxZstdWindow>>20)
		}
		return fmt.Errorf("the %s data is corrupt (%w); get a fresh copy", format, err)
	}
}
