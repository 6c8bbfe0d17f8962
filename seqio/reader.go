package seqio

import (
	"errors"
	"io"
	"slices"

	"github.com/strmap/strmap/internal/format/fastx"
)

// QualityEncoding is the scale on which a FASTQ file gives qualities.
type QualityEncoding uint8

// Readers convert the two old scales to Phred33.
const (
	Phred33 = QualityEncoding(fastx.Phred33)
	Phred64 = QualityEncoding(fastx.Phred64) // Illumina 1.3 to 1.7
	Solexa  = QualityEncoding(fastx.Solexa)  // before Illumina 1.3
)

// ReadOptions says what a FASTQ or FASTA file cannot say for itself.
type ReadOptions struct {
	Interleaved bool // in one file, neighbours with one name are a pair
	Qualities   QualityEncoding
}

// Reader reads FASTQ, FASTA or BAM, and refuses what is malformed.
type Reader fastx.Reader

func (r *Reader) source() *fastx.Source { return (*fastx.Reader)(r).Source() }

// OpenReads opens one file of reads, or two files of mates. They may be
// compressed with gzip, BGZF, zstd or bzip2. The path "-" is standard input.
func OpenReads(o ReadOptions, paths ...string) (*Reader, error) {
	source, err := fastx.Open(paths, fastx.Options{Interleaved: o.Interleaved, Qualities: fastx.Encoding(o.Qualities)})
	if err != nil {
		return nil, err
	}
	return (*Reader)(fastx.NewReader(source)), nil
}

// Next returns the next batch of reads, which is the caller's to keep. A batch
// is not empty and divides no pair. After the last, Next returns io.EOF.
func (r *Reader) Next() (batch []Read, err error) {
	for len(batch) == 0 && err == nil {
		err = (*fastx.Reader)(r).WithChunk(func(chunk *fastx.Chunk) (err error) {
			batch, err = fastx.AppendReads(batch, chunk)
			detach(batch)
			return err
		})
	}
	return batch, err
}

// Close releases the files.
func (r *Reader) Close() error { return r.source().Close() }

// Warnings describes what is odd but usable about the start of the input, and
// what has been mended so far in BAM.
func (r *Reader) Warnings() []string {
	return slices.Concat(r.source().Warnings(), r.source().LateWarnings())
}

// ReadAll returns all the reads of the files that OpenReads would open.
func ReadAll(o ReadOptions, paths ...string) ([]Read, error) {
	r, err := OpenReads(o, paths...)
	if err != nil {
		return nil, err
	}
	var all []Read
	for {
		batch, err := r.Next()
		if errors.Is(err, io.EOF) {
			return all, r.Close()
		} else if err != nil {
			_ = r.Close()
			return nil, err
		}
		all = append(all, batch...)
	}
}

// detach moves reads out of the buffers that the source will reuse.
func detach(reads []Read) {
	size := 0
	for _, r := range reads {
		size += len(r.Name) + len(r.Comment) + len(r.Bases) + len(r.Qualities)
	}
	text := make([]byte, 0, size)
	keep := func(field []byte) []byte {
		text = append(text, field...)
		return slices.Clip(text[len(text)-len(field):])
	}
	for i := range reads {
		r := &reads[i]
		r.Name, r.Comment, r.Bases, r.Qualities = keep(r.Name), keep(r.Comment), keep(r.Bases), keep(r.Qualities)
	}
}
