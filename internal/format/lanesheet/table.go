package lanesheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"github.com/strmap/strmap/internal/format/infile"
)

const (
	// maxBytes is far above any sheet, so that a wrong file is not read whole.
	maxBytes = 16 << 20

	// maxTitleLines is how far down the header is sought.
	maxTitleLines = 200

	// separators are tried on the header in this order.
	separators = "\t,;| "
)

var (
	errNoHeader = errors.New("no row names the columns; a list of lanes needs RGSM and Read1File, or sample and fastq_1")

	// lineEnd takes the spaces before it too, which may follow a closing quote.
	lineEnd = regexp.MustCompile(` *(\r\n|\r|\n|$)`)
)

// row is a line of the sheet that lists files.
type row struct {
	line          int
	header        *header
	raw           []string          // all its cells
	cells         map[column]string // those of the known columns, as UTF-8
	writtenSample string            // before a patient's name is added
	paths         []string          // of its files, once they are found
}

// cell returns the cell in a column of the header. A row may end early.
func (r *row) cell(i int) string {
	if i < 0 || i >= len(r.raw) {
		return ""
	}
	return r.raw[i]
}

// under returns the cell in the column that has a plain name, if there is one.
func (r *row) under(name string) string { return r.cell(slices.Index(r.header.plain, name)) }

func (r *row) writtenPaths() []string {
	if mates := r.cells[matesColumn]; mates != "" {
		return []string{r.cells[readsColumn], mates}
	}
	return []string{r.cells[readsColumn]}
}

// table is all the rows of a sheet.
type table struct {
	folder   string  // the sheet's
	header   *header // the latest: sheets that were joined have several
	rows     rows
	skipped  []skippedLine
	warnings []string
	guessed  bool // some text was not UTF-8
}

func (t *table) warnf(format string, args ...any) {
	t.warnings = append(t.warnings, fmt.Sprintf(format, args...))
}

// readText returns the sheet's text, with LF at the end of each line.
func readText(file *infile.File) ([]byte, error) {
	text, err := io.ReadAll(io.LimitReader(file, maxBytes+1))
	if err != nil {
		return nil, err
	}
	switch {
	case len(text) > maxBytes:
		return nil, fmt.Errorf("%s: is too large to be a list of lanes; is it a file of reads?", file.Name())
	case bytes.HasPrefix(text, []byte("PK\x03\x04")), bytes.HasPrefix(text, []byte("\xd0\xcf\x11\xe0")):
		return nil, fmt.Errorf("%s: seems to be a spreadsheet's own file; save it as CSV", file.Name())
	case len(text) > 1 && text[0] == 0: // UTF-16 without a byte-order mark
		text, err = utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM).NewDecoder().Bytes(text)
	case len(text) > 1 && text[1] == 0:
		text, err = utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM).NewDecoder().Bytes(text)
	}
	if err != nil || bytes.IndexByte(text, 0) >= 0 {
		return nil, fmt.Errorf("%s: is not text in UTF-8 or UTF-16; save it as CSV in UTF-8", file.Name())
	}
	return lineEnd.ReplaceAll(bytes.TrimRight(text, "\x1a"), []byte("\n")), nil
}

