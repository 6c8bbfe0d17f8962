package fastx

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/strmap/strmap/internal/format/infile"
)

// Encoding is the scale of a FASTQ file's qualities.
type Encoding uint8

// The values of seqio.QualityEncoding.
const (
	Phred33 Encoding = iota
	Phred64
	Solexa
)

const (
	phred33Zero = '!'
	phred64Zero = '@'
	solexaMin   = ';'
)

// qualityTable maps an encoding's letters to Phred+33, and other bytes to 0.
func qualityTable(e Encoding) *[256]byte {
	var table [256]byte
	for b := '!'; b <= '~'; b++ {
		switch score := float64(b - phred64Zero); {
		case e == Phred33:
			table[b] = byte(b)
		case e == Phred64 && b >= phred64Zero:
			table[b] = phred33Zero + byte(score)
		case e == Solexa && b >= solexaMin:
			// Solexa scores the odds of an error, and Phred its chance.
			table[b] = phred33Zero + byte(math.Round(10*math.Log10(1+math.Pow(10, score/10))))
		}
	}
	return &table
}

// looksOffsetBy64 reports whether qualities read as Phred+33 are too good to be
// true: none is low, and some are beyond what short-read instruments claim.
// The top letter alone is a common stand-in for unknown qualities.
func looksOffsetBy64(reads []entry) bool {
	const highestPlausible = phred33Zero + 55
	lowest, highest := byte('~'), byte(0)
	for i := range reads {
		for _, q := range reads[i].qualities {
			if q < solexaMin {
				return false
			}
			lowest, highest = min(lowest, q), max(highest, q)
		}
	}
	return highest > highestPlausible && lowest < '~'
}

// check splits the header that a scanner left in r.name, and validates and
// normalises the read in place. Its error completes the words "read NAME".
func (s *Source) check(r *entry) error {
	if err := splitHeader(r); err != nil {
		return err
	}
	if len(r.bases) > maxReadLen {
		return errTooLong
	}
	plainBases, plainQualities := arePlain(r.bases, r.qualities)
	if !plainBases {
		if err := normaliseBases(r.bases); err != nil {
			return err
		}
	}
	if !plainQualities || s.options.Qualities != Phred33 {
		return s.convertQualities(r.qualities)
	}
	return nil
}

// arePlain is the fast path. It vouches for bases that are all A, C, G or T, and
// for qualities that are all Phred+33. The last word overlaps the one before.
func arePlain(bases, qualities []byte) (plainBases, plainQualities bool) {
	if len(bases) < wordLen {
		return false, false
	}
	if len(qualities) != len(bases) {
		qualities = bases // there are none, so any verdict on them will do
	}
	last := len(bases) - wordLen
	oddBases := notACGT(binary.LittleEndian.Uint64(bases[last:]))
	oddQualities := notGraphic(binary.LittleEndian.Uint64(qualities[last:]))
	bases, qualities = bases[:len(bases):len(bases)], qualities[:len(bases):len(bases)] // spares the loop its checks
	for i := 0; i < len(bases)-wordLen; i += wordLen {
		oddBases |= notACGT(binary.LittleEndian.Uint64(bases[i : i+wordLen]))
		oddQualities |= notGraphic(binary.LittleEndian.Uint64(qualities[i : i+wordLen]))
	}
	return oddBases == 0, oddQualities&highBits == 0
}

func normaliseBases(bases []byte) error {
	for i := 0; ; i++ {
		if i += CopyLetters(bases[i:], bases[i:]); i == len(bases) {
			return nil
		}
		if bases[i] != '.' {
			return fmt.Errorf("has at base %d %s", i+1, ExplainLetter(bases[i]))
		}
		bases[i] = 'N'
	}
}

func (s *Source) convertQualities(qualities []byte) error {
	for i, q := range qualities {
		if qualities[i] = s.qualities[q]; qualities[i] != 0 {
			continue
		}
		if '!' <= q && q <= '~' {
			return fmt.Errorf("has the quality %q at base %d, which is below the range of the chosen encoding; are the qualities Phred+33?", q, i+1)
		}
		return fmt.Errorf("has the quality %q at base %d, which is outside '!' to '~'; is the file damaged?", []byte{q}, i+1)
	}
	return nil
}

// splitHeader divides r.name into a name that SAM can hold, and a comment.
func splitHeader(r *entry) error {
	header := r.name
	end := nameLen(header)
	if end < len(header) {
		if end == 0 && isBlank(header[0]) {
			header = bytes.TrimLeft(header, " \t")
			end = nameLen(header)
		}
		rest := trimEnd(header[end:])
		if bytes.IndexByte(rest, '\r') >= 0 {
			return errors.New("has a carriage return inside its header; give the file one kind of line end")
		}
		if len(rest) > 0 && !isBlank(rest[0]) {
			return fmt.Errorf("has %s in its name, which SAM does not allow; rename it", infile.Quote(rest[:1]))
		}
		for len(rest) > 0 && isBlank(rest[0]) {
			rest = rest[1:]
		}
		r.comment = rest[:len(rest):len(rest)]
	}
	r.name = header[:end:end]
	if end == 0 {
		return errors.New("has no name, and SAM needs one")
	}
	if end > maxNameLen && len(trimMateSuffix(r.name)) > maxNameLen {
		return fmt.Errorf("has a name of %d bytes, and SAM allows %d; rename it", end, maxNameLen)
	}
	return nil
}

// nameLen counts the leading bytes that a QNAME may have: '!' to '~', but not '@'.
func nameLen(header []byte) int {
	i := 0
	for ; i+wordLen <= len(header); i += wordLen {
		word := binary.LittleEndian.Uint64(header[i:])
		atSigns := word ^ '@'*eachByte - eachByte
		// Carries can only flag bytes after one that is rightly flagged.
		if odd := (notGraphic(word) | atSigns) & highBits; odd != 0 {
			return i + bits.TrailingZeros64(odd)/8
		}
	}
	for i < len(header) && '!' <= header[i] && header[i] <= '~' && header[i] != '@' {
		i++
	}
	return i
}

func isBlank(b byte) bool { return b == ' ' || b == '\t' }

func firstWord(header []byte) []byte {
	header = bytes.TrimLeft(header, " \t")
	if end := bytes.IndexAny(header, " \t"); end >= 0 {
		return header[:end]
	}
	return trimEnd(header)
}
