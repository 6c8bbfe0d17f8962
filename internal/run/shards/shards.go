// Package shards reads the BAM files of a sample that was mapped in parts, as if one
// run had written them. This file checks that they belong together, reader.go
// reads their records, and check.go checks each.
package shards

import (
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/infile"
)

// Headers is what the shards' headers say, apart from @HD.
type Headers struct {
	Contigs []string   // the @SQ lines, which are the same in all
	Others  [][]string // by shard
}

// ReadHeaders opens each shard, and makes sure that all can be joined.
func ReadHeaders(paths []string) (h Headers, err error) {
	if err := checkFiles(paths); err != nil {
		return h, err
	}
	for i, path := range paths {
		file, text, err := open(path)
		if err != nil {
			return h, err
		}
		_ = file.Close() // it was only read
		var contigs, others []string
		for line := range strings.Lines(text) {
			switch line = strings.TrimSuffix(line, "\n"); {
			case strings.HasPrefix(line, "@SQ\t"):
				contigs = append(contigs, line)
			case !strings.HasPrefix(line, "@HD\t"):
				others = append(others, line)
			case strings.Contains(line, "\tSO:coordinate"):
				return h, fmt.Errorf("%s: is sorted by position, which parts the mates; map the shards without --sort", path)
			}
		}
		if i > 0 && !slices.Equal(contigs, h.Contigs) {
			return h, fmt.Errorf("%s: has other @SQ lines than %s; map all shards to one reference, with the same --circular and -H", path, paths[0])
		}
		h.Contigs, h.Others = contigs, append(h.Others, others)
	}
	return h, nil
}

func checkFiles(paths []string) error {
	var seen []fs.FileInfo
	for _, path := range paths {
		if err := infile.Check(path); err != nil {
			return err
		}
		info, err := os.Stat(path)
		if err != nil || !info.Mode().IsRegular() {
			return fmt.Errorf("%s: a shard is opened twice, so it must be a file and not a pipe", path)
		}
		if slices.ContainsFunc(seen, func(other fs.FileInfo) bool { return os.SameFile(info, other) }) {
			return fmt.Errorf("%s: is given twice; its reads would count twice", path)
		}
		seen = append(seen, info)
	}
	return nil
}

// open returns a shard at its first record, and the text of its header.
func open(path string) (file *infile.File, header string, err error) {
	if file, err = infile.Open(path); err != nil {
		return nil, "", err
	}
	if !file.IsBAM() {
		err = fmt.Errorf("%s: is not BAM; map each shard to a file whose name ends in .bam", path)
	} else if header, err = bam.ReadHeader(file); err != nil {
		err = fmt.Errorf("%s: the BAM header cannot be read (%w); map this shard again", path, err)
	}
	if err != nil {
		_ = file.Close() // it was only read
		return nil, "", err
	}
	return file, header, nil
}
