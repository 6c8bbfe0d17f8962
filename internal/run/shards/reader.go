package shards

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/infile"
)

const (
	// chunkBytes trades the memory of a thread against how often it takes the lock.
	chunkBytes = 256 << 10

	// maxRecord is above any record of a read that strmap takes.
	maxRecord = 512 << 20

	// bufferBytes is doubled whenever a record needs more.
	bufferBytes = 1 << 20

	notPrimary = sam.Secondary | sam.Supplementary
)

var errOrder = errors.New("the records of a read or pair are not together, with the first read's primary record first; " +
	"give the shards as strmap map wrote them")

var errMateFlags = errors.New("has flags that contradict its mate's; map this shard again")

// Chunk is the records of whole templates.
type Chunk struct {
	Records         []byte
	Shard           string  // its name, for messages
	TemplatesBefore int64   // in all shards
	Done            float64 // the share of the shards that has been read
}

// Reader deals the records of all shards out to threads.
type Reader struct {
	paths   []string
	checker checker

	mutex     sync.Mutex
	err       error
	opened    int
	file      *infile.File // nil between shards
	text      *bufio.Reader
	records   int64 // in this shard
	templates int64

	name       []byte    // of the latest template
	awaitsMate bool      // its second read's primary record is still to come
	firstFlags sam.Flags // of its first record
}

// NewReader returns a Reader of shards with the given contigs. Callers defer Close.
func NewReader(paths []string, contigs []Contig, uses Uses) *Reader {
	return &Reader{paths: paths, checker: checker{contigs: contigs, uses: uses}, text: bufio.NewReaderSize(nil, bufferBytes)}
}

// Close closes the shard that is being read.
func (r *Reader) Close() {
	if r.file != nil {
		_ = r.file.Close() // it was only read
		r.file = nil
	}
}

// Next fills c, which may then be empty. After the last chunk it returns io.EOF.
// Any goroutine may call it.
func (r *Reader) Next(c *Chunk) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.err == nil && r.file == nil {
		r.err = r.openNext()
	}
	if r.err != nil {
		return r.err
	}
	if err := r.fill(c); err != nil {
		if _, named := errors.AsType[*infile.Error](err); !named {
			err = fmt.Errorf("%s: record %d: %w", r.file.Name(), r.records+1, err)
		}
		r.err = err
	}
	return r.err
}

func (r *Reader) openNext() (err error) {
	if r.opened == len(r.paths) {
		return io.EOF
	}
	if r.file, _, err = open(r.paths[r.opened]); err != nil {
		return err
	}
	r.text.Reset(r.file)
	r.opened, r.records, r.name = r.opened+1, 0, r.name[:0]
	return nil
}

func (r *Reader) fill(c *Chunk) error {
	read, total := r.file.Progress()
	c.Done = (float64(r.opened-1) + float64(read+1)/float64(total+1)) / float64(len(r.paths))
	c.Records, c.Shard, c.TemplatesBefore = c.Records[:0], r.file.Name(), r.templates
	for {
		record, err := r.peek()
		switch {
		case err != nil:
			return err
		case record == nil && r.awaitsMate:
			return errOrder
		case record == nil:
			r.Close()
			return nil
		case startsTemplate(record) && len(c.Records) >= chunkBytes:
			return nil
		}
		if err := cmp.Or(r.checker.check(record), r.follow(record)); err != nil {
			return err
		}
		c.Records = append(c.Records, record...)
		r.records++
		_, _ = r.text.Discard(len(record)) // it is in the buffer
	}
}

// peek returns the next record without passing it, or nil at the end of the shard.
func (r *Reader) peek() (bam.Record, error) {
	for {
		held, _ := r.text.Peek(r.text.Buffered()) // that cannot fail
		if record, err := bam.Cut(held, maxRecord); record != nil || err != nil {
			return record, err
		}
		switch _, err := r.text.Peek(len(held) + 1); {
		case errors.Is(err, bufio.ErrBufferFull):
			r.text = bufio.NewReaderSize(io.MultiReader(bytes.NewReader(held), r.file), 2*len(held))
		case errors.Is(err, io.EOF) && len(held) == 0:
			return nil, nil
		case errors.Is(err, io.EOF):
			return nil, errors.New("is cut short; map this shard again")
		case err != nil:
			return nil, err
		}
	}
}

func startsTemplate(record bam.Record) bool { return record.Flags()&(sam.Read2|notPrimary) == 0 }

// follow counts the templates, and makes sure that each is whole and in one piece.
func (r *Reader) follow(record bam.Record) error {
	starts, flags := startsTemplate(record), record.Flags()
	switch {
	case starts && !r.awaitsMate:
		r.name, r.awaitsMate = append(r.name[:0], record.Name()...), flags&sam.Paired != 0
		r.templates, r.firstFlags = r.templates+1, flags
		if r.awaitsMate && flags&sam.Read1 == 0 {
			return errMateFlags
		}
	case starts || !bytes.Equal(record.Name(), r.name):
		return errOrder
	case flags&notPrimary == 0:
		if !r.awaitsMate {
			return errOrder
		}
		if r.awaitsMate = false; !areMates(r.firstFlags, flags) {
			return errMateFlags
		}
	}
	return nil
}

// areMates reports whether two reads agree in what makes them a pair among duplicates.
func areMates(first, second sam.Flags) bool {
	return second&(sam.Paired|sam.Read1) == sam.Paired &&
		(first&sam.Unmapped == 0) == (second&sam.MateUnmapped == 0) && (second&sam.Unmapped == 0) == (first&sam.MateUnmapped == 0)
}
