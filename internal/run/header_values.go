package run

import (
	"fmt"
	"strings"

	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/run/report"
)

// mendReadGroups spells the values of @RG lines as SAM does. A field whose meaning is
// not sure moves to a comment, so that the run goes on, and other programs can open its file.
func mendReadGroups(lines []string, reporter report.Reporter) (mended []string) {
	for _, line := range lines {
		if !strings.HasPrefix(line, "@RG\t") {
			mended = append(mended, line)
			continue
		}
		id := bam.HeaderField(line, "ID")
		var fields, comments []string
		for field := range strings.SplitSeq(line, "\t") {
			key, value, _ := strings.Cut(field, ":")
			switch right, err := bam.MendGroupValue(key, value); {
			case err != nil:
				reporter.Warn(fmt.Sprintf("read group %s: %s is moved to a comment, since it %v", id, field, err))
				comments = append(comments, "@CO\tread group "+id+" was given "+field)
			case right != value:
				reporter.Note(fmt.Sprintf("read group %s: %s is written as %s", id, field, right))
				fields = append(fields, key+":"+right)
			default:
				fields = append(fields, field)
			}
		}
		mended = append(append(mended, strings.Join(fields, "\t")), comments...)
	}
	return mended
}
