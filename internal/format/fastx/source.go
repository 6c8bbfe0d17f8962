// Package fastx cuts FASTQ, FASTA and BAM reads into chunks that can be parsed
// in parallel.
//
// A read passes three stages. Each file is read ahead on a goroutine of its own
// (ahead.go). One goroutine at a time finds record boundaries, and keeps mate
// files in step (scanner.go, lines.go, bam.go, chunk.go). Then any goroutine checks the
// letters and pairs the names (check.go, mates.go). Reads point into the blocks
// that the file was read into: nothing is copied or allocated for a read, but that
// BAM is decoded into its chunk's memory (bam_decode.go). For many mapping threads, more
// of the first two stages is shared out (share.go).
package fastx

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"

	"github.com/strmap/strmap/internal/format/infile"
)

// Options says what the files cannot say for themselves.
type Options struct {
	Interleaved bool // neighbours with one name are a pair
	Qualities   Encoding
}

// A recordReader gives one file's records, and then io.EOF. A record may point
// into a block that the reader later adds to a chunk's spent blocks.
type recordReader interface {
	next(r *entry, c *Chunk) error
}

// Source is one file of reads, or two files of mates.
type Source struct {
	options   Options
	qualities *[256]byte
	files     []*infile.File
	readers   []recordReader
	bam       *bamReader // nil for text
	given     bool       // the reads come from a program, parsed already
	warnings  []string

	peeked  []*Chunk
	reads   int64 // put into chunks so far
	long    int64 // the bases of the long reads among them
	held    entry // left for the next chunk, which may have its mate
	holding bool
	ended   bool

	blocks   FreeList[block]
	chunks   FreeList[*Chunk]
	heir     atomic.Pointer[Source] // if set, gets what is released
	stop     chan struct{}
	stopOnce sync.Once
}

// Open opens one or two paths, and checks the first chunk of reads.
func Open(paths []string, o Options) (*Source, error) {
	if len(paths) < 1 || len(paths) > 2 {
		return nil, fmt.Errorf("reads come in one file or two, not %d", len(paths))
	}
	if len(paths) == 2 && sameFile(paths[0], paths[1]) {
		return nil, fmt.Errorf("%s: the same file is given twice; give the second mates' file, or read it once as interleaved pairs", paths[1])
	}
	files, err := infile.OpenMates(paths)
	if err != nil {
		return nil, err
	}
	return New(files, o)
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA != nil || errB != nil {
		return a == infile.Stdin && b == a
	}
	return os.SameFile(infoA, infoB) && infoA.Mode()&os.ModeDevice == 0
}

