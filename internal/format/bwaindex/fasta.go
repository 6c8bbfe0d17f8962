package bwaindex

// The .pac file has four bases in a byte, the first in the high bits, with a random
// one wherever there is a hole. The byte after the last whole one holds what is left,
// if anything, and a last byte says how many bases that is.

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
)

const (
	basesPerByte = 4
	lineBases    = 256 << 10 // decoded at a time
)

type fastaReader struct {
	pac     *os.File
	contigs []contig // from the current one on
	holes   []hole   // from the first that is not wholly read
	begun   bool     // the current contig's header has been given
	pos     int64

	packed, line, unread []byte
}

// OpenFASTA gives the reference as FASTA, for a .pac file that Sources accepts.
func OpenFASTA(path string) (io.ReadCloser, error) {
	prefix := strings.TrimSuffix(path, Bases)
	contigs, bases, err := readContigs(prefix + Contigs)
	if err != nil {
		return nil, err
	}
	holes, err := readHoles(prefix+Holes, bases, len(contigs))
	if err != nil {
		return nil, err
	}
	pac, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	var tail [2]byte
	if n, _ := pac.ReadAt(tail[:], bases/basesPerByte+1); n != 1 || int64(tail[0]) != bases%basesPerByte {
		_ = pac.Close() // only read
		return nil, fmt.Errorf("%s: does not hold the %d bases that %s lists; is it cut short, or from another index?", path, bases, prefix+Contigs)
	}
	if err := checkBases(pac, prefix, bases); err != nil {
		_ = pac.Close() // only read
		return nil, err
	}
	return &fastaReader{pac: pac, contigs: contigs, holes: holes, packed: make([]byte, lineBases/basesPerByte+1)}, nil
}

func (r *fastaReader) Close() error { return r.pac.Close() }

func (r *fastaReader) Read(p []byte) (int, error) {
	for len(r.unread) == 0 {
		switch {
		case len(r.contigs) == 0:
			return 0, io.EOF
		case !r.begun:
			r.unread, r.begun = []byte(">"+r.contigs[0].header+"\n"), true
		case r.pos == r.contigs[0].end:
			r.contigs, r.begun = r.contigs[1:], false
		default:
			if err := r.decodeLine(min(r.pos+lineBases, r.contigs[0].end)); err != nil {
				return 0, err
			}
		}
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

// decodeLine makes a line of the letters from pos to end.
func (r *fastaReader) decodeLine(end int64) error {
	first, last := r.pos/basesPerByte, (end-1)/basesPerByte
	packed := r.packed[:last-first+1]
	if _, err := r.pac.ReadAt(packed, first); errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	} else if err != nil {
		return err
	}
	const letters = "ACGT"
	r.line = r.line[:0]
	for _, b := range packed {
		r.line = append(r.line, letters[b>>6], letters[b>>4&3], letters[b>>2&3], letters[b&3])
	}
	line := r.line[r.pos%basesPerByte:][:end-r.pos]
	for ; len(r.holes) > 0 && r.holes[0].start < end; r.holes = r.holes[1:] {
		h := r.holes[0]
		for i := max(h.start, r.pos); i < min(h.end, end); i++ {
			line[i-r.pos] = h.letter
		}
		if h.end > end {
			break
		}
	}
	r.unread, r.pos = append(line, '\n'), end
	return nil
}
