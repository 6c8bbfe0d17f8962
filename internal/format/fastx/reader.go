package fastx

import (
	"errors"
	"io"
)

var errTakenOver = errors.New("the reads have been mapped, and cannot be read again")

// Reader is what a seqio.Reader holds. It is declared here so that the rest of
// strmap can reach the Source of one, which programs outside cannot.
type Reader struct {
	source *Source
	err    error // that ended the reading
}

// NewReader returns a Reader of the source's chunks.
func NewReader(source *Source) *Reader { return &Reader{source: source} }

// Source returns the source, for its warnings and to close it.
func (r *Reader) Source() *Source { return r.source }

// WithChunk lends the next chunk to use. It returns io.EOF after the last, and
// repeats any error.
func (r *Reader) WithChunk(use func(*Chunk) error) error {
	if r.err != nil {
		return r.err
	}
	if c := r.source.Next(); c == nil {
		r.err = io.EOF
	} else {
		r.err = use(c)
		r.source.Release(c)
	}
	return r.err
}

// TakeOver leaves the remaining chunks to the caller. It fails if reading has.
func (r *Reader) TakeOver() (*Source, error) {
	if r.err != nil && !errors.Is(r.err, io.EOF) {
		return nil, r.err
	}
	r.err = errTakenOver
	return r.source, nil
}
