package finish

import (
	"context"
	"encoding/binary"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/internal/finish/duplicates"
	"github.com/strmap/strmap/internal/finish/extsort"
	"github.com/strmap/strmap/internal/format/bam"
)

// A record is sorted by two big-endian words that go before it: its place, and its
// turn in the input. The turn is the template's number, and then the record's among
// those of the template.
const (
	turnAt      = 8
	keyLen      = 16
	ordinalBits = 24
)

// batchBytes trades the memory of a thread against how often it takes a lock.
const batchBytes = 64 << 10

// Intake takes the records of one thread.
type Intake struct {
	finisher            *Finisher
	signer              *duplicates.Signer // nil unless duplicates are marked
	records, signatures extsort.Batch
	group               int
	template            int64
	turn                uint64
}

// NewIntake returns an Intake. Calls must not overlap.
func (f *Finisher) NewIntake() *Intake {
	in := &Intake{finisher: f}
	if f.finder != nil {
		in.signer = f.finder.NewSigner()
	}
	f.intakes = append(f.intakes, in)
	return in
}

// Begin starts a stretch of the input, after a number of reads that is greater than
// in any earlier call. All its records are in one read group; or, if that is empty,
// in the one that each names itself.
func (in *Intake) Begin(readsBefore int64, readGroup string) {
	in.template, in.group = readsBefore-1, duplicates.OwnGroup
	if in.signer != nil && readGroup != "" {
		in.group = in.finisher.finder.Group(readGroup)
	}
}

// Add takes the record that encode appends to a slice. A template starts with the
// primary record of its first or only read, and its records come together.
func (in *Intake) Add(ctx context.Context, encode func(dst []byte) []byte) (err error) {
	start := len(in.records.Bytes)
	in.records.Bytes = encode(append(in.records.Bytes, make([]byte, keyLen)...))
	key, record := in.records.Bytes[start:], bam.Record(in.records.Bytes[start+keyLen:])

	if in.turn++; record.Flags()&(sam.Read2|sam.Secondary|sam.Supplementary) == 0 {
		in.template++
		in.turn = uint64(in.template) << ordinalBits
	}
	place := in.turn
	if in.finisher.options.Sort {
		place = coordinate(record)
	}
	binary.BigEndian.PutUint64(key, place)
	binary.BigEndian.PutUint64(key[turnAt:], in.turn)
	if in.signer != nil {
		in.signer.Sign(&in.signatures, record, in.template, in.group)
	}
	if in.records.Bytes, err = in.finisher.large.setAside(in.records.Bytes, start+keyLen); err != nil {
		return err
	}
	if in.records.EndItem(); len(in.records.Bytes) < batchBytes {
		return nil
	}
	return in.Flush(ctx)
}

// Flush hands over what Add has held back. It must follow the last Add.
func (in *Intake) Flush(ctx context.Context) error {
	if err := in.finisher.records.Add(ctx, &in.records); err != nil || in.signer == nil {
		return err
	}
	return in.finisher.signatures.Add(ctx, &in.signatures)
}

// coordinate orders records as samtools does: by contig, with none last, by
// position, and the forward strand first.
func coordinate(r bam.Record) uint64 {
	place := uint64(r.Contig())<<33 | uint64(r.Pos()+1)<<1
	if r.Flags()&sam.Reverse != 0 {
		place++
	}
	return place
}

// templateOf returns the number of the template in a key.
func templateOf(key []byte) int64 { return int64(binary.BigEndian.Uint64(key[turnAt:]) >> ordinalBits) }
