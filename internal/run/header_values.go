package run

import (
	"fmt"
	"strings"

	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/run/report"
)

// mendValues spells the values of header lines as SAM does. A field whose meaning is
// not sure moves to a comment, so that the run goes on, and other programs can open its file.
func mendValues(lines []string, reporter report.Reporter) (mended []string) {
	for _, line := range lines {
		kind, _, _ := strings.Cut(line, "\t")
		if kind != "@RG" && kind != "@HD" {
			mended = append(mended, line)
			continue
		}
		owner := "@HD"
		if kind == "@RG" {
			owner = "read group " + bam.HeaderField(line, "ID")
		}
		var fields, comments []string
		for field := range strings.SplitSeq(line, "\t") {
			key, value, _ := strings.Cut(field, ":")
			switch right, err := bam.MendHeaderValue(kind, key, value); {
			case err != nil:
				reporter.Warn(fmt.Sprintf("%s: %s is moved to a comment, since it %v", owner, field, err))
				comments = append(comments, "@CO\t"+owner+" was given "+field)
			case right != value:
				reporter.Note(fmt.Sprintf("%s: %s is written as %s", owner, field, right))
				fields = append(fields, key+":"+right)
			default:
				fields = append(fields, field)
			}
		}
		mended = append(append(mended, strings.Join(fields, "\t")), comments...)
	}
	return mended
}
