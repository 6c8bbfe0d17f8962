package shards

import (
	"errors"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/format/bam"
)

// skip is CIGAR's N.
const skip cigar.Kind = 3

var (
	errOutside      = errors.New("lies outside the header's contigs; map this shard again")
	errMateOutside  = errors.New("has its mate outside the header's contigs; map this shard again")
	errCigarLen     = errors.New("has a CIGAR that does not fit its bases; map this shard again")
	errOperation    = errors.New("has a CIGAR operation that strmap does not write; give the shards as strmap map wrote them")
	errNotForCRAM   = errors.New("is not as strmap writes a record, and its CRAM could not hold it; write BAM")
	errUnconverted  = errors.New("has no XG tag, so its methylation is unknown; map this shard again with --meth")
	errOffReference = errors.New("lies on a contig that the reference lacks; give the reference that the shards were mapped to")
)

// Contig is an @SQ line of the shards.
type Contig struct {
	Len     int
	NoBases bool // a reference is needed, and lacks this contig
}

// Uses says what else than BAM is made of the records.
type Uses struct{ CRAM, Methylation bool }

// checker refuses the records that would mislead the sorter, an encoder, the index or the calls of methylation.
type checker struct {
	contigs []Contig
	uses    Uses
	fields  bam.Fields
	tags    []bam.Tag
}

func (c *checker) check(record bam.Record) error {
	if err := record.CheckTags(); err != nil {
		return err
	}
	f := &c.fields
	c.tags = record.Unpack(f, c.tags[:0])
	var bases, skipped int
	for _, op := range f.Cigar {
		switch op.Kind() {
		case cigar.Match, cigar.Insertion, cigar.SoftClip:
			bases += op.Len()
		case skip:
			skipped += op.Len()
		case cigar.Deletion, cigar.HardClip:
		default:
			return errOperation
		}
	}
	mapped, end := f.Flags&sam.Unmapped == 0, max(record.End(), f.Pos+f.Cigar.ReferenceLen()+skipped)
	switch {
	case !c.holds(f.Contig, f.Pos, end) || mapped && f.Contig < 0:
		return errOutside
	case !c.holds(f.MateContig, f.MatePos, f.MatePos+1):
		return errMateOutside
	case len(f.Cigar) > 0 && f.ReadLen > 0 && bases != f.ReadLen:
		return errCigarLen
	case c.uses.CRAM && (skipped > 0 || mapped != (len(f.Cigar) > 0) || !mapped && f.MapQ != 0):
		return errNotForCRAM
	case f.Contig >= 0 && c.contigs[f.Contig].NoBases:
		return errOffReference
	case c.uses.Methylation && mapped:
		if _, known := record.ConvertedStrand(); !known {
			return errUnconverted
		}
	}
	return nil
}

// holds reports whether the bases [start, end) lie on a contig, or are said to lie nowhere.
func (c *checker) holds(contig, start, end int) bool {
	return contig == -1 && start == -1 || contig >= 0 && contig < len(c.contigs) && start >= 0 && end <= c.contigs[contig].Len
}
