// Package paf writes records in the Pairwise mApping Format, as minimap2 defines it.
package paf

import (
	"math"
	"strconv"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/seqio"
)

// Alignment counts the columns of a record's alignment.
type Alignment struct {
	Matches, Columns int
	gaps, gapBases   int
}

// Measure counts the columns of a mapped record, which has an NM tag.
func Measure(r *seqio.Record) (a Alignment) {
	for _, op := range r.Cigar {
		switch op.Kind() {
		case cigar.Match:
			a.Columns += op.Len()
		case cigar.Insertion, cigar.Deletion:
			a.Columns, a.gaps, a.gapBases = a.Columns+op.Len(), a.gaps+1, a.gapBases+op.Len()
		case cigar.SoftClip, cigar.HardClip:
		}
	}
	edits, _ := r.Tag("NM")
	a.Matches = a.Columns - int(edits.Int)
	return a
}

// divergence counts each gap as one difference, however long. It has four decimals.
func (a Alignment) divergence() float32 {
	compressed := a.Columns - a.gapBases + a.gaps
	return float32(math.Round(1e4*float64(compressed-a.Matches)/float64(max(compressed, 1))) / 1e4)
}

// Append appends a record as a line, or nothing if it is unmapped. A mate's name
// gets /1 or /2.
func Append(dst []byte, contigs []seqio.Contig, r *seqio.Record) []byte {
	if r.Flags&seqio.Unmapped != 0 {
		return dst
	}
	ops, before, after := cutClips(r.Cigar)
	strand := "\t+\t"
	if r.Flags&seqio.Reverse != 0 {
		strand, before, after = "\t-\t", after, before
	}
	dst = append(dst, r.Read.Name...)
	dst = append(dst, [...]string{seqio.Single: "", seqio.First: "/1", seqio.Second: "/2"}[r.Read.Mate]...)
	dst = appendColumns(dst, len(r.Read.Bases), before, len(r.Read.Bases)-after)

	contig, a := &contigs[r.Contig], Measure(r)
	dst = append(append(dst, strand...), contig.Name...)
	dst = appendColumns(dst, contig.Len, r.Pos, r.Pos+ops.ReferenceLen(), a.Matches, a.Columns, int(r.MapQ))
	return append(ops.Append(append(appendTags(dst, r, a), "\tcg:Z:"...)), '\n')
}

func appendTags(dst []byte, r *seqio.Record, a Alignment) []byte {
	dst = strconv.AppendInt(append(dst, "\tNM:i:"...), int64(a.Columns-a.Matches), 10)
	if score, ok := r.Tag("AS"); ok {
		dst = strconv.AppendInt(append(dst, "\tAS:i:"...), int64(score.Int), 10)
	}
	if r.Flags&seqio.Secondary != 0 {
		dst = append(dst, "\ttp:A:S"...)
	} else {
		dst = append(dst, "\ttp:A:P"...)
	}
	own, _ := r.Tag("de")
	divergence, ok := own.Float()
	if !ok {
		divergence = a.divergence()
	}
	return bam.AppendFloat(append(dst, "\tde:f:"...), divergence)
}

// cutClips returns the aligned operations, and the bases clipped on either side of them.
func cutClips(c cigar.Cigar) (aligned cigar.Cigar, before, after int) {
	isClip := func(op cigar.Op) bool { return op.Kind() == cigar.SoftClip || op.Kind() == cigar.HardClip }
	for ; len(c) > 0 && isClip(c[0]); c = c[1:] {
		before += c[0].Len()
	}
	for ; len(c) > 0 && isClip(c[len(c)-1]); c = c[:len(c)-1] {
		after += c[len(c)-1].Len()
	}
	return c, before, after
}

func appendColumns(dst []byte, numbers ...int) []byte {
	for _, n := range numbers {
		dst = strconv.AppendInt(append(dst, '\t'), int64(n), 10)
	}
	return dst
}
