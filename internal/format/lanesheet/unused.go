package lanesheet

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var (
	readsSuffix = regexp.MustCompile(`(?i)[^.\s]\.(fastq|fq|u?bam|cram|sam|sra|ora)(\.(gz|bgz|bz2|xz|zst|ora))?$`)

	// notReadsColumn names files that go with a sample, but are not its input.
	notReadsColumn = regexp.MustCompile(`^(out|result|ref|genome)|(output|out)$`)
)

// unusedFile is a file of reads that a sheet names, but not as a lane's.
type unusedFile struct {
	line  int
	path  string
	where string // on its line
	row   *row   // nil if the line is no row
}

// skippedLine is a line that is no row: a title, a comment or a header.
type skippedLine struct {
	line  int
	text  []string // its cells, or all of it where the separator is unknown
	where string
}

func (t *table) unusedFiles() (unused []unusedFile) {
	listed, names, extensions := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for _, r := range t.rows {
		for _, path := range r.writtenPaths() {
			listed[path], names[filepath.Base(path)], extensions[filepath.Ext(path)] = true, true, true
		}
	}
	add := func(text string, file unusedFile) {
		for _, file.path = range t.readFilesIn(text, extensions) {
			// A note may mention a lane's file without its folder.
			if mention := names[file.path] && !t.exists(file.path); !listed[file.path] && !mention {
				unused = append(unused, file)
			}
		}
	}
	for _, skipped := range t.skipped {
		for _, text := range skipped.text {
			add(text, unusedFile{line: skipped.line, where: skipped.where})
		}
	}
	for _, r := range t.rows {
		for i, c := range r.header.columns {
			if c == "" && !notReadsColumn.MatchString(r.header.plain[i]) {
				where := fmt.Sprintf("under the heading %q; call the columns of reads fastq_1 and fastq_2, with a row for each lane", r.header.names[i])
				add(r.cell(i), unusedFile{line: r.line, where: where, row: r})
			}
		}
	}
	return unused
}

func (t *table) exists(path string) bool {
	return slices.ContainsFunc(candidates(path, t.folder), isFile)
}

// readFilesIn returns the parts of a text that are named like a file of reads, or
// that exist and have the extension of a lane's file.
func (t *table) readFilesIn(text string, extensions map[string]bool) (paths []string) {
	isReads := func(path string) bool { return readsSuffix.MatchString(path) || extensions[filepath.Ext(path)] }
	exists := func(path string) bool { return isReads(path) && t.exists(path) }
	if exists(text) {
		return []string{text}
	}
	for _, cell := range strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("\t\n,;|\"", r) }) {
		if cell = strings.TrimFunc(strings.TrimLeft(cell, "#"), isBlank); exists(cell) {
			paths = append(paths, cell)
			continue
		}
		for _, word := range strings.Fields(cell) {
			if readsSuffix.MatchString(word) || filepath.Ext(word) != "" && exists(word) {
				paths = append(paths, word)
			}
		}
	}
	return paths
}

// warnOfUnused names the unused files, but for those on the rows of other samples.
func (t *table) warnOfUnused(unused []unusedFile, samples []rows) {
	chosen := map[string]bool{}
	for _, sample := range samples {
		chosen[sample.name()] = true
	}
	for _, file := range unused {
		if file.row == nil || chosen[file.row.cells[sampleColumn]] {
			t.warnf("line %d: %q is not mapped, since it is %s", file.line, file.path, file.where)
		}
	}
}

// allPaths returns wherever a file of reads that the sheet names may lie.
func (t *table) allPaths(unused []unusedFile) (paths []string) {
	for _, r := range t.rows {
		for _, path := range r.writtenPaths() {
			paths = append(paths, candidates(path, t.folder)...)
		}
	}
	for _, file := range unused {
		paths = append(paths, candidates(file.path, t.folder)...)
	}
	return paths
}
