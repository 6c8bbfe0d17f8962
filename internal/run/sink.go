package run

import (
	"context"
	"io"

	"github.com/strmap/strmap/internal/format/output"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/seqio"
)

// recordSink takes a run's records. Each thread hands them to an intake of its own, in no
// order between threads. Whatever bytes the intakes return come back to Write in
// input order; a sink that keeps the records itself, to sort them say, returns none.
type recordSink interface {
	// Start comes before any record.
	Start() error
	// NewIntake is called once for each thread.
	NewIntake() sinkIntake
	io.Writer
	// Finish comes after the last record, and only if all went well. Long work here
	// shows its progress through the reporter's stages.
	Finish(ctx context.Context, reporter report.Reporter) error
}

// sinkIntake takes one thread's records for a sink, a chunk of reads at a time.
type sinkIntake interface {
	// Begin starts a chunk.
	Begin(at position)
	// Add takes the chunk's next records, which are valid until it returns, and may
	// append to dst. In map, no call divides the records of a template, unless encodesEachAlone.
	Add(dst []byte, records []seqio.Record) ([]byte, error)
	// End ends the chunk, and appends what was held back.
	End(dst []byte) ([]byte, error)
}

// orderedSink writes records in input order. The threads encode and compress them.
type orderedSink struct {
	io.Writer
	layout output.Layout
}

func (s *orderedSink) Start() error          { return writeSome(s, s.layout.Head()) }
func (s *orderedSink) NewIntake() sinkIntake { return orderedIntake{s.layout.NewEncoder()} }

func (s *orderedSink) Finish(context.Context, report.Reporter) error {
	return writeSome(s, s.layout.Tail())
}

// writeSome writes data unless there is none.
func writeSome(w io.Writer, data []byte) error {
	if len(data) == 0 {
		return nil
	}
	_, err := w.Write(data)
	return err
}

type orderedIntake struct{ encoder *output.Encoder }

func (in orderedIntake) Begin(at position) {
	in.encoder.SetSource(at.source.group.ID, at.source.comments)
}

func (in orderedIntake) Add(dst []byte, records []seqio.Record) ([]byte, error) {
	return in.encoder.Append(dst, records), nil
}

func (in orderedIntake) End(dst []byte) ([]byte, error) { return in.encoder.Flush(dst), nil }

// paths returns the files that the sinks write, with that of the records first.
// An index is not among them, since its name depends on the reference.
func (o Output) paths() []string {
	paths := append([]string{o.Path}, o.UnmappedPaths...)
	if o.Finishing.MetricsPath != "" {
		paths = append(paths, o.Finishing.MetricsPath)
	}
	return append(paths, o.Watching.paths()...)
}

// sinks returns a sink for each file that takes records.
func (j *job) sinks(ctx context.Context, header *seqio.Header, contigs []seqio.Contig) ([]recordSink, error) {
	unmapped, err := j.unmappedSinks()
	if err != nil {
		return nil, err
	}
	o := j.Output
	records := output.Layout{
		Format: o.Format, Level: o.Level, Contigs: contigs,
		Records: seqio.Encoder{Header: header, Descriptions: o.Descriptions},
	}
	if o.NoUnmapped {
		records.Selection = output.OnlyMapped
	}
	j.outdateIndexes()
	sinks := []recordSink{&orderedSink{j.files.File(o.Path), records}}
	if o.Finishing.isWanted() {
		if sinks[0], err = j.newFinishedSink(ctx, records); err != nil {
			return nil, err
		}
	} else if o.Format == output.CRAM {
		sinks[0] = &cramSink{file: j.startCRAM(ctx, header.AppendSAM(nil)), layout: records}
	}
	if j.watched.isWanted() && j.finished == nil {
		sinks[0] = watchedSink{sinks[0], &j.watched, records}
	}
	return append(sinks, unmapped...), nil
}
