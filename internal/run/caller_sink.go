package run

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/seqio"
)

// callerSink hands records to a function, in input order. A mapper reuses its records
// long before their turn comes, so they wait packed into bytes, and the pipeline
// orders and bounds them as it does any output.
//
// Each call of Add is packed as a count of records, and then for each its numbers,
// its read unless that is the one before, its CIGAR and its tags.
type callerSink struct {
	emit func([]seqio.Record) error

	packed  []byte // what Write has still to unpack
	records []seqio.Record
	reads   []seqio.Read
	ops     cigar.Cigar
	tags    []seqio.Tag
}

// The types of a packed tag.
const (
	packedInt = iota
	packedFloat
	packedText
)

func (s *callerSink) Start() error                                  { return nil }
func (s *callerSink) NewIntake() sinkIntake                         { return packer{} }
func (s *callerSink) Finish(context.Context, report.Reporter) error { return nil }

type packer struct{}

func (packer) Begin(position)                 {}
func (packer) End(dst []byte) ([]byte, error) { return dst, nil }

func (packer) Add(dst []byte, records []seqio.Record) ([]byte, error) {
	dst = pack(dst, len(records))
	for i := range records {
		r := &records[i]
		isNew := i == 0 || r.Read != records[i-1].Read
		dst = pack(dst, r.Contig, r.Pos, r.MateContig, r.MatePos, r.TemplateLen, int(r.Flags), int(r.MapQ), bit(r.OmitBases), bit(isNew))
		if isNew {
			for _, text := range [][]byte{r.Read.Name, r.Read.Comment, r.Read.Bases, r.Read.Qualities} {
				dst = append(pack(dst, len(text)), text...)
			}
			dst = pack(dst, int(r.Read.Mate), bit(r.Read.Failed))
		}
		dst = pack(dst, len(r.Cigar), len(r.Tags))
		for _, op := range r.Cigar {
			dst = pack(dst, int(op))
		}
		for _, tag := range r.Tags {
			dst = packTag(dst, tag)
		}
	}
	return dst, nil
}

func packTag(dst []byte, tag seqio.Tag) []byte {
	dst = append(dst, tag.Key[0], tag.Key[1])
	if tag.Text != nil {
		return append(pack(append(dst, packedText), len(tag.Text)), tag.Text...)
	} else if value, ok := tag.Float(); ok {
		return pack(append(dst, packedFloat), int(math.Float32bits(value)))
	}
	return pack(append(dst, packedInt), int(tag.Int))
}

func pack(dst []byte, numbers ...int) []byte {
	for _, n := range numbers {
		dst = binary.LittleEndian.AppendUint32(dst, uint32(n))
	}
	return dst
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}

func (s *callerSink) Write(packed []byte) (int, error) {
	for s.packed = packed; len(s.packed) > 0; {
		n := s.number()
		// The records point into reads, which therefore must not move.
		s.records, s.reads, s.ops, s.tags = s.records[:0], slices.Grow(s.reads[:0], n), s.ops[:0], s.tags[:0]
		for range n {
			s.records = append(s.records, s.record())
		}
		if err := s.emit(s.records); err != nil {
			return 0, err
		}
	}
	return len(packed), nil
}

func (s *callerSink) record() seqio.Record {
	r := seqio.Record{
		Contig: s.number(), Pos: s.number(), MateContig: s.number(), MatePos: s.number(), TemplateLen: s.number(),
		Flags: seqio.Flags(s.number()), MapQ: uint8(s.number()), OmitBases: s.number() != 0,
	}
	if isNew := s.number() != 0; isNew {
		s.reads = append(s.reads, seqio.Read{
			Name: s.text(), Comment: s.text(), Bases: s.text(), Qualities: s.text(),
			Mate: seqio.Mate(s.number()), Failed: s.number() != 0,
		})
	}
	ops, tags := s.number(), s.number()
	for range ops {
		s.ops = append(s.ops, cigar.Op(s.number()))
	}
	for range tags {
		s.tags = append(s.tags, s.tag())
	}
	r.Read, r.Cigar, r.Tags = &s.reads[len(s.reads)-1], slices.Clip(s.ops[len(s.ops)-ops:]), slices.Clip(s.tags[len(s.tags)-tags:])
	return r
}

func (s *callerSink) tag() seqio.Tag {
	head := s.take(3)
	switch key := [2]byte(head); head[2] {
	case packedText:
		return seqio.Tag{Key: key, Text: s.text()}
	case packedFloat:
		return seqio.FloatTag(string(key[:]), math.Float32frombits(uint32(s.number())))
	default:
		return seqio.Tag{Key: key, Int: int32(s.number())}
	}
}

func (s *callerSink) number() int  { return int(int32(binary.LittleEndian.Uint32(s.take(4)))) }
func (s *callerSink) text() []byte { return s.take(s.number()) }

func (s *callerSink) take(n int) (taken []byte) {
	taken, s.packed = s.packed[:n:n], s.packed[n:]
	return taken
}
