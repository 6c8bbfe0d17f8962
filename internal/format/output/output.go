// Package output encodes records as pieces of a SAM, BAM, FASTQ, BED or PAF file.
// Workers encode and compress side by side; joined in order, their pieces are the file.
package output

import (
	"github.com/strmap/strmap/internal/format/bgzf"
	"github.com/strmap/strmap/internal/format/paf"
	"github.com/strmap/strmap/seqio"
)

// Format is a kind of file.
type Format uint8

// The formats. UncompressedBAM saves time in a pipe. For CRAM an Encoder gives bare
// BAM records, which package cram takes further.
const (
	SAM Format = iota
	GzippedSAM
	BAM
	UncompressedBAM
	FASTQ
	GzippedFASTQ
	BED
	GzippedBED
	CRAM
	PAF
	GzippedPAF
)

// IsBAM reports whether the format is BAM, compressed or not.
func (f Format) IsBAM() bool { return f == BAM || f == UncompressedBAM }

// Level returns the level at which the format's blocks are compressed, when one is asked for.
func (f Format) Level(asked bgzf.Level) bgzf.Level {
	if f == UncompressedBAM {
		return bgzf.Stored
	}
	return asked
}

// Selection says which records go into a file. A pair is never parted: it is
// unmapped only if both mates are.
type Selection uint8

// The selections.
const (
	Everything Selection = iota
	OnlyMapped
	OnlyUnmapped
	UnmappedFirst // this and the next two divide OnlyUnmapped
	UnmappedSecond
	UnmappedSingle
)

// Takes reports whether a record with these flags is selected.
func (s Selection) Takes(flags seqio.Flags) bool {
	if s == Everything {
		return true
	}
	unmapped := flags&seqio.Unmapped != 0 && flags&(seqio.Paired|seqio.MateUnmapped) != seqio.Paired
	switch s {
	case UnmappedFirst:
		return unmapped && flags&seqio.FirstMate != 0
	case UnmappedSecond:
		return unmapped && flags&seqio.SecondMate != 0
	case UnmappedSingle:
		return unmapped && flags&seqio.Paired == 0
	}
	return unmapped == (s == OnlyUnmapped)
}

// Layout describes one file.
type Layout struct {
	Format    Format
	Level     bgzf.Level
	Selection Selection
	Records   seqio.Encoder  // unused so far, so that each Encoder can have a copy
	Contigs   []seqio.Contig // for BED and PAF
}

func (l *Layout) inBlocks() bool {
	return l.Format != SAM && l.Format != FASTQ && l.Format != BED && l.Format != CRAM && l.Format != PAF
}

// Head returns the bytes that come before the first record.
func (l *Layout) Head() []byte {
	var head []byte
	switch l.Format {
	case SAM, GzippedSAM:
		head = l.Records.Header.AppendSAM(nil)
	case BAM, UncompressedBAM:
		head = l.Records.Header.AppendBAM(nil)
	case FASTQ, GzippedFASTQ, BED, GzippedBED, CRAM, PAF, GzippedPAF:
	}
	if !l.inBlocks() {
		return head
	}
	return l.NewEncoder().blocks.AppendBlocks(nil, head)
}

// Tail returns the bytes that come after the last record, and mark the file as whole.
func (l *Layout) Tail() []byte {
	if l.inBlocks() {
		return []byte(bgzf.EndBlock)
	}
	return nil
}

// Encoder makes the pieces of one worker.
type Encoder struct {
	layout Layout
	blocks bgzf.Encoder
}

// NewEncoder returns an Encoder for one goroutine.
func (l *Layout) NewEncoder() *Encoder {
	return &Encoder{layout: *l, blocks: bgzf.Encoder{Level: l.Format.Level(l.Level)}}
}

// SetSource says what the next records take from their input: a read group, if it
// is not empty, and whether the reads' comments are kept.
func (e *Encoder) SetSource(readGroup string, comments bool) {
	e.layout.Records.ReadGroup, e.layout.Records.Comments = readGroup, comments
}

// AppendRegion is Append for a line of three-column BED.
func (e *Encoder) AppendRegion(dst []byte, contig, start, end int) []byte {
	name := e.layout.Contigs[contig].Name
	if !e.layout.inBlocks() {
		return append(appendRegion(dst, name, start, end), '\n')
	}
	e.blocks.Pending = append(appendRegion(e.blocks.Pending, name, start, end), '\n')
	return e.blocks.AppendFull(dst)
}

// Append appends the records to dst. It may hold some back until Flush.
func (e *Encoder) Append(dst []byte, records []seqio.Record) []byte {
	inBlocks := e.layout.inBlocks()
	for i := range records {
		switch record := &records[i]; {
		case !e.layout.Selection.Takes(record.Flags):
		case e.layout.Format.IsBAM():
			// A block ends with a whole record, since it is deflated by their structure.
			before := len(e.blocks.Pending)
			if e.blocks.Pending = e.appendRecord(e.blocks.Pending, record); len(e.blocks.Pending) > bgzf.BlockData {
				dst = e.blocks.AppendRecords(dst, e.blocks.Pending[:before])
				e.blocks.Pending = append(e.blocks.Pending[:0], e.blocks.Pending[before:]...)
			}
		case inBlocks:
			e.blocks.Pending = e.appendRecord(e.blocks.Pending, record)
			dst = e.blocks.AppendFull(dst)
		default:
			dst = e.appendRecord(dst, record)
		}
	}
	return dst
}

// Flush appends what was held back. It ends a piece.
func (e *Encoder) Flush(dst []byte) []byte {
	if e.layout.Format.IsBAM() {
		dst = e.blocks.AppendRecords(dst, e.blocks.Pending)
		e.blocks.Pending = e.blocks.Pending[:0]
	}
	return e.blocks.AppendAll(dst)
}

func (e *Encoder) appendRecord(dst []byte, record *seqio.Record) []byte {
	switch e.layout.Format {
	case SAM, GzippedSAM:
		return e.layout.Records.AppendSAM(dst, record)
	case BAM, UncompressedBAM, CRAM:
		return e.layout.Records.AppendBAM(dst, record)
	case BED, GzippedBED:
		return appendBED(dst, e.layout.Contigs, record)
	case PAF, GzippedPAF:
		return paf.Append(dst, e.layout.Contigs, record)
	default:
		return seqio.AppendFASTQ(dst, record.Read)
	}
}
