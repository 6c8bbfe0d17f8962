package lanesheet

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// column is what a column holds. One that is a field of @RG has the field's key.
type column string

const (
	idColumn       column = "ID"
	sampleColumn   column = "SM"
	libraryColumn  column = "LB"
	platformColumn column = "PL"
	laneColumn     column = "lane"
	readsColumn    column = "reads"
	matesColumn    column = "mates"
)

// otherFields are the further fields of @RG that a column such as RGPU can give.
var otherFields = []column{platformColumn, "PU", "PM", "BC", "CN", "DS", "DT", "PI"}

// spellings has the names of the columns, as plainName gives them.
var spellings = func() map[string]column {
	names := map[string]column{
		"rgid": idColumn,
		"rgsm": sampleColumn, "sample": sampleColumn,
		"rglb": libraryColumn, "library": libraryColumn,
		"platform":  platformColumn,
		"lane":      laneColumn,
		"read1file": readsColumn, "fastq1": readsColumn, "reads": readsColumn,
		"read2file": matesColumn, "fastq2": matesColumn, "mates": matesColumn,
	}
	for _, key := range otherFields {
		names[plainName("RG"+string(key))] = key
	}
	return names
}()

// plainName keeps only the letters and digits of a column's name, in lower case.
func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// header is the row that names the columns.
type header struct {
	names   []string
	plain   []string // the names, as plainName gives them
	columns []column // empty for those that are ignored
}

// asHeader takes cells for a header if they name the sample and the reads.
func asHeader(cells []string) (h *header, ok bool) {
	h = &header{names: cells}
	for _, name := range cells {
		h.plain, h.columns = append(h.plain, plainName(name)), append(h.columns, spellings[plainName(name)])
	}
	return h, slices.Contains(h.columns, sampleColumn) && slices.Contains(h.columns, readsColumn)
}

func (h *header) check() error {
	for i, c := range h.columns {
		if first := slices.Index(h.columns, c); c != "" && first < i {
			return fmt.Errorf("the columns %q and %q mean the same; remove or rename one", h.names[first], h.names[i])
		}
	}
	return nil
}

// hasIlluminasColumns reports whether the sheet is a fastq_list.csv.
func (h *header) hasIlluminasColumns() bool {
	return slices.Contains(h.columns, idColumn) && slices.Contains(h.plain, "read1file")
}

// name returns what the sheet calls one of its columns.
func (h *header) name(c column) string { return h.names[slices.Index(h.columns, c)] }
