package fastx

// This file is the serial part of reading BAM: it finds the records, and pairs them.
// bam_decode.go turns them into reads, on any goroutine.

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/biogo/hts/sam"
	"github.com/zeebo/xxh3"

	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/infile"
)

// maxOrphansKept bounds the memory for telling a missing mate from one that comes
// later. In a file that is not grouped by name, one of the first will show it.
const maxOrphansKept = 1 << 18

// A bamReader gives the primary records of a BAM file. Until the chunk is parsed,
// an entry's comment is the whole record, and its bases have only the right length.
type bamReader struct {
	window
	file        string
	headerLines []string
	count       int64 // of records read

	orphans     int64
	awaited     map[xxh3.Uint128]struct{} // the mates of the first orphans
	mendedLines int
	mended      mends // in the chunks that were released
}

func newBAMReader(file *infile.File, free *FreeList[block], stop <-chan struct{}) (*bamReader, error) {
	b := &bamReader{file: file.Name(), awaited: map[xxh3.Uint128]struct{}{}}
	header, err := bam.ReadHeader(file)
	if err != nil {
		return nil, b.damaged(err)
	}
	b.headerLines, b.mendedLines = inheritedLines(header)
	b.window = newWindow(file, free, stop)
	return b, nil
}

func (b *bamReader) next(r *entry, c *Chunk) error {
	for {
		record, err := b.nextRecord(c)
		if err != nil {
			return err
		}
		flags := record.Flags()
		if flags&(sam.Secondary|sam.Supplementary) != 0 {
			continue // it only repeats a read
		}
		r.name, r.comment, r.bases, r.qualities = record.Name(), record, record[:record.ReadLen()], nil
		if r.name[len(r.name)-1] == 0 { // padded, to align what follows
			r.name = bytes.TrimRight(r.name, "\x00")
		}
		switch r.at = b.count; flags & (sam.Paired | sam.Read1 | sam.Read2) {
		case sam.Paired | sam.Read1:
			r.mate = First
		case sam.Paired | sam.Read2:
			r.mate = Second
		default:
			r.mate = Single
		}
		b.inUse = true
		return nil
	}
}

func (b *bamReader) nextRecord(c *Chunk) (bam.Record, error) {
	for b.count++; ; b.refill(c) {
		record, err := bam.Cut(b.text, maxRecordText)
		switch {
		case record != nil:
			b.text = b.text[len(record):]
			return record, nil
		case errors.Is(err, bam.ErrLongRecord) && b.end == nil && len(b.text) < bam.GlimpseLen:
		case errors.Is(err, bam.ErrLongRecord):
			return nil, b.overLimit()
		case err != nil:
			return nil, b.damaged(err)
		case b.end == nil:
		case !errors.Is(b.end, io.EOF):
			return nil, b.damaged(b.end)
		case len(b.text) > 0:
			return nil, b.damaged(io.ErrUnexpectedEOF)
		default:
			return nil, io.EOF
		}
	}
}

// overLimit names the read of a record that is too large to hold, if its start allows.
func (b *bamReader) overLimit() error {
	name, bases := bam.Glimpse(b.text)
	if bases > maxReadLen {
		return b.place(b.count).errorf("read %s %v", infile.Quote(name), errTooLong)
	}
	return b.place(b.count).errorf("the record is over the limit of %d bytes; is the file damaged?", maxRecordText)
}

// pairUp puts each first mate before its second, and makes a read single if its mate
// is no neighbour. It returns how many reads it has settled: all, unless it fails,
// or the last must wait for more.
func (b *bamReader) pairUp(reads []entry, more bool) (int, error) {
	for i := 0; i < len(reads); i++ {
		r := &reads[i]
		switch {
		case r.mate == Single:
		case i+1 == len(reads) && more:
			return i, nil
		case i+1 < len(reads) && pairRecords(r, &reads[i+1]):
			i++
		default:
			if err := b.orphan(r); err != nil {
				return i, err
			}
		}
	}
	return len(reads), nil
}

func pairRecords(a, b *entry) bool {
	if b.mate == Single || b.mate == a.mate {
		return false
	}
	n := sharedName(a.name, b.name, true)
	if n == 0 { // in one file only rising numbers mark mates
		n = sharedName(b.name, a.name, true)
	}
	if n == 0 {
		return false
	}
	if a.mate == Second {
		*a, *b = *b, *a
	}
	a.name, b.name = a.name[:n], b.name[:n]
	return true
}

// orphan makes a read single, unless its mate has been met before.
func (b *bamReader) orphan(r *entry) error {
	r.name = trimMateSuffix(r.name)
	if _, met := b.awaited[xxh3.Hash128Seed(r.name, uint64(r.mate))]; met {
		return b.place(r.at).errorf("read %s is not next to its mate, which came earlier; group mates with samtools collate", infile.Quote(r.name))
	}
	if b.orphans++; b.orphans <= maxOrphansKept {
		b.awaited[xxh3.Hash128Seed(r.name, uint64(First+Second-r.mate))] = struct{}{}
	}
	r.mate = Single
	return nil
}

func (b *bamReader) place(record int64) place { return place{file: b.file, record: record} }

func (b *bamReader) damaged(cause error) error {
	if blockErr, ok := errors.AsType[infile.BAMBlockError](cause); ok {
		cause = blockErr.Cause
	} else if _, named := errors.AsType[*infile.Error](cause); named {
		return cause
	}
	if b.count == 0 {
		return fmt.Errorf("%s: the BAM header is corrupt or malformed (%v); get a fresh copy, or mend it with samtools reheader", b.file, cause.Error())
	}
	return b.place(b.count).corrupt(cause)
}

func (p place) corrupt(cause error) error {
	return p.errorf("the BAM data is corrupt (%v); get a fresh copy", cause)
}
