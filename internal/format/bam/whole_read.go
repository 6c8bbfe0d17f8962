package bam

// Some tags count along the whole read as it was sequenced, and cannot be cut to a part
// of it: base modifications, and a Nanopore base caller's table of moves.

import (
	"github.com/strmap/strmap/cigar"
)

// NeedsWholeRead reports whether a valid SAM tag is true only beside all of a read's bases.
func NeedsWholeRead(field []byte) bool {
	switch string(field[:len("XX:Z")]) {
	case "MM:Z", "ML:B", "MN:i", "Mm:Z", "Ml:B", "mv:B":
		return true
	}
	return false
}

// HasWholeRead reports whether the record's bases are those that such tags count along.
// MN says how many they were; without it, a hard clip says that some are gone.
func (r Record) HasWholeRead() bool {
	for tag := range r.Tags() {
		if kind := tag[2]; tag.Key() == [2]byte{'M', 'N'} && kind != 'f' && numberSize(kind) > 0 {
			return number(kind, tag[tagHead:]) == int64(r.ReadLen())
		}
	}
	ops, _ := r.encodedCigar()
	return len(ops) == 0 || opAt(ops, 0).Kind() != cigar.HardClip && opAt(ops, len(ops)/opLen-1).Kind() != cigar.HardClip
}
