package run

import (
	"context"
	"sync/atomic"

	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/cram"
	"github.com/strmap/strmap/internal/format/fastx"
	"github.com/strmap/strmap/internal/format/output"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/internal/system/mmap"
	"github.com/strmap/strmap/internal/system/parallel"
	"github.com/strmap/strmap/seqio"
)

// maxHeldPieces may wait for the header before mapping waits too. They take about
// half a megabyte each.
const maxHeldPieces = 512

// cramSink writes CRAM in input order. A chunk of reads is too short to compress
// well, so records pass the workers twice. They come to Write as BAM, which gathers
// them into pieces. The next worker to come by encodes a full piece, and a later
// Write finds it done.
type cramSink struct {
	file    *cramFile
	layout  output.Layout
	threads int

	filling   *cramTask
	unwritten []*cramTask // in order

	waiting  fastx.FreeList[*cramTask]     // for a worker
	encoders fastx.FreeList[*cram.Encoder] // idle ones: few threads encode at any one time
	buffers  fastx.FreeList[[]byte]        // idle ones
}

// cramTask is one piece on its way.
type cramTask struct {
	records []byte
	count   int
	piece   atomic.Pointer[cram.Piece] // set when it is encoded
}

func (s *cramSink) Start() error { return nil }

func (s *cramSink) NewIntake() sinkIntake {
	s.threads++
	return cramIntake{orderedIntake{s.layout.NewEncoder()}, s}
}

func (s *cramSink) Write(records []byte) (int, error) {
	for record := range bam.Records(records) {
		if t := s.filling; t != nil && (t.count == cram.PieceRecords || len(t.records)+len(record) > cram.PieceBytes) {
			s.submit()
		}
		if s.filling == nil {
			s.filling = &cramTask{records: s.buffers.Get()}
		}
		s.filling.records = append(s.filling.records, record...)
		s.filling.count++
	}
	if !s.file.canOpen() && len(s.unwritten) < maxHeldPieces {
		return len(records), nil
	}
	return len(records), s.writeEncoded()
}

func (s *cramSink) submit() {
	s.waiting.Put(s.filling)
	s.unwritten, s.filling = append(s.unwritten, s.filling), nil
}

// encodeWaiting encodes pieces until none is waiting.
func (s *cramSink) encodeWaiting() {
	for task := s.waiting.Get(); task != nil; task = s.waiting.Get() {
		encoder := s.encoders.Get()
		if encoder == nil {
			encoder = s.file.header.NewEncoder(false)
		}
		piece := encoder.Encode(task.records)
		s.encoders.Put(encoder)
		s.buffers.Put(task.records[:0])
		task.piece.Store(piece)
	}
}

// writeEncoded writes the pieces up to the first that is not encoded yet.
func (s *cramSink) writeEncoded() error {
	err := s.file.open()
	for err == nil && len(s.unwritten) > 0 && s.unwritten[0].piece.Load() != nil {
		err = s.file.writer.Write(s.unwritten[0].piece.Swap(nil))
		s.unwritten = s.unwritten[1:]
	}
	return err
}

func (s *cramSink) Finish(context.Context, report.Reporter) error {
	if s.filling != nil {
		s.submit()
	}
	return mmap.Guard(func() error {
		parallel.For(s.threads, s.threads, func(_, _ int) { s.encodeWaiting() })
		if err := s.writeEncoded(); err != nil {
			return err
		}
		return s.file.end()
	})
}

type cramIntake struct {
	orderedIntake
	sink *cramSink
}

func (in cramIntake) Add(dst []byte, records []seqio.Record) ([]byte, error) {
	in.sink.encodeWaiting()
	return in.orderedIntake.Add(dst, records)
}
