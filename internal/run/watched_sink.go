package run

import (
	"github.com/strmap/strmap/internal/finish"
	"github.com/strmap/strmap/internal/format/output"
	"github.com/strmap/strmap/seqio"
)

// watchedSink shows the records of a sink that writes them as they come, and so with their final flags.
type watchedSink struct {
	recordSink
	watched *watched
	layout  output.Layout
}

func (s watchedSink) NewIntake() sinkIntake {
	return &watchedIntake{sinkIntake: s.recordSink.NewIntake(), show: s.watched.newShow(), layout: s.layout}
}

type watchedIntake struct {
	sinkIntake
	show     finish.Show
	layout   output.Layout
	template int64
	encoded  []byte
}

func (in *watchedIntake) Begin(at position) {
	in.template = at.inRun
	in.sinkIntake.Begin(at)
}

func (in *watchedIntake) Add(dst []byte, records []seqio.Record) ([]byte, error) {
	for i := range records {
		record := &records[i]
		if record.Flags&(seqio.SecondMate|seqio.Secondary|seqio.Supplementary) == 0 {
			in.template++
		}
		if in.layout.Selection.Takes(record.Flags) {
			in.encoded = in.layout.Records.AppendBAM(in.encoded[:0], record)
			if err := in.show(in.encoded, in.template); err != nil {
				return dst, err
			}
		}
	}
	return in.sinkIntake.Add(dst, records)
}