func parseTable(text []byte, folder string) (*table, error) {
	t := &table{folder: folder}
	text, titleLines, separator := t.skipTitle(text)
	if text == nil {
		return nil, errNoHeader
	}
	reader := newReader(text, separator)
	for {
		start := reader.InputOffset()
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		line += titleLines
		if swallowsRows(text[start:reader.InputOffset()], separator) {
			return nil, fmt.Errorf("line %d: a quotation mark is not closed", line)
		}
		if err := t.add(line, cells); err != nil {
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
	}
	if len(t.rows) == 0 {
		return nil, errors.New("lists no files below its header")
	}
	return t, nil
}

// skipTitle returns the text from the header on, or nil if there is none.
func (t *table) skipTitle(text []byte) (rest []byte, skipped int, separator rune) {
	for ; skipped < maxTitleLines && len(text) > 0; skipped++ {
		line, next, _ := bytes.Cut(text, []byte("\n"))
		for _, separator := range separators {
			cells, _ := newReader(line, separator).Read()
			// A title or comment in plain words may hold "sample" and "reads" too.
			if h, ok := asHeader(cells); ok && (separator != ' ' || mostlyKnown(h)) {
				return text, skipped, separator
			}
		}
		t.skipped = append(t.skipped, skippedLine{skipped + 1, []string{string(line)}, "above the header"})
		text = next
	}
	return nil, 0, 0
}

func mostlyKnown(h *header) bool {
	known := slices.DeleteFunc(slices.Clone(h.columns), func(c column) bool { return c == "" })
	return 2*len(known) > len(h.columns)
}

func newReader(text []byte, separator rune) *csv.Reader {
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma, reader.FieldsPerRecord = separator, -1
	reader.LazyQuotes, reader.TrimLeadingSpace = true, separator != '\t'
	return reader
}

// swallowsRows reports whether a record runs over several lines only because of a stray quote.
func swallowsRows(record []byte, separator rune) bool {
	if !bytes.Contains(bytes.TrimSpace(record), []byte("\n")) {
		return false
	}
	strict := newReader(record, separator)
	strict.LazyQuotes = false
	_, err := strict.Read()
	return err != nil
}

// add takes one record, which may also be a header, a comment or empty.
func (t *table) add(line int, cells []string) error {
	for i, cell := range cells {
		cells[i] = strings.TrimFunc(cell, isBlank)
	}
	if h, ok := asHeader(cells); ok {
		t.header, t.skipped = h, append(t.skipped, skippedLine{line, cells, "in a row that names columns"})
		return h.check()
	}
	filled := func(cell string) bool { return cell != "" }
	switch width := len(t.header.columns); {
	case !slices.ContainsFunc(cells, filled):
		return nil
	case strings.HasPrefix(cells[0], "#"):
		t.skipped = append(t.skipped, skippedLine{line, cells, "in a row that starts with #"})
		return nil
	case len(cells) > width && slices.ContainsFunc(cells[width:], filled):
		return fmt.Errorf("has %d cells, but the header has %d; put a cell that holds the separator in double quotes", len(cells), width)
	}
	return t.addRow(line, cells)
}

func (t *table) addRow(line int, cells []string) error {
	r := &row{line: line, header: t.header, raw: cells, cells: map[column]string{}}
	if t.header.hasIlluminasColumns() && !slices.Contains(t.header.columns, platformColumn) {
		r.cells[platformColumn] = "ILLUMINA"
	}
	for i, c := range t.header.columns[:min(len(cells), len(t.header.columns))] {
		if c == "" {
			continue
		}
		if r.cells[c] = t.decode(line, cells[i]); strings.ContainsFunc(r.cells[c], unicode.IsControl) {
			return controlError(t.header.names[i], r.cells[c])
		}
		if c != readsColumn && c != matesColumn { // an accent has two spellings, which differ only to a file system
			r.cells[c] = norm.NFC.String(r.cells[c])
		}
	}
	for _, c := range []column{readsColumn, sampleColumn} {
		if r.cells[c] == "" {
			return fmt.Errorf("%s is empty; each row needs a sample and a file of reads", t.header.name(c))
		}
	}
	r.writtenSample, t.rows = r.cells[sampleColumn], append(t.rows, r)
	return nil
}

func controlError(column, cell string) error {
	return fmt.Errorf("%s is %q, which holds a tab, a line break or another control character", column, cell)
}

// decode reads a cell that is not UTF-8 as Excel's plain "CSV" holds it in the
// Americas and western Europe. That is a guess, so it warns.
func (t *table) decode(line int, cell string) string {
	if utf8.ValidString(cell) {
		return cell
	}
	cell, _ = charmap.Windows1252.NewDecoder().String(cell) // every byte has a letter
	cell = strings.TrimFunc(cell, isBlank)
	if !t.guessed && strings.ContainsFunc(cell, notASCII) {
		t.guessed = true
		t.warnf("line %d is not UTF-8, and is read as Windows-1252: %q; if that is wrong, save the sheet as UTF-8", line, cell)
	}
	return cell
}

// isBlank also counts what cannot be seen, as a zero-width space or a byte-order mark.
func isBlank(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }
