package run

import (
	"bytes"
	"fmt"

	"github.com/strmap/strmap/internal/finish"
	"github.com/strmap/strmap/internal/format/bam"
)

// warnOfSharedLibrary names the first two samples whose reads can be duplicates of each
// other. As in Picard, only LB keeps reads apart, and read groups without it are one library.
func (j *job) warnOfSharedLibrary(header finish.Header) {
	sampleOf := map[string]string{} // by library
	for line := range bytes.Lines(header) {
		if !bytes.HasPrefix(line, []byte("@RG\t")) {
			continue
		}
		group := string(bytes.TrimSuffix(line, []byte("\n")))
		library, sample := bam.HeaderField(group, "LB"), bam.HeaderField(group, "SM")
		switch other := sampleOf[library]; {
		case other == "":
			sampleOf[library] = sample
		case sample != "" && sample != other:
			j.Reporter.Warn(fmt.Sprintf("samples %q and %q do not differ in LB, so the reads of one can be marked as duplicates of the other's; "+
				"give each a library of its own, or a run of its own", other, sample))
			return
		}
	}
}
