package fastx

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/strmap/strmap/internal/format/infile"
)

// BlockReads is the size of a chunk, unless its reads are long. It trades the
// balance between threads, and cache, against hand-overs. It is even.
//
// Insert sizes are learned chunk by chunk, so where one ends must depend on the
// reads alone: not on their layout in the file, nor on how they arrive.
const BlockReads = 2048

// LongRead is the length above which single reads are shared out by their bases.
const LongRead = 1000

// chunkReads is BlockReads, but tests lower it.
var chunkReads = BlockReads

const (
	// Chunks start at firstChunkReads, and grow as a share of the reads before
	// them, so that a short input reaches all threads too. Where there may be pairs,
	// only the first BlockReads come so: later chunks must be large enough to learn from.
	firstChunkReads = 64
	chunkGrowth     = 8

	// chunkBases ends a chunk of long reads early, and chunkHeaderBytes one with long comments.
	chunkBases       = 512 << 10
	chunkHeaderBytes = 2 << 20

	// Long reads come one to a chunk at first, and then as a share of those before
	// them, up to longChunkBases. Their cost varies too much for larger chunks.
	longChunkGrowth = 32
	longChunkBases  = 128 << 10

	// keptDecodedBytes is above what a usual chunk of BAM needs.
	keptDecodedBytes = 2 << 20

	// chunkBlocks is the most blocks of text that a chunk holds on to.
	chunkBlocks = 32
)

// A Chunk is consecutive reads, with no pair divided.
type Chunk struct {
	source *Source
	reads  []entry
	before int64   // reads in earlier chunks
	spent  []block // free once this chunk and all before it are done with
	err    error   // the fault that follows reads
	parsed bool

	longest int // of its reads
	size    int

	decoded []byte // holds the reads of BAM records
	mended  mends
}

// ReadsBefore returns the number of reads in earlier chunks.
func (c *Chunk) ReadsBefore() int64 { return c.before }

// Size returns about how many bytes the chunk's reads take.
func (c *Chunk) Size() int { return c.size }

// HasLongReads reports whether any read is longer than LongRead.
func (c *Chunk) HasLongReads() bool { return c.longest > LongRead }

// fill finds the next records. It reports whether the input may go on.
func (s *Source) fill(c *Chunk) bool {
	most := s.nextChunkReads()
	if s.long == 0 {
		c.reads = slices.Grow(c.reads, most+1)
	}
	longEnd := s.long + min(s.long/longChunkGrowth+1, longChunkBases)
	bases, headers, copied, err := 0, 0, 0, error(nil)
	if s.holding {
		c.reads, s.holding, c.longest = append(c.reads, s.held), false, len(s.held.bases)
	}
	for err == nil && s.long < longEnd && (len(c.reads) < 2 || len(c.reads)%2 == 1 || len(c.reads) < most && bases < chunkBases && headers < chunkHeaderBytes) {
		for file := 0; file < len(s.readers) && err == nil; file++ {
			n := len(c.reads)
			c.reads = slices.Grow(c.reads, 1)
			r := &c.reads[:n+1][n]
			if err = s.readers[file].next(r, c); err == nil {
				c.reads, bases, headers = c.reads[:n+1], bases+len(r.bases), headers+len(r.name)+len(r.comment)
				if c.longest = max(c.longest, len(r.bases)); len(r.bases) > LongRead && s.isSingle(r) {
					s.long += int64(len(r.bases))
				}
			}
		}
		if len(c.spent) >= chunkBlocks {
			c.letGoOfText(copied)
			copied = len(c.reads)
		}
	}
	settled := len(c.reads)
	c.size = 2*bases + headers
	if s.bam != nil {
		c.size += 2 * headers // its tags as text
		var apart error
		if settled, apart = s.bam.pairUp(c.reads, err == nil); apart != nil {
			c.reads, err = c.reads[:settled], apart
		}
	} else if err == nil && (s.options.Interleaved && endsWithOpenPair(c.reads) || c.reads[settled-1].mate == First) {
		settled--
	}
	if settled < len(c.reads) {
		c.reads, s.held, s.holding = c.reads[:settled], c.reads[settled], true
	}
	if c.err = err; errors.Is(err, io.EOF) {
		c.err = s.checkEnd(c)
	}
	s.reads += int64(len(c.reads))
	return err == nil
}

