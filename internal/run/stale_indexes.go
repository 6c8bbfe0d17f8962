package run

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/strmap/strmap/internal/format/output"
	"github.com/strmap/strmap/internal/run/outfile"
)

// outdateIndexes has the indexes removed that readers find by replacing the output's
// extension, as out.bai for out.bam or out.cram. One that is another file's stays.
func (j *job) outdateIndexes() {
	format := j.Output.Format
	if !j.files.MainIsFile() || !format.IsBAM() && format != output.GzippedSAM && format != output.CRAM {
		return
	}
	for _, name := range outfile.Names(j.Output.Path) {
		stem := strings.TrimSuffix(name, filepath.Ext(name))
		for _, kind := range []struct {
			index, owner string
			misleads     bool // samtools would take it for the output's
		}{
			{".bai", ".bam", format != output.CRAM},
			{".csi", ".bam", true},
			{".crai", ".cram", format == output.CRAM},
		} {
			index, owner := stem+kind.index, stem+kind.owner
			if !isAnotherFile(owner, name) {
				j.files.Outdate(index)
			} else if kind.misleads && isAnotherFile(index, name) {
				j.Reporter.Warn(fmt.Sprintf("readers may take %s, the index of %s, for that of %s; rename it to %s",
					index, owner, name, owner+kind.index))
			}
		}
	}
}

// isAnotherFile reports whether there is a file at path, and it is not the one at other.
func isAnotherFile(path, other string) bool {
	info, err := os.Stat(path)
	otherInfo, _ := os.Stat(other) // it need not exist yet
	return err == nil && !os.SameFile(info, otherInfo)
}
