package seqio

import (
	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/format/bam"
)

// Encoder turns records into SAM or BAM. It appends to the caller's slice and,
// once warm, allocates nothing. Use one for each goroutine.
type Encoder struct {
	// Header gives the contigs that records refer to. It must be set.
	Header *Header
	// ReadGroup, if not empty, is every record's RG tag.
	ReadGroup string
	// Comments keeps each read's comment: as tags if it is tab-separated SAM
	// tags, else as one CO tag. A read with tags of base modifications (MM, ML)
	// is then never clipped hard, and records without bases leave those out.
	Comments bool
	// Descriptions adds the description of the record's contig as an XR tag.
	Descriptions bool

	extra    []byte // scratch for extraTags
	reverse  []byte // scratch for the other strand
	softened Record // scratch for withBasesForTags
}

// sequence returns the bases and qualities that the record shows, in the order
// of the read: for a Reverse record they are still to be turned round.
func (r *Record) sequence() (bases, qualities []byte) {
	shown := r.shown()
	if qualities = r.Read.Qualities; len(qualities) > 0 {
		qualities = qualities[shown.Start:shown.End]
	}
	return r.Read.Bases[shown.Start:shown.End], qualities
}

// shown returns the part of the read that is not clipped hard or left out.
func (r *Record) shown() bam.Shown {
	if r.OmitBases {
		return bam.Shown{ReadLen: len(r.Read.Bases)}
	}
	before, after, reverse := 0, 0, r.Flags&Reverse != 0
	if len(r.Cigar) >= 2 {
		before, after = hardClip(r.Cigar[0]), hardClip(r.Cigar[len(r.Cigar)-1])
	}
	if reverse {
		before, after = after, before
	}
	return bam.Shown{ReadLen: len(r.Read.Bases), Start: before, End: len(r.Read.Bases) - after, Reverse: reverse}
}

func hardClip(op cigar.Op) int {
	if op.Kind() == cigar.HardClip {
		return op.Len()
	}
	return 0
}

// appendExtraTags appends, as SAM text with a tab before each, the tags that
// come from the Encoder's settings and not from the record.
func (e *Encoder) appendExtraTags(dst []byte, r *Record) []byte {
	if e.ReadGroup != "" {
		dst = append(append(dst, "\tRG:Z:"...), e.ReadGroup...)
	}
	if e.Descriptions && r.Contig != NoContig {
		if description := e.Header.contigs[r.Contig].Description; description != "" {
			dst = bam.AppendPrintable(append(dst, "\tXR:Z:"...), description)
		}
	}
	if e.Comments && len(r.Read.Comment) > 0 {
		dst = e.appendComment(dst, r)
	}
	return dst
}
