package bam

// Some tags have a value for each base, and must follow the bases when a read is
// reversed or clipped. Nothing in a tag says so, and the length of a barcode or a name
// may be the read's by chance. So they are known by key, type and length together.

import (
	"bytes"
	"strings"
)

// baseOrder says how a tag's values lie.
type baseOrder uint8

const (
	notPerBase  baseOrder = iota
	likeQual              // in the order of SEQ
	likeSeq               // also complemented with it
	asSequenced           // in the order of the read, on either strand
	againstRead           // in the opposite order, on either strand
)

func orderOf(field []byte) baseOrder {
	switch string(field[:len("XX:Z")]) {
	case "OQ:Z", "U2:Z", "BQ:Z", // SAM's own
		"BD:Z", "BI:Z", // GATK's qualities of indels
		"XM:Z",         // Bismark's methylation
		"t0:Z", "tp:B", // Ultima's errors in homopolymers
		"aq:Z", "bq:Z", "ad:B", "ae:B", "bd:B", "be:B", "cd:B", "ce:B": // fgbio's consensus reads
		return likeQual
	case "E2:Z", "ac:Z", "bc:Z":
		return likeSeq
	case "dq:Z", "dt:Z", "iq:Z", "mq:Z", "sq:Z", "st:Z", "ip:B", "pw:B", "fi:B", "fp:B", "sm:B", "sx:B": // PacBio's
		return asSequenced
	case "ri:B", "rp:B":
		return againstRead
	}
	return notPerBase
}

// Shown is the part of a read that a record shows.
type Shown struct {
	ReadLen    int
	Start, End int // in the read as it was sequenced
	Reverse    bool
}

// AppendTag appends a valid SAM tag of the whole read, as it holds for the part that
// is shown. It appends nothing for a tag of bases if no base is shown.
func (s Shown) AppendTag(dst, field []byte) []byte {
	order := orderOf(field)
	if order == notPerBase || !s.Reverse && s.End-s.Start == s.ReadLen || countValues(field) != s.ReadLen {
		return append(dst, field...)
	}
	if s.Start == s.End {
		return dst
	}
	if order == againstRead {
		s.Start, s.End = s.ReadLen-s.End, s.ReadLen-s.Start
	}
	reverse := s.Reverse && (order == likeQual || order == likeSeq)
	if field[3] == 'B' {
		const headLen = len("XX:B:c")
		return appendNumbers(append(dst, field[:headLen]...), field[headLen:], s.Start, s.End, reverse)
	}
	dst = append(dst, field[:tagPrefixLen]...)
	letters := field[tagPrefixLen:][s.Start:s.End]
	if !reverse {
		return append(dst, letters...)
	}
	for i := len(letters) - 1; i >= 0; i-- {
		if order == likeSeq {
			dst = append(dst, complementLetter(letters[i]))
		} else {
			dst = append(dst, letters[i])
		}
	}
	return dst
}

func countValues(field []byte) int {
	if field[3] == 'B' {
		return bytes.Count(field, []byte{','})
	}
	return len(field) - tagPrefixLen
}

// appendNumbers appends those from start to end of a list that has a comma before each.
func appendNumbers(dst, list []byte, start, end int, reverse bool) []byte {
	from := afterNumbers(list, start)
	list = from[:len(from)-len(afterNumbers(from, end-start))]
	for reverse && len(list) > 0 {
		last := bytes.LastIndexByte(list, ',')
		dst, list = append(dst, list[last:]...), list[:last]
	}
	return append(dst, list...)
}

func afterNumbers(list []byte, n int) []byte {
	for range n {
		next := bytes.IndexByte(list[1:], ',')
		if next < 0 {
			return nil
		}
		list = list[1+next:]
	}
	return list
}

// complementLetter keeps the case, and anything that is no base.
func complementLetter(letter byte) byte {
	const letters, paired = "ACGTRYKMBDHVacgtrykmbdhv", "TGCAYRMKVHDBtgcayrmkvhdb"
	if i := strings.IndexByte(letters, letter); i >= 0 {
		return paired[i]
	}
	return letter
}
