package fastx

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/strmap/strmap/internal/format/infile"
)

// errNeedText says that the buffered text ends too early to tell.
var errNeedText = errors.New("more text is needed")

// A lineReader reads the body of one record in any layout. It changes no text
// before it has seen the whole record, so a record can be tried again.
type lineReader struct {
	text  []byte
	final bool // the file ends with text
	count int64
}

// next returns a line without its trailing white space. With errNeedText it
// returns what there is of the line.
func (l *lineReader) next() ([]byte, error) {
	line, rest, complete := bytes.Cut(l.text, []byte("\n"))
	switch {
	case !complete && !l.final:
		return trimEnd(line), errNeedText
	case len(l.text) == 0:
		return nil, io.EOF
	}
	l.text = rest
	l.count++
	return trimEnd(line), nil
}

func trimEnd(line []byte) []byte {
	n := len(line)
	for n > 0 && (line[n-1] == ' ' || line[n-1] == '\t' || line[n-1] == '\r') {
		n--
	}
	return line[:n]
}

func (l *lineReader) readFASTA(r *entry) error {
	body, length := l.text, 0
	for {
		before := *l
		line, err := l.next()
		if errors.Is(err, io.EOF) || startsWith(bytes.TrimPrefix(line, []byte(infile.ByteOrderMark)), '>') {
			*l = before
			r.bases = unwrap(body, length, true)
			return nil
		}
		if !startsWith(line, ';') {
			length += len(line)
		}
		if length > maxReadLen+len(infile.ByteOrderMark) { // the exact limit is checked with the bases
			return errTooLong
		}
		if err != nil {
			return err
		}
	}
}

func (l *lineReader) readFASTQ(r *entry) error {
	bases := l.text
	length, err := l.passBases(r.name)
	if err != nil {
		return err
	}
	qualities := l.text
	if err := l.passQualities(length); err != nil {
		return err
	}
	r.bases, r.qualities = unwrap(bases, length, false), unwrap(qualities, length, false)
	return nil
}

// passBases counts the bases, and reads the '+' line that ends them.
func (l *lineReader) passBases(header []byte) (length int, err error) {
	for {
		line, err := l.next()
		switch {
		case errors.Is(err, io.EOF):
			return 0, errors.New("is cut short before its qualities; is the download complete?")
		case startsWith(line, '@'):
			return 0, errors.New("has no '+' line and no qualities before the next header; is the file damaged?")
		case startsWith(line, '+'):
			repeated := line[1:]
			if err == nil && len(repeated) > 0 && !bytes.Equal(repeated, header) && !bytes.Equal(repeated, firstWord(header)) {
				err = fmt.Errorf("has another name after its '+': %s; is the file damaged?", infile.Quote(repeated))
			}
			return length, err
		}
		if length += len(line); length > maxReadLen {
			return 0, errTooLong
		}
		if err != nil {
			return 0, err
		}
	}
}

// passQualities goes by their number, since a line of them may start with '@'.
func (l *lineReader) passQualities(bases int) error {
	start, count, doubtful := *l, 0, false
	for count < bases {
		line, err := l.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		count, doubtful = count+len(line), doubtful || startsWith(line, '@')
	}
	if count == bases && !doubtful {
		return nil
	}
	if ends, err := l.endsRecord(); count == bases && (ends || err != nil) {
		return err
	}
	// Too few qualities draw in the lines of the next record.
	own, err := start.lettersBeforeRecord(l.count)
	switch {
	case err != nil:
		return err
	case own >= 0:
		count = own
	case count == bases:
		return nil // the fault is the next record's
	case count < bases:
		return fmt.Errorf("is cut short: it has %d bases but %d qualities; is the download complete?", bases, count)
	}
	return fmt.Errorf("has %d bases but %d qualities; is the file damaged?", bases, count)
}

// endsRecord reports whether a FASTQ header or the end of the file comes next.
func (l lineReader) endsRecord() (bool, error) {
	for {
		line, err := l.next()
		line = bytes.TrimPrefix(line, []byte(infile.ByteOrderMark))
		switch {
		case errors.Is(err, io.EOF) || startsWith(line, '@'):
			return true, nil
		case err != nil || len(line) > 0:
			return false, err
		}
	}
}

// lettersBeforeRecord counts the letters before the first line that begins a FASTQ
// record, or returns -1 if none up to the given one does.
func (l lineReader) lettersBeforeRecord(lastLine int64) (int, error) {
	for count := 0; l.count < lastLine; {
		line, _ := l.next() // it has been read before
		if startsWith(line, '@') {
			if is, err := l.hasBasesAndPlus(); is || err != nil {
				return count, err
			}
		}
		count += len(line)
	}
	return -1, nil
}

// hasBasesAndPlus reports whether the next lines are nucleotides, and then a '+'.
func (l lineReader) hasBasesAndPlus() (bool, error) {
	for {
		line, err := l.next()
		switch {
		case startsWith(line, '+'):
			return true, nil
		case errors.Is(err, io.EOF) || slices.ContainsFunc(line, func(b byte) bool { return letters[b] == 0 && b != '.' }):
			return false, nil
		case err != nil:
			return false, err
		}
	}
}

// unwrap joins, in place, the lines at the start of text that hold length bytes.
func unwrap(text []byte, length int, skipComments bool) []byte {
	joined := text[:0:length]
	lines := lineReader{text: text, final: true}
	for len(joined) < length {
		if line, _ := lines.next(); !skipComments || !startsWith(line, ';') {
			joined = append(joined, line...)
		}
	}
	return joined
}

func startsWith(line []byte, b byte) bool { return len(line) > 0 && line[0] == b }
