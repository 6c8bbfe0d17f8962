package seqio

import (
	"bytes"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/internal/format/bam"
)

// AppendBAM appends the header as the start of an uncompressed BAM stream.
func (h *Header) AppendBAM(dst []byte) []byte {
	dst = bam.AppendHeader(dst, h.AppendSAM(nil), len(h.listed))
	for _, contig := range h.listed {
		dst = bam.AppendContig(dst, contig.Name, contig.Len)
	}
	return dst
}

// id returns the number by which BAM records refer to a contig.
func (h *Header) id(contig int) int {
	if h.ids == nil || contig == NoContig {
		return contig
	}
	return int(h.ids[contig])
}

// AppendBAM appends the record as uncompressed BAM.
func (e *Encoder) AppendBAM(dst []byte, r *Record) []byte {
	r = e.withBasesForTags(r)
	bases, qualities := r.sequence()
	if r.Flags&Reverse != 0 {
		e.reverse = appendReversed(appendReverseComplement(e.reverse[:0], bases), qualities)
		bases, qualities = e.reverse[:len(bases)], e.reverse[len(bases):]
	}
	fields := bam.Fields{
		Name: r.Read.Name, Flags: sam.Flags(r.allFlags()), MapQ: r.MapQ, Cigar: r.Cigar, ReadLen: len(bases),
		Contig: e.Header.id(r.Contig), Pos: r.Pos,
		MateContig: e.Header.id(r.MateContig), MatePos: r.MatePos, TemplateLen: r.TemplateLen,
	}
	start := len(dst)
	dst = bam.AppendSequence(bam.BeginRecord(dst, &fields), bases, qualities)
	return bam.EndRecord(e.appendBAMTags(dst, r), start, &fields)
}

func (e *Encoder) appendBAMTags(dst []byte, r *Record) []byte {
	for i := range r.Tags {
		if tag := &r.Tags[i]; tag.Text != nil {
			dst = bam.AppendTextTag(dst, tag.Key, tag.Text)
		} else if tag.isFloat {
			value, _ := tag.Float()
			dst = bam.AppendFloatTag(dst, tag.Key, value)
		} else {
			dst = bam.AppendIntTag(dst, tag.Key, int64(tag.Int))
		}
	}
	if e.extra = e.appendExtraTags(e.extra[:0], r); len(e.extra) > 0 {
		for field := range bytes.SplitSeq(e.extra[1:], tab) {
			dst = bam.AppendTagFromSAM(dst, field)
		}
	}
	return dst
}
