package seqio

import (
	"bytes"

	"github.com/strmap/strmap/internal/format/bam"
)

var tab = []byte{'\t'}

// appendComment appends the read's comment as tags, with a tab before each.
func (e *Encoder) appendComment(dst []byte, r *Record) []byte {
	comment := r.Read.Comment
	if !areTags(comment) {
		return bam.AppendPrintable(append(dst, "\tCO:Z:"...), comment)
	}
	shown := r.shown()
	for field := range bytes.SplitSeq(comment, tab) {
		if !e.supersedes(r, field) {
			before := len(dst)
			if dst = shown.AppendTag(append(dst, '\t'), field); len(dst) == before+1 {
				dst = dst[:before]
			}
		}
	}
	return dst
}

// supersedes reports whether a tag that came with the read must go: because the
// record has its own, or lacks the bases that it counts along, or because it tells
// of an earlier alignment.
func (e *Encoder) supersedes(r *Record, tag []byte) bool {
	if r.OmitBases && bam.NeedsWholeRead(tag) {
		return true
	}
	switch string(tag[:len("XX:Z")]) { // other programs use these keys with other types
	case "tp:A", "ts:A", "cm:i", "s1:i", "s2:i", "nn:i", "rl:i", "zd:i", "de:f", "dv:f", "cs:Z", // minimap2's
		"mc:f", "mg:f", "mi:f": // pbmm2's
		return true
	}
	key := tag[:2]
	switch string(key) {
	case "NM", "MD", "AS", "MC", "MQ", "SA", "XA", "ZA", "ZK", "ZT":
		return true
	case "XB":
		if bam.ListsPlaces(tag) {
			return true
		}
	case "RG":
		return e.ReadGroup != ""
	case "XR":
		if e.Descriptions {
			return true
		}
	}
	_, has := r.Tag(string(key))
	return has
}

// areTags reports whether text is SAM tags with distinct keys, between tabs.
func areTags(text []byte) bool {
	var seen [128][2]uint64
	for field := range bytes.SplitSeq(text, tab) {
		if !bam.IsSAMTag(field) {
			return false
		}
		word, bit := &seen[field[0]][field[1]/64], uint64(1)<<(field[1]%64)
		if *word&bit != 0 {
			return false
		}
		*word |= bit
	}
	return true
}
