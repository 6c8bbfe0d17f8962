package run

import (
	"context"
	"io"

	"github.com/strmap/strmap/internal/finish"
	"github.com/strmap/strmap/internal/format/cram"
)

// cramFormat is the finish.Format of a CRAM file.
type cramFormat struct {
	file   *cramFile
	sorted bool
	index  io.Writer // may be nil
}

func (j *job) finishedCRAM(ctx context.Context, header finish.Header) (_ finish.Format, err error) {
	f := &cramFormat{file: j.startCRAM(ctx, header), sorted: j.Output.Finishing.Sort}
	if f.sorted && j.files.MainIsFile() {
		f.index, err = j.files.CreateIndex(ctx, j.Output.Path+cram.IndexExtension)
	}
	return f, err
}

func (f *cramFormat) Limits() finish.Limits {
	return finish.Limits{Records: cram.PieceRecords, Bytes: cram.PieceBytes, Memory: cram.EncoderBytes}
}

func (f *cramFormat) Start() error { return f.file.open() }

func (f *cramFormat) NewEncoder() finish.Encoder {
	return &cramEncoder{file: f.file, encoder: f.file.header.NewEncoder(f.sorted)}
}

func (f *cramFormat) End() error {
	if err := f.file.end(); err != nil || f.index == nil {
		return err
	}
	// The index comes last, since readers distrust one that is older than its file.
	_, err := f.index.Write(f.file.writer.Index())
	return err
}

type cramEncoder struct {
	file    *cramFile
	encoder *cram.Encoder
	piece   *cram.Piece
}

func (e *cramEncoder) Encode(records []byte) error {
	e.piece = e.encoder.Encode(records)
	return nil
}

func (e *cramEncoder) Write() error { return e.file.writer.Write(e.piece) }
