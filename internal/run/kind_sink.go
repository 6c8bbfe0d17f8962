package run

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/strmap/strmap/internal/finish/umi"
	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/run/readkind"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/seqio"
)

// kindSink looks at the first records of each source, and warns as soon as they show
// reads of the wrong kind. It adds up chunks in input order, so that what it says does
// not depend on the threads.
type kindSink struct {
	job *job

	mu      sync.Mutex
	source  *readSource
	judged  bool
	total   readkind.Counts
	waiting []kindChunk // counted but not yet added, in input order
}

type kindChunk struct {
	at     position
	counts *readkind.Counts
}

func (s *kindSink) Start() error          { return nil }
func (s *kindSink) NewIntake() sinkIntake { return &kindIntake{sink: s} }

func (s *kindSink) Finish(context.Context, report.Reporter) error {
	s.judge()
	return nil
}

// wants reports whether more of a source may need to be counted.
func (s *kindSink) wants(source *readSource) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return source != s.source || !s.judged
}

func (s *kindSink) add(chunk kindChunk) {
	s.mu.Lock()
	defer s.mu.Unlock()
	i, _ := slices.BinarySearchFunc(s.waiting, chunk, func(a, b kindChunk) int { return cmp.Compare(a.at.inRun, b.at.inRun) })
	s.waiting = slices.Insert(s.waiting, i, chunk)
}

// Write gets one byte for each counted chunk, when its turn comes.
func (s *kindSink) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	chunk := s.waiting[0]
	if s.waiting = slices.Delete(s.waiting, 0, 1); chunk.at.source != s.source {
		s.judge()
		s.source, s.judged, s.total = chunk.at.source, false, readkind.Counts{}
	}
	if s.total.Merge(chunk.counts); s.total.Enough() {
		s.judge()
	}
	return len(p), nil
}

func (s *kindSink) judge() {
	if s.source == nil || s.judged {
		return
	}
	s.judged = true
	for _, warning := range s.total.Warnings(s.job.expected(s.source)) {
		s.job.Reporter.Warn(s.source.name() + ": " + warning)
	}
}

// expected is what the flags say of a source's reads.
func (j *job) expected(source *readSource) readkind.Expected {
	o := j.Output
	return readkind.Expected{
		Converted:  source.bisulfite,
		Foreign:    o.NoUnmapped || o.UnmappedPaths != nil,
		NoMates:    !source.mayPair,
		UnusedUMIs: o.Finishing.marksByPlaceAlone(),
		Tags:       source.comments,
	}
}

// warnOfUnusedUMIs looks at the first records of a merge. The runs that mapped them have
// judged all else, but did not know that duplicates would be marked.
func (j *job) warnOfUnusedUMIs(records []byte) {
	var counts readkind.Counts
	for record := range bam.Records(records) {
		read := seqio.Read{Name: record.Name()}
		if record.Text(umi.Tag) != nil {
			read.Comment = []byte("RX:Z:")
		}
		counts.Add([]seqio.Record{{Read: &read, Flags: seqio.Unmapped}})
	}
	for _, warning := range counts.Warnings(readkind.Expected{Foreign: true, UnusedUMIs: j.Output.Finishing.marksByPlaceAlone(), Tags: true}) {
		j.Reporter.Warn(warning)
	}
}

func (f Finishing) marksByPlaceAlone() bool {
	return f.MarkDuplicates && !f.Duplicates.UMI && f.Duplicates.BarcodeTag == [2]byte{}
}

type kindIntake struct {
	sink   *kindSink
	at     position
	counts *readkind.Counts // nil once the source is judged
}

func (in *kindIntake) Begin(at position) {
	if in.at, in.counts = at, nil; in.sink.wants(at.source) {
		in.counts = new(readkind.Counts)
	}
}

func (in *kindIntake) Add(dst []byte, records []seqio.Record) ([]byte, error) {
	if in.counts != nil {
		in.counts.Add(records)
	}
	return dst, nil
}

func (in *kindIntake) End(dst []byte) ([]byte, error) {
	if in.counts != nil && in.counts.Reads() > 0 {
		in.sink.add(kindChunk{in.at, in.counts})
		dst = append(dst, 0)
	}
	return dst, nil
}