// isSingle reports whether a read is known to have no mate before it is parsed.
func (s *Source) isSingle(r *entry) bool {
	return len(s.readers) == 1 && !s.options.Interleaved && r.mate == Single
}

func (s *Source) nextChunkReads() int {
	most := max(s.reads/chunkGrowth&^1, firstChunkReads)
	if s.MayPair() {
		if most = min(most, BlockReads-s.reads); most <= 0 {
			return chunkReads
		}
	}
	return int(min(most, int64(chunkReads)))
}

// letGoOfText bounds memory where the text is mostly white space. It copies the
// reads from the given one on, and leaves their blocks to the garbage collector.
func (c *Chunk) letGoOfText(from int) {
	for i := from; i < len(c.reads); i++ {
		r := &c.reads[i]
		for _, field := range []*[]byte{&r.name, &r.comment, &r.bases, &r.qualities} {
			*field = slices.Clone(*field)
		}
	}
	c.spent = nil
}

// checkEnd makes sure, when one mate file has ended, that the other has too.
func (s *Source) checkEnd(c *Chunk) error {
	if len(s.readers) == 1 {
		return nil
	}
	pairs := (c.before + int64(len(c.reads))) / 2
	if len(c.reads)%2 == 1 {
		return s.unequalLengths(1, pairs)
	}
	var extra entry
	switch err := s.readers[1].next(&extra, c); {
	case errors.Is(err, io.EOF):
		return nil
	case err == nil:
		return s.unequalLengths(0, pairs)
	default:
		return err
	}
}

// parse may be called again, and then gives the same.
func (c *Chunk) parse() ([]entry, error) {
	if !c.parsed {
		c.parsed = true
		if err := c.checkAndPair(); err != nil {
			c.err = err
		}
	}
	if c.err != nil {
		return nil, c.err
	}
	return c.reads, nil
}

func (c *Chunk) checkAndPair() error {
	s := c.source
	twoFiles := len(s.files) == 2
	for i := range c.reads {
		r := &c.reads[i]
		if s.bam != nil {
			if err := c.decode(r); err != nil {
				return err
			}
		}
		if err := s.check(r); err != nil {
			return c.place(i).errorf("read %s %v", infile.Quote(firstWord(r.name)), err)
		}
		switch {
		case twoFiles && i%2 == 1 && !pair(&c.reads[i-1], r, false):
			return s.outOfStep(c, i)
		case s.options.Interleaved && i > 0 && c.reads[i-1].mate == Single:
			pair(&c.reads[i-1], r, true)
		}
	}
	if !twoFiles && s.bam == nil {
		for i := range c.reads {
			if r := &c.reads[i]; r.mate == Single {
				r.name = trimMateSuffix(r.name)
			}
		}
	}
	return c.checkMateLengths()
}

// A place is where a record starts. BAM has no lines.
type place struct {
	file         string
	record, line int64
}

func (c *Chunk) place(i int) place {
	files := c.source.files
	if c.source.bam != nil {
		return place{file: files[0].Name(), record: c.reads[i].at}
	}
	return place{files[i%len(files)].Name(), (c.before+int64(i))/int64(len(files)) + 1, c.reads[i].at}
}

func (p place) errorf(format string, args ...any) error {
	cause := fmt.Sprintf(format, args...)
	if p.line == 0 {
		return fmt.Errorf("%s: record %d: %s", p.file, p.record, cause)
	}
	return fmt.Errorf("%s: record %d, line %d: %s", p.file, p.record, p.line, cause)
}
