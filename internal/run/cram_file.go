package run

import (
	"context"
	"io"

	"github.com/strmap/strmap/internal/format/cram"
	"github.com/strmap/strmap/internal/run/reference"
	"github.com/strmap/strmap/internal/system/mmap"
)

// cramFile is a CRAM file whose header may not be known yet. The header holds the
// checksum of every contig, and those are worked out while the first reads are mapped.
type cramFile struct {
	header *cram.Header
	out    io.Writer
	writer *cram.Writer // nil until open

	hashed chan struct{} // closed once text or err is set
	text   []byte
	err    error
}

// startCRAM starts on the checksums. If they contradict the header, the run stops at once.
func (j *job) startCRAM(ctx context.Context, header []byte) *cramFile {
	fasta := j.opener().FASTAPath(ctx, j.genome, j.Reference)
	if fasta != "" && reference.LooksLikeRNA(fasta) {
		j.Reporter.Warn(fasta + " has U where strmap reads T, so the CRAM cannot be read with it; write a FASTA for that with strmap inspect --fasta")
		fasta = ""
	} else if flaw := reference.FaidxFlaw(fasta); flaw != "" {
		j.Reporter.Warn(fasta + " " + flaw + ", so samtools cannot read the CRAM with it; write a FASTA for that with strmap inspect --fasta")
	}
	f := &cramFile{header: cram.NewHeader(header, j.genome), out: j.files.File(j.Output.Path), hashed: make(chan struct{})}
	go func() {
		defer close(f.hashed)
		f.err = mmap.Guard(func() (err error) {
			f.text, err = f.header.Text(ctx, fasta, j.Threads)
			return err
		})
		if f.err != nil {
			j.fail(f.err)
		}
	}()
	return f
}

// canOpen reports whether open would return without waiting.
func (f *cramFile) canOpen() bool {
	select {
	case <-f.hashed:
		return true
	default:
		return false
	}
}

// open writes the header, unless that is done. It waits for the checksums.
func (f *cramFile) open() error {
	if <-f.hashed; f.err == nil && f.writer == nil {
		var err error
		f.writer, err = cram.NewWriter(f.out, f.text)
		return err
	}
	return f.err
}

// end marks the file as whole, unless the index changed while bases were read from it.
func (f *cramFile) end() error {
	if err := mmap.Changed(); err != nil {
		return err
	}
	return f.writer.End()
}
