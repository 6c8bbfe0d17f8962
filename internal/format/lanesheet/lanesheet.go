// Package lanesheet reads a list of FASTQ files, with a row for each lane of a
// sample: Illumina's fastq_list.csv, or a sample sheet as pipelines take it.
//
// table.go finds the rows in whatever form a spreadsheet saved them, samples.go
// sorts them into samples, files.go finds the files that they name, and groups.go
// gives each its read group, with bam.go. unused.go watches for files that no lane takes.
package lanesheet

import (
	"fmt"
	"path/filepath"

	"github.com/strmap/strmap/internal/format/infile"
)

// Lane is one row of a sheet.
type Lane struct {
	Sample    string
	Paths     []string // one file, or two of mates
	ReadGroup string   // an @RG line
}

// Sheet is the lanes that were asked for.
type Sheet struct {
	Lanes    []Lane
	Warnings []string

	// Files has the sheet itself, and each path at which a file of reads that it names
	// may lie, whichever sample that belongs to. They need not exist.
	Files []string
}

// Read returns the lanes of a sample, whose name may be empty if the sheet has
// only one. Their files exist, and none is listed twice.
func Read(path, sample string) (*Sheet, error) {
	return read(path, func(all []rows) ([]rows, error) {
		one, err := choose(all, sample)
		return []rows{one}, err
	})
}

// ReadAll returns what Read would for each sample in turn.
func ReadAll(path string) (*Sheet, error) {
	return read(path, func(all []rows) ([]rows, error) { return all, nil })
}

// A choice picks samples from all that a table has.
type choice func(all []rows) ([]rows, error)

func read(path string, pick choice) (*Sheet, error) {
	file, err := infile.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	text, err := readText(file)
	if err != nil {
		return nil, err
	}
	sheet, err := parse(text, filepath.Dir(path), pick)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name(), err)
	}
	for i, warning := range sheet.Warnings {
		sheet.Warnings[i] = file.Name() + ": " + warning
	}
	sheet.Files = append(sheet.Files, path)
	return sheet, nil
}

func parse(text []byte, folder string, pick choice) (*Sheet, error) {
	t, err := parseTable(text, folder)
	if err != nil {
		return nil, err
	}
	all, err := t.samples()
	if err != nil {
		return nil, err
	}
	samples, err := pick(all)
	if err != nil {
		return nil, err
	}
	t.warnOfLikeNames(all, samples)
	unused := t.unusedFiles()
	t.warnOfUnused(unused, samples)
	sheet := &Sheet{Files: t.allPaths(unused)}
	for _, sample := range samples {
		lanes, err := t.lanes(sample)
		if err != nil {
			return nil, err
		}
		sheet.Lanes = append(sheet.Lanes, lanes...)
	}
	sheet.Warnings = t.warnings
	return sheet, nil
}

func (t *table) lanes(sample rows) (lanes []Lane, err error) {
	t.warnOfMixed(sample)
	if err := findFiles(sample, t.folder); err != nil {
		return nil, err
	}
	groups, err := t.readGroups(sample)
	if err != nil {
		return nil, err
	}
	for i, r := range sample {
		lanes = append(lanes, Lane{Sample: sample.name(), Paths: r.paths, ReadGroup: groups[i]})
	}
	return lanes, nil
}
