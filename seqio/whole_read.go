package seqio

import (
	"bytes"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/format/bam"
)

// withBasesForTags returns the record as it is to be written. If tags of its read
// count along all bases, as those of methylation do, hard clips become soft.
func (e *Encoder) withBasesForTags(r *Record) *Record {
	if !e.Comments || r.OmitBases || len(r.Cigar) < 2 || hardClip(r.Cigar[0])+hardClip(r.Cigar[len(r.Cigar)-1]) == 0 {
		return r
	}
	if !needWholeRead(r.Read.Comment) {
		return r
	}
	ops := e.softened.Cigar[:0]
	for _, op := range r.Cigar {
		if op.Kind() == cigar.HardClip {
			op = cigar.NewOp(cigar.SoftClip, op.Len())
		}
		if last := len(ops) - 1; last >= 0 && op.Kind() == cigar.SoftClip && ops[last].Kind() == cigar.SoftClip {
			op, ops = cigar.NewOp(cigar.SoftClip, ops[last].Len()+op.Len()), ops[:last]
		}
		ops = append(ops, op)
	}
	e.softened, e.softened.Cigar = *r, ops
	return &e.softened
}

func needWholeRead(comment []byte) bool {
	for field := range bytes.SplitSeq(comment, tab) {
		if len(field) >= len("XX:Z") && bam.NeedsWholeRead(field) {
			return areTags(comment)
		}
	}
	return false
}
