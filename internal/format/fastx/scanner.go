package fastx

import (
	"bytes"
	"errors"
	"io"

	"github.com/strmap/strmap/internal/format/infile"
)

// A scanner finds the records of one FASTA or FASTQ file. It looks at their
// structure only: the letters are checked later, in parallel.
type scanner struct {
	window
	file    *infile.File
	marker  byte  // '@' or '>', from the first record on
	line    int64 // of the start of text
	records int64
	outline *outline // of the latest block, if other threads scan ahead
}

func newScanner(file *infile.File, free *FreeList[block], stop <-chan struct{}) *scanner {
	return &scanner{window: newWindow(file, free, stop), file: file, line: 1}
}

func (s *scanner) next(r *entry, c *Chunk) error {
	if s.marker != '@' || !s.scanFourLines(r) {
		if err := s.scanAnyLayout(r, c); err != nil {
			return err
		}
	}
	s.records++
	s.inUse = true
	return nil
}

// scanFourLines is the fast path. If the record is in the outline, it reads no text.
func (s *scanner) scanFourLines(r *entry) bool {
	text := s.text
	f, ok := s.outlined()
	if !ok {
		if f, ok = measureFourLines(text); !ok {
			return false
		}
	}
	basesEnd, end := f.header+1+f.bases, f.size-1
	r.name, r.comment = text[1:f.header:f.header], nil
	r.bases, r.qualities = text[f.header+1:basesEnd:basesEnd], text[end-f.bases:end:end]
	r.mate, r.at = Single, s.line
	s.text, s.line = text[f.size:], s.line+4
	return true
}

// fourLines has the lengths of a record's first line, of its bases, and of all of it.
type fourLines struct{ header, bases, size int }

// measureFourLines takes a whole FASTQ record of four lines at the start of all, with
// nothing to trim. It declines anything else.
func measureFourLines(all []byte) (f fourLines, ok bool) {
	end := bytes.IndexByte(all, '\n')
	if end < 1 || end > maxHeaderLen() || all[0] != '@' {
		return f, false
	}
	header, text := all[1:end], all[end+1:]
	n := bytes.IndexByte(text, '\n')
	if n < 1 || n > maxReadLen || len(text) < n+3 || text[n+1] != '+' || text[n-1] <= ' ' {
		return f, false
	}
	if text = text[n+2:]; text[0] != '\n' {
		text = bytes.TrimPrefix(text, header)
	}
	if len(text) < n+2 || text[0] != '\n' || bytes.IndexByte(text[1:], '\n') != n || text[n] <= ' ' {
		return f, false
	}
	return fourLines{end, n, len(all) - len(text) + n + 2}, true
}

// scanAnyLayout is the general path, and the one that fetches more text.
func (s *scanner) scanAnyLayout(r *entry, c *Chunk) error {
	for {
		err := s.scanBuffered(r)
		switch {
		case !errors.Is(err, errNeedText):
			return err
		case s.end != nil:
			return s.end
		case len(s.text) > maxRecordText:
			return s.errorf("the record is over the limit of %d bytes", maxRecordText)
		}
		s.refill(c)
	}
}

func (s *scanner) scanBuffered(r *entry) error {
	lines := lineReader{text: s.text, final: errors.Is(s.end, io.EOF)}
	header, err := s.findHeader(&lines)
	if err != nil {
		return err
	}
	*r = entry{name: header[1:len(header):len(header)], at: s.line}
	if s.marker == '@' {
		err = lines.readFASTQ(r)
	} else {
		err = lines.readFASTA(r)
	}
	if err == nil {
		s.consume(&lines)
	} else if !errors.Is(err, errNeedText) {
		err = s.errorf("read %s %v", infile.Quote(firstWord(r.name)), err)
	}
	return err
}

// findHeader passes over what may come between records, and reads a header line.
func (s *scanner) findHeader(lines *lineReader) ([]byte, error) {
	for {
		line, err := lines.next()
		line = bytes.TrimPrefix(line, []byte(infile.ByteOrderMark))
		switch {
		case len(line) > maxHeaderLen():
			return nil, s.errorf("the line is over the limit of %d bytes for a header or comment", maxHeaderLen())
		case err != nil:
			return nil, err
		case len(line) == 0 || line[0] == ';' && s.marker != '@':
			s.consume(lines)
			continue
		case s.marker == 0 && line[0] != '@' && line[0] != '>':
			return nil, s.errorf("neither FASTQ nor FASTA: expected a header that starts with '@' or '>', but found %s", infile.Quote(line))
		case s.marker != 0 && line[0] != s.marker:
			return nil, s.errorf("expected a header that starts with %q, but found %s; is the record before it damaged?", s.marker, infile.Quote(line))
		}
		s.marker = line[0]
		return line, nil
	}
}

func (s *scanner) consume(lines *lineReader) {
	s.text, s.line = lines.text, s.line+lines.count
	lines.count = 0
}

func (s *scanner) errorf(format string, args ...any) error {
	return place{s.file.Name(), s.records + 1, s.line}.errorf(format, args...)
}
