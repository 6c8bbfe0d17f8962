package run

import (
	"fmt"
	"strings"

	"github.com/strmap/strmap/internal/format/output"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/seqio"
)

const adviceOnSingles = "give --unmapped a third time for single reads, or only once for all reads"

// unmappedSinks returns a sink for each file of unmapped reads. One file takes all.
// Of several, the first two take the mates, and stay in step; a third takes single reads.
func (j *job) unmappedSinks() (sinks []recordSink, err error) {
	paths := j.Output.UnmappedPaths
	for i, path := range paths {
		layout := output.Layout{Format: output.FASTQ, Level: j.Output.Level, Selection: output.OnlyUnmapped}
		if len(paths) > 1 {
			layout.Selection = []output.Selection{output.UnmappedFirst, output.UnmappedSecond, output.UnmappedSingle}[i]
		}
		if strings.HasSuffix(path, ".gz") {
			layout.Format = output.GzippedFASTQ
		}
		sinks = append(sinks, &orderedSink{j.files.File(path), layout})
	}
	if len(paths) != 2 {
		return sinks, nil
	}
	for _, source := range j.sources {
		if !source.mayPair {
			return nil, report.Usagef("two --unmapped files take the mates of pairs, but %s has single reads; %s", source.name(), adviceOnSingles)
		}
	}
	sinks[0] = matesOnlySink{sinks[0]}
	return sinks, nil
}

// matesOnlySink stops the run at an unmapped single read, for which there is no file.
type matesOnlySink struct{ recordSink }

func (s matesOnlySink) NewIntake() sinkIntake { return matesOnlyIntake{s.recordSink.NewIntake()} }

type matesOnlyIntake struct{ sinkIntake }

func (in matesOnlyIntake) Add(dst []byte, records []seqio.Record) ([]byte, error) {
	for i := range records {
		if output.UnmappedSingle.Takes(records[i].Flags) {
			return nil, fmt.Errorf("the unmapped read %s has no mate, and would put the two files of mates out of step; %s",
				records[i].Read.Name, adviceOnSingles)
		}
	}
	return in.sinkIntake.Add(dst, records)
}
