package lanesheet

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/fastx"
)

// takeFromBAM is for a row whose read group replaces those of a BAM file. It keeps what
// they agree on and the row leaves open: tools for long reads find the instrument and the
// basecaller's model there. A row with an RGID may share it with others, and stays as it is.
func (t *table) takeFromBAM(r *row) {
	groups := groupsOfBAM(r.paths[0])
	for _, key := range []column{sampleColumn, libraryColumn} {
		if values := valuesOf(groups, key); len(values) > 1 {
			t.warnf("line %d: %s has read groups with %s:%s and %s:%s, which become one; if they are two, part them with samtools split",
				r.line, r.paths[0], key, values[0], key, values[1])
		}
	}
	for _, key := range otherFields {
		if values := valuesOf(groups, key); len(values) == 1 && r.cells[key] == "" && r.cells[idColumn] == "" {
			if value, err := bam.MendHeaderValue("@RG", string(key), values[0]); err == nil {
				r.cells[key] = value
			}
		}
	}
}

// groupsOfBAM returns the @RG lines of a file that is named as BAM is.
func groupsOfBAM(path string) []string {
	if !strings.HasSuffix(strings.ToLower(filepath.Ext(path)), "bam") || !isFile(path) {
		return nil
	}
	reads, err := fastx.Open([]string{path}, fastx.Options{})
	if err != nil {
		return nil // mapping will say why
	}
	defer func() { _ = reads.Close() }() // it was only read
	return slices.DeleteFunc(slices.Clone(reads.HeaderLines()), func(line string) bool { return !strings.HasPrefix(line, "@RG\t") })
}

// valuesOf returns the different values that lines have for a key.
func valuesOf(lines []string, key column) (values []string) {
	for _, line := range lines {
		if value := bam.HeaderField(line, string(key)); value != "" && !slices.Contains(values, value) {
			values = append(values, value)
		}
	}
	return values
}