// New is like Open for files that are open already. It takes them over.
func New(files []*infile.File, o Options) (*Source, error) {
	s := &Source{options: o, files: files, stop: make(chan struct{})}
	err := s.startReaders()
	if err == nil {
		err = s.checkStart()
	}
	if err != nil {
		_ = s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Source) startReaders() (err error) {
	switch {
	case s.options.Qualities > Solexa:
		return fmt.Errorf("unknown quality encoding %d", s.options.Qualities)
	case s.options.Interleaved && len(s.files) == 2:
		return fmt.Errorf("%s: interleaved pairs come in one file, but this is a second", s.files[1].Name())
	}
	for _, file := range s.files {
		if err := file.Foreign(); err != nil {
			return err
		}
		switch {
		case !file.IsBAM():
			s.readers = append(s.readers, newScanner(file, &s.blocks, s.stop))
		case len(s.files) == 2:
			return fmt.Errorf("%s: is BAM, which holds both mates; give it as the only file of reads", file.Name())
		default:
			if s.bam, err = newBAMReader(file, &s.blocks, s.stop); err != nil {
				return err
			}
			s.readers = append(s.readers, s.bam)
			s.options = Options{} // BAM says itself what is paired, and has one scale
		}
	}
	s.qualities = qualityTable(s.options.Qualities)
	return nil
}

// checkStart draws what conclusions it can from the first chunk.
func (s *Source) checkStart() error {
	first := s.cut()
	s.peeked = append(s.peeked, first)
	if len(s.files) == 2 && sameReadsTwice(first.reads) {
		return fmt.Errorf("%s: has the same reads as %s; is the same file given twice?", s.files[1].Name(), s.files[0].Name())
	}
	reads, err := first.parse()
	switch name := s.files[0].Name(); {
	case err != nil:
		return err
	case len(reads) == 0:
		s.warnings = append(s.warnings, name+": has no reads; the input is empty")
	case s.options.Qualities == Phred33 && s.bam == nil && looksOffsetBy64(reads):
		s.warnings = append(s.warnings, name+": the qualities look like Phred+64 or Solexa, but are kept as they are; --phred64 or --solexa converts them")
	}
	return nil
}

// Next returns the next chunk, or nil after the last. A fault in the input ends
// the chunks, and AppendReads reports it for the last. Calls must not overlap.
func (s *Source) Next() *Chunk {
	if len(s.peeked) == 0 {
		return s.cut()
	}
	c := s.peeked[0]
	s.peeked[0], s.peeked = nil, s.peeked[1:]
	return c
}

// Peek returns the chunk that Next will return after i others, or nil.
func (s *Source) Peek(i int) *Chunk {
	for len(s.peeked) <= i {
		c := s.cut()
		if c == nil {
			return nil
		}
		s.peeked = append(s.peeked, c)
	}
	return s.peeked[i]
}

func (s *Source) cut() *Chunk {
	if s.ended {
		return nil
	}
	c := s.chunks.Get()
	if c == nil {
		c = new(Chunk)
	}
	*c = Chunk{source: s, reads: c.reads[:0], spent: c.spent[:0], decoded: c.decoded[:0], before: s.reads, parsed: s.given}
	s.ended = !s.fill(c)
	return c
}

// Release gives a chunk's memory back. Chunks must be released in order, but
// any goroutine may do it.
func (s *Source) Release(c *Chunk) {
	if s.bam != nil {
		s.bam.mended.add(c.mended)
	}
	owner := cmp.Or(s.heir.Load(), s)
	owner.blocks.Put(c.spent...)
	if c.HasLongReads() { // an idle chunk must not keep a large record's memory
		if clear(c.reads[:cap(c.reads)]); cap(c.decoded) > keptDecodedBytes {
			c.decoded = nil
		}
	}
	c.source = nil
	owner.chunks.Put(c)
}

// Bequeath has the chunks that are still to be released give their memory to the source
// that is read next. Any goroutine may call it.
func (s *Source) Bequeath(next *Source) { s.heir.Store(next) }

// Reads returns the number of reads in all chunks so far. It must not be called during Next.
func (s *Source) Reads() int64 { return s.reads }

// MayPair reports whether any read can have a mate.
func (s *Source) MayPair() bool {
	return len(s.files) == 2 || s.options.Interleaved || s.bam != nil || s.given
}

// IsBAM reports whether the reads come from BAM, so that their comments are tags.
func (s *Source) IsBAM() bool { return s.bam != nil }

// HeaderLines returns the @RG, @PG and @CO lines of a BAM file, as valid SAM and
// without line ends.
func (s *Source) HeaderLines() []string {
	if s.bam == nil {
		return nil
	}
	return s.bam.headerLines
}

// Warnings describes what is odd but usable about the start of the input.
func (s *Source) Warnings() []string { return s.warnings }

// LateWarnings describes what was odd but usable in all the chunks so far. It must
// not be called during Next or Release.
func (s *Source) LateWarnings() []string {
	if s.bam == nil {
		return nil
	}
	return s.bam.warnings()
}

// Progress returns the stored bytes read so far and their total, which is 0 if
// it is unknown. Any goroutine may call it.
func (s *Source) Progress() (done, total int64) {
	known := true
	for _, file := range s.files {
		read, size := file.Progress()
		done, total, known = done+read, total+size, known && size > 0
	}
	if !known {
		total = 0
	}
	return done, total
}

// Interrupt makes Next stop waiting for input. Any goroutine may call it.
func (s *Source) Interrupt() { s.stopOnce.Do(func() { close(s.stop) }) }

// Close releases the files.
func (s *Source) Close() error {
	s.Interrupt()
	return closeAll(s.files)
}

func closeAll(files []*infile.File) (err error) {
	for _, file := range files {
		err = errors.Join(err, file.Close())
	}
	return err
}
