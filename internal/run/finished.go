package run

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/strmap/strmap/internal/finish"
	"github.com/strmap/strmap/internal/finish/duplicates"
	"github.com/strmap/strmap/internal/format/bamindex"
	"github.com/strmap/strmap/internal/format/output"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/internal/run/stats"
	"github.com/strmap/strmap/internal/system/scratch"
	"github.com/strmap/strmap/seqio"
)

// Finishing says what is done to the records once all reads are mapped.
type Finishing struct {
	Sort           bool
	MarkDuplicates bool
	Duplicates     duplicates.Options
	MetricsPath    string // if set, takes the table of duplicates
	Memory         int64  // in bytes; 0 for what suits the machine
	TmpDir         string // empty for beside the output
}

func (f Finishing) isWanted() bool { return f.Sort || f.MarkDuplicates }

// chooseTmp settles the folder for temporary files, and tries it.
func (j *job) chooseTmp() error {
	f := &j.Output.Finishing
	if !f.isWanted() && !j.Output.Watching.WritesCalls() {
		return nil
	}
	if j.files.MainIsFile() {
		f.TmpDir = cmp.Or(f.TmpDir, filepath.Dir(j.Output.Path))
	}
	f.TmpDir = cmp.Or(f.TmpDir, os.TempDir())
	file, err := scratch.Create(f.TmpDir)
	if err == nil {
		file.Close()
	}
	return err
}

// finishedSink keeps all records, and writes them once they are marked and sorted.
type finishedSink struct {
	ctx      context.Context // the run's, which also stops an intake that is spilling
	job      *job
	layout   output.Layout
	finisher *finish.Finisher
	format   finish.Format
	metrics  *duplicates.Metrics
}

func (j *job) newFinishedSink(ctx context.Context, layout output.Layout) (recordSink, error) {
	f := j.Output.Finishing
	o := finish.Options{Sort: f.Sort, Dir: f.TmpDir, Threads: j.Threads}
	header := finish.Header(layout.Records.Header.AppendSAM(nil))
	if f.Sort {
		header = header.Sorted()
	}
	if f.MarkDuplicates {
		o.Duplicates = &f.Duplicates
		j.warnOfSharedLibrary(header)
	}
	format, err := j.finishedFormat(ctx, header)
	if err != nil {
		return nil, err
	}
	if o.Memory, err = j.finishingMemory(); err != nil {
		return nil, err
	}
	finisher, err := finish.New(header, o)
	if err != nil {
		return nil, err
	}
	j.finished = &finishedSink{ctx: ctx, job: j, layout: layout, finisher: finisher, format: format}
	return j.finished, nil
}

// finishedFormat returns the writer of the output, and starts its index if it has one.
func (j *job) finishedFormat(ctx context.Context, header finish.Header) (finish.Format, error) {
	o := j.Output
	if o.Format == output.CRAM {
		return j.finishedCRAM(ctx, header)
	}
	out, level := j.files.File(o.Path), o.Format.Level(o.Level)
	if !o.Format.IsBAM() {
		return &finish.SAM{Out: out, Header: header, Gzipped: o.Format == output.GzippedSAM, Level: level}, nil
	}
	format := &finish.BAM{Out: out, Header: header, Level: level}
	if o.Finishing.Sort && j.files.MainIsFile() {
		contigs, longest := header.CountContigs()
		kind := bamindex.KindFor(longest)
		index, err := j.files.CreateIndex(ctx, o.Path+kind.Extension())
		if err != nil {
			return nil, err
		}
		format.Index = bamindex.NewWriter(index, kind, contigs)
	}
	return format, nil
}

// Start writes nothing, so that a run that fails while mapping gives a pipe no header.
func (s *finishedSink) Start() error { return nil }

// Write is never called, since the intakes return no bytes.
func (s *finishedSink) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func (s *finishedSink) NewIntake() sinkIntake {
	return &finishedIntake{sink: s, intake: s.finisher.NewIntake(), encoder: s.layout.Records}
}

func (s *finishedSink) Finish(ctx context.Context, reporter report.Reporter) (err error) {
	defer s.finisher.Close()
	f, stages := s.job.Output.Finishing, reporter.StartStages()
	defer stages.Stop()
	if f.MarkDuplicates {
		stages.Begin("finding duplicates")
		if s.metrics, err = s.finisher.FindDuplicates(ctx, stages.Advance); err != nil {
			return err
		}
		if tag := f.Duplicates.BarcodeTag; tag != [2]byte{} && !s.metrics.Barcoded && s.metrics.Total().MappedReads() > 0 {
			reporter.Warn(fmt.Sprintf("no mapped read has the tag %s, so duplicates are marked without barcodes; "+
				"map takes it from FASTQ only with -C, and only from a comment such as %[1]s:Z:ACGT", tag[:]))
		}
	}
	if f.MetricsPath != "" {
		table := s.metrics.AppendTable(nil, "strmap "+s.job.Program.Version)
		if _, err := s.job.files.File(f.MetricsPath).Write(table); err != nil {
			return err
		}
	}
	if f.Sort {
		stages.BeginOutput("sorting and writing")
	} else {
		stages.BeginOutput("writing")
	}
	return s.finisher.Write(ctx, s.format, s.job.watched.newShow, stages.Advance)
}

// duplicates returns what a finished run has marked, or nil if it was not to mark any.
func (j *job) duplicates() *stats.Duplicates {
	if j.finished == nil || j.finished.metrics == nil {
		return nil
	}
	return &stats.Duplicates{Reads: j.finished.metrics.Total().DuplicateReads()}
}

type finishedIntake struct {
	sink    *finishedSink
	intake  *finish.Intake
	encoder seqio.Encoder
}

func (in *finishedIntake) Begin(at position) {
	in.encoder.ReadGroup, in.encoder.Comments = at.source.group.ID, at.source.comments
	in.intake.Begin(at.inRun, at.source.group.ID)
}

func (in *finishedIntake) Add(dst []byte, records []seqio.Record) ([]byte, error) {
	for i := range records {
		if record := &records[i]; in.sink.layout.Selection.Takes(record.Flags) {
			err := in.intake.Add(in.sink.ctx, func(dst []byte) []byte { return in.encoder.AppendBAM(dst, record) })
			if err != nil {
				return dst, err
			}
		}
	}
	return dst, nil
}

func (in *finishedIntake) End(dst []byte) ([]byte, error) { return dst, in.intake.Flush(in.sink.ctx) }
