// Package bed reads the intervals of a BED file, as programs write it and as people save it.
package bed

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/strmap/strmap/internal/format/infile"
)

// Interval is the first three columns of a row. Start counts from 0, and End is not included.
type Interval struct {
	Contig     string
	Start, End int
	Line       int
}

// File is the rows of a BED file, in their order.
type File struct {
	Name      string
	Intervals []Interval
	Warnings  []string
}

// Read reads a file, which may be compressed. It must have an interval.
func Read(path string) (*File, error) {
	in, err := infile.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = in.Close() }() // it is only read
	f, lines := &File{Name: in.Name()}, bufio.NewScanner(in)
	lines.Buffer(nil, infile.MaxLineLen)
	var number, title int
	var titleFault error
	for lines.Scan() {
		if number++; number == 1 {
			if err := checkKind(in, lines.Bytes()); err != nil {
				return nil, err
			}
		}
		line := strings.TrimFunc(lines.Text(), isPadding)
		if isRemark(line) {
			continue
		}
		interval, err := parse(line)
		switch {
		case err == nil:
			if n := len(f.Intervals); n > 0 && f.Intervals[n-1].Contig == interval.Contig {
				interval.Contig = f.Intervals[n-1].Contig
			} else {
				interval.Contig = strings.Clone(interval.Contig) // to let go of the line
			}
			interval.Line = number
			f.Intervals = append(f.Intervals, interval)
			continue
		case columnNames.MatchString(line):
			continue
		}
		err = fmt.Errorf("%s: line %d: %w: %s", f.Name, number, err, infile.Quote([]byte(line)))
		if len(f.Intervals) > 0 || looksLikeRow.MatchString(line) {
			return nil, cmp.Or(lines.Err(), err) // the line may be cut by a fault in reading
		}
		if title == 0 {
			title, titleFault = number, err
		}
	}
	switch err := lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return nil, fmt.Errorf("%s: line %d is too long for BED; check the path", f.Name, number+1)
	case err != nil:
		return nil, err
	case len(f.Intervals) == 0 && title > 0:
		return nil, titleFault
	case len(f.Intervals) == 0:
		return nil, fmt.Errorf("%s: has no intervals; each line needs a contig, a start and an end", f.Name)
	case title > 0:
		f.Warnings = append(f.Warnings, fmt.Sprintf("%s: the text from line %d up to the first interval, on line %d, is taken for a title",
			f.Name, title, f.Intervals[0].Line))
	}
	return f, nil
}

// checkKind refuses what is given in place of BED by mistake.
func checkKind(in *infile.File, firstLine []byte) error {
	switch {
	case bytes.HasPrefix(firstLine, []byte("@HD\t")), bytes.HasPrefix(firstLine, []byte("@SQ\t")):
		return fmt.Errorf("%s: seems to be Picard's interval list, which counts from 1; convert it with IntervalListToBed", in.Name())
	case in.IsBAM(), bytes.HasPrefix(firstLine, []byte(">")), bytes.HasPrefix(firstLine, []byte("@")):
		return fmt.Errorf("%s: seems to hold sequences, and not BED; check the path", in.Name())
	case bytes.HasPrefix(firstLine, []byte("PK\x03\x04")), bytes.HasPrefix(firstLine, []byte("\xd0\xcf\x11\xe0")):
		return fmt.Errorf("%s: seems to be a spreadsheet's own file or a zip archive; save the intervals as text", in.Name())
	}
	return in.Foreign()
}

// isPadding also takes a byte-order mark, which joined files have inside, and DOS's end of file.
func isPadding(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\x1a' }

var (
	remark = regexp.MustCompile(`(?i)^("?(#|(track|browser)(\s+[a-z]|$))|sep=.$|[\s,;"]*$)`)
	// columnNames may come again where files were joined.
	columnNames = regexp.MustCompile(`(?i)^\D*start\D*(end|stop)`)
	// looksLikeRow tells a faulty first row from a title: its second word starts like a
	// number, or a later column is one.
	looksLikeRow = regexp.MustCompile(`^[^\s,;:]+[\s,;:]+["'+-]*\d|[\t,;]"?\d+"?([\t,;]|$)`)
	// thousands is a number as a spreadsheet shows it.
	thousands = regexp.MustCompile(`^[1-9]\d{0,2}([,' \x{a0}\x{202f}]\d{3})+$`)
	// exact is a whole number as R writes 100000 and 1500000, or pandas any. One with more
	// digits before its exponent may have been rounded by a spreadsheet.
	exact = regexp.MustCompile(`^(\d(\.\d*[1-9])?e\+\d\d|\d+\.00?)$`)
)

func isRemark(line string) bool {
	return line == "" || strings.ContainsRune("#\"tTbBsS,;", rune(line[0])) && remark.MatchString(line)
}

// parse tries each way to separate columns, since a contig's name may hold a comma or a semicolon.
func parse(line string) (interval Interval, err error) {
	for _, separator := range "\t ;," {
		columns := split(line, separator)
		if len(columns) < 3 {
			continue
		}
		interval, fault := parseColumns(columns)
		if fault == nil {
			return interval, nil
		}
		// Spaces do not mend a row with tabs: they would skip an empty column.
		if err = cmp.Or(err, fault); separator == '\t' && slices.Contains(columns[:3], "") {
			break
		}
	}
	return Interval{}, cmp.Or(err, errors.New("BED needs a contig, a start and an end, with tabs or spaces between them"))
}

// split returns a line's columns, without their quotes and spaces.
func split(line string, separator rune) (columns []string) {
	switch separator {
	case ' ':
		columns = strings.Fields(line)
	case '\t':
		columns = strings.SplitN(line, "\t", 4)
	default:
		reader := csv.NewReader(strings.NewReader(line))
		reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = separator, true, true
		columns, _ = reader.Read() // a faulty line has no columns
	}
	for i, column := range columns {
		columns[i] = strings.TrimSpace(strings.Trim(strings.TrimSpace(column), `"`))
	}
	return columns
}

func parseColumns(columns []string) (interval Interval, err error) {
	if interval.Contig = columns[0]; interval.Contig == "" {
		return interval, errors.New("the contig has no name")
	}
	if interval.Start, err = position("start", columns[1]); err != nil {
		return interval, err
	}
	if interval.End, err = position("end", columns[2]); err == nil && interval.End < interval.Start {
		err = errors.New("the end comes before the start; swap them")
	}
	return interval, err
}

func position(what, text string) (int, error) {
	n, err := strconv.ParseUint(text, 10, 31)
	switch {
	case err == nil:
		return int(n), nil
	case thousands.MatchString(text):
		return position(what, strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsDigit(r) }), ""))
	case exact.MatchString(text):
		if f, err := strconv.ParseFloat(text, 64); err == nil && f == math.Trunc(f) && f <= math.MaxInt32 {
			return int(f), nil
		}
	}
	return 0, fmt.Errorf("the %s must be a whole number from 0 to 2147483647, with all its digits", what)
}
