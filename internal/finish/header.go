package finish

import (
	"bytes"
	"iter"
	"slices"
	"strconv"

	"github.com/strmap/strmap/internal/finish/duplicates"
)

// Header is the text of a valid SAM header, which starts with @HD. It is read where
// it lies, since it may list millions of contigs.
type Header []byte

// Sorted returns the header for records in coordinate order. h must not be used again.
func (h Header) Sorted() Header {
	end := bytes.IndexByte(h, '\n')
	var line []byte
	for field := range bytes.SplitSeq(h[:end], []byte{'\t'}) {
		if key := string(field[:2]); key != "SO" && key != "GO" && key != "SS" {
			line = append(append(line, field...), '\t')
		}
	}
	return slices.Replace(h, 0, end, append(line, "SO:coordinate"...)...)
}

// Contigs yields the name and length of each contig.
func (h Header) Contigs() iter.Seq2[[]byte, int] {
	return func(yield func([]byte, int) bool) {
		for line := range bytes.Lines(h) {
			if bytes.HasPrefix(line, []byte("@SQ\t")) {
				length, _ := strconv.Atoi(string(field(line, "\tLN:"))) // the header is valid
				if !yield(field(line, "\tSN:"), length) {
					return
				}
			}
		}
	}
}

// CountContigs returns the number of contigs, and the length of the longest.
func (h Header) CountContigs() (n, longest int) {
	for _, length := range h.Contigs() {
		n, longest = n+1, max(longest, length)
	}
	return n, longest
}

func (h Header) readGroups() (groups []duplicates.ReadGroup) {
	for line := range bytes.Lines(h) {
		if bytes.HasPrefix(line, []byte("@RG\t")) {
			groups = append(groups, duplicates.ReadGroup{ID: string(field(line, "\tID:")), Library: string(field(line, "\tLB:"))})
		}
	}
	return groups
}

// circles returns the lengths of the circular contigs, by number.
func (h Header) circles() map[int]int {
	circles, number := map[int]int{}, 0
	for line := range bytes.Lines(h) {
		if bytes.HasPrefix(line, []byte("@SQ\t")) {
			if string(field(line, "\tTP:")) == "circular" {
				circles[number], _ = strconv.Atoi(string(field(line, "\tLN:"))) // the header is valid
			}
			number++
		}
	}
	return circles
}

// field returns the value after a tab and a key, or nothing.
func field(line []byte, key string) []byte {
	_, value, _ := bytes.Cut(line[:len(line)-1], []byte(key))
	value, _, _ = bytes.Cut(value, []byte{'\t'})
	return value
}
