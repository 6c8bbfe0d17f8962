package fastx

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/infile"
)

// mends counts what SAM could not hold as it was.
type mends struct {
	changedTags, droppedTags, qualities int64
	cutReads                            int64   // that have lost the tags of a longer read
	firstKey                            [2]byte // of those tags
}

func (m *mends) add(later mends) {
	if m.changedTags+m.droppedTags == 0 {
		m.firstKey = later.firstKey
	}
	m.changedTags += later.changedTags
	m.droppedTags += later.droppedTags
	m.qualities += later.qualities
	m.cutReads += later.cutReads
}

// decode turns the record in r into the read as the sequencer made it. Its comment
// becomes its tags as SAM text.
func (c *Chunk) decode(r *entry) error {
	record, at := bam.Record(r.comment), c.source.bam.place(r.at)
	if err := record.CheckTags(); err != nil {
		return at.corrupt(err)
	}
	var fault error
	switch {
	case record.ReadLen() > maxReadLen:
		fault = errTooLong
	case nameLen(r.name) < len(r.name):
		fault = errors.New("has a name that SAM does not allow; rename it")
	}
	if fault != nil {
		return at.errorf("read %s %v", infile.Quote(r.name), fault)
	}
	r.failed = record.Flags()&sam.QCFail != 0
	r.bases = c.keep(record.AppendReadBases(c.decoded))
	qualities, capped := record.AppendReadQualities(c.decoded)
	if r.qualities = c.keep(qualities); capped {
		c.mended.qualities++
	}
	r.comment = c.keep(c.appendTags(c.decoded, record))
	return nil
}

// keep takes c.decoded with a field appended, and returns the field.
func (c *Chunk) keep(longer []byte) []byte {
	field := slices.Clip(longer[len(c.decoded):])
	c.decoded = longer
	return field
}

// appendTags appends tags as valid SAM text, with tabs between them. Of two with
// one key it keeps the first, which is the one that samtools finds.
func (c *Chunk) appendTags(dst []byte, record bam.Record) []byte {
	start, keys := len(dst), make([][2]byte, 0, 32)
	lostTags := int64(0)
	for tag := range record.Tags() {
		key, before := tag.Key(), len(dst)
		if describesAlignment(record, tag) {
			continue
		}
		if before > start {
			dst = append(dst, '\t')
		}
		var fate bam.Fate
		field := len(dst)
		if dst, fate = tag.AppendValidSAM(dst); fate == bam.Dropped || slices.Contains(keys, key) {
			dst = dst[:before]
			c.mended.add(mends{droppedTags: 1, firstKey: key})
			continue
		}
		if bam.NeedsWholeRead(dst[field:]) && !record.HasWholeRead() {
			dst, lostTags = dst[:before], 1
			continue
		}
		if record.Flags()&sam.Reverse != 0 { // it is turned back, as the bases are
			turned := bam.Shown{ReadLen: record.ReadLen(), End: record.ReadLen(), Reverse: true}.AppendTag(dst, dst[field:])
			dst = append(turned[:field], turned[len(dst):]...)
		}
		if keys = append(keys, key); fate == bam.Changed {
			c.mended.add(mends{changedTags: 1, firstKey: key})
		}
	}
	c.mended.cutReads += lostTags
	return dst
}

// describesAlignment reports whether a record's tag would be false of a new alignment.
func describesAlignment(record bam.Record, tag bam.Tag) bool {
	switch key := tag.Key(); string(key[:]) {
	case "XG", "XM", "XR": // other programs than Bismark use these keys too
		_, known := record.ConvertedStrand()
		return known
	case "XB":
		return bytes.HasPrefix(tag, []byte("XBZ")) && bam.ListsPlaces(tag[:len(tag)-1])
	case "AM", "AS", "BQ", "CC", "CG", "CP", "H0", "H1", "H2", "HI", "IH", "MC", "MD", "MQ", "NH", "NM", "PQ", "SA", "SM", "UQ",
		"X0", "X1", "XA", "XS", "ZA", "ZK", "ZT", "ms", "pa":
		return true
	}
	return false
}

// warnings tells what was done about the header, and the records read so far.
func (b *bamReader) warnings() (warnings []string) {
	var done []string
	count := func(n int64, what string) {
		if n > 0 {
			done = append(done, fmt.Sprintf("%s: %d", what, n))
		}
	}
	m := b.mended
	count(int64(b.mendedLines), "header lines mended")
	count(m.qualities, "reads with qualities lowered to 93")
	count(m.changedTags, "tags mended")
	count(m.droppedTags, "tags dropped")
	if m.changedTags+m.droppedTags > 0 {
		done = append(done, fmt.Sprintf("the first such tag is %q", m.firstKey))
	}
	if len(done) > 0 {
		warnings = append(warnings, b.file+": SAM cannot hold all of it as it is; "+strings.Join(done, "; "))
	}
	if m.cutReads > 0 {
		warnings = append(warnings, fmt.Sprintf("%s: reads that were clipped hard or trimmed, so that their tags of base modifications "+
			"or moves no longer fit and were dropped: %d; the instrument's own BAM has them whole", b.file, m.cutReads))
	}
	if b.orphans > 0 {
		warnings = append(warnings, fmt.Sprintf("%s: paired reads whose mate is missing were taken as single reads: %d", b.file, b.orphans))
	}
	return warnings
}
