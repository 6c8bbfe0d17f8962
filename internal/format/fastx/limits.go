package fastx

import (
	"fmt"

	"github.com/strmap/strmap/internal/format/infile"
)

const (
	// maxReadLen is the most bases that a read may have.
	maxReadLen = 10_000_000

	// MaxShortLen is the most for a read that only the methods for short reads can
	// serve: one of a pair, or one that is searched for.
	MaxShortLen = 100_000

	// maxNameLen is SAM's limit for QNAME.
	maxNameLen = 254
)

// maxRecordText bounds the text held for one record, so that a damaged file is
// refused before it fills the memory. It has room for the longest read, with tags
// that give a number for each base. Tests lower it.
var maxRecordText = 128 << 20

func maxHeaderLen() int { return maxRecordText / 2 }

var (
	errTooLong = fmt.Errorf("is longer than the limit of %d bases; cut it into pieces, or are the reads and the reference swapped?", maxReadLen)

	errLongMate = fmt.Errorf("is one of a pair, and longer than the limit of %d bases for those; map such reads as single reads", MaxShortLen)
)

// checkMateLengths comes once the reads are paired.
func (c *Chunk) checkMateLengths() error {
	for i := 0; c.longest > MaxShortLen && i < len(c.reads); i++ {
		if r := &c.reads[i]; r.mate != Single && len(r.bases) > MaxShortLen {
			return c.place(i).errorf("read %s %v", infile.Quote(r.name), errLongMate)
		}
	}
	return nil
}
