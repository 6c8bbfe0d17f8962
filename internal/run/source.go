package run

import (
	"slices"
	"sync"

	"github.com/strmap/strmap/internal/format/infile"
	"github.com/strmap/strmap/internal/run/inserts"
	"github.com/strmap/strmap/internal/run/pipeline"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/mapper"
)

// readSource is one lane of reads: a file, or two files of mates. There may be
// hundreds, so one that waits for its turn keeps only what its start has told.
type readSource struct {
	group    readGroup
	comments bool // its reads' comments are kept, as tags
	borrowed bool // from a Go program, which closes it

	input       Input
	mayPair     bool
	headerLines []string
	warnings    []string
	size        int64                       // of its files, or 0 if that is unknown
	prepare     func(report.Reporter) error // if set, is called ahead of its turn
	library     *inserts.Library            // for map only
	bisulfite   bool                        // its reads are of converted DNA
	protocol    mapper.Protocol             // if so
	usual       mapper.Protocol             // what its first reads show, even if another is given

	mu    sync.Mutex       // for fractionRead, which runs on another goroutine
	reads *pipeline.Source // nil while the files are closed
	done  int64            // the stored bytes that were read before they were closed
}

// position says where in the input a chunk of reads starts. Each mate counts as
// a read, and the first is 0. It does not depend on the threads.
type position struct {
	source   *readSource
	inSource int64
	inRun    int64 // counting the reads of earlier sources too
}

func openSource(input Input, group readGroup, comments bool) (*readSource, error) {
	reads, err := input.open()
	if err != nil {
		return nil, err
	}
	_, size := reads.Progress()
	return &readSource{
		group: group, comments: comments || reads.IsBAM(),
		input: input, mayPair: reads.MayPair(), headerLines: reads.HeaderLines(), warnings: reads.Warnings(), size: size, reads: reads,
	}, nil
}

// name is what messages call the source.
func (s *readSource) name() string {
	switch {
	case s.borrowed:
		return "the source"
	case len(s.input.Paths) == 0:
		return "the command line"
	case s.input.Paths[0] == infile.Stdin:
		return "standard input"
	}
	return s.input.Paths[0]
}

// wait closes the files until reopen, unless they can be read only once.
func (s *readSource) wait() {
	if s.size > 0 && !slices.Contains(s.input.Paths, infile.Stdin) {
		s.close()
		s.done = 0
	}
}

// lane has the source made ready ahead of its turn. What that has to say waits for the turn.
func (s *readSource) lane(reporter report.Reporter) pipeline.Lane {
	held := &report.Held{Reporter: reporter}
	lane := pipeline.Lane{Open: s.reopen, Begin: held.Release, End: func() {
		for _, warning := range s.reads.LateWarnings() {
			reporter.Warn(warning)
		}
		s.close()
	}}
	if s.prepare != nil {
		lane.Prepare = func() error { return s.prepare(held) }
	}
	return lane
}

func (s *readSource) reopen() (*pipeline.Source, error) {
	if s.reads == nil {
		reads, err := s.input.open()
		if err != nil {
			return nil, err
		}
		s.mu.Lock()
		defer s.mu.Unlock()
		s.reads = reads
	}
	return s.reads, nil
}

func (s *readSource) close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.reads != nil && !s.borrowed {
		s.done, _ = s.reads.Progress()
		_ = s.reads.Close() // it was only read
		s.reads = nil
	}
}

func (s *readSource) bytesRead() int64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.reads == nil {
		return s.done
	}
	done, _ := s.reads.Progress()
	return done
}

func (input Input) open() (*pipeline.Source, error) {
	if len(input.Paths) == 0 {
		return pipeline.FromText("the command line", input.Text)
	}
	return pipeline.Open(input.Paths, input.Options)
}

// fractionRead returns the share of the sources' stored bytes that has been read,
// or -1 if their size is unknown.
func fractionRead(sources []*readSource) float64 {
	var done, total int64
	for _, source := range sources {
		if source.size == 0 {
			return -1
		}
		done, total = done+source.bytesRead(), total+source.size
	}
	return float64(done) / float64(total)
}
