// Package readkind tells from the first records of an input whether its reads are of
// another kind than the command expects: converted, spliced, interleaved or foreign,
// or with UMIs that go unused. count.go gathers the evidence, and judge.go weighs it.
package readkind

import (
	"bytes"

	"github.com/zeebo/xxh3"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/finish/umi"
	"github.com/strmap/strmap/internal/format/fastx"
	"github.com/strmap/strmap/seqio"
)

const (
	// Nearly all introns have a length in this range, and few deletions do.
	shortestIntron, longestIntron = 50, 500_000

	// farMates is beyond the fragments of ordinary libraries.
	farMates = 2000

	// junctionSlack is how far two parts of a read may overlap or lie apart in it, and still be neighbours.
	junctionSlack = 20

	// compositionBases of a read are enough to tell whether it is converted.
	compositionBases = 300
)

// Counts is the evidence in some reads. The zero value is ready.
type Counts struct {
	reads, bases        int
	mapped, mappedBases int
	converted           int // reads that lack C or G, and fit the reference badly if at all
	neighbours          int // single reads whose name is that of the last read's mate
	otherJunctions      int // between parts of a read, but unlike an intron

	introns   []intron // within reads
	farPairs  []intron // between mates that face each other
	nameUMIs  []uint64 // hashes
	taggedUMI int      // reads with an RX tag

	umi      []byte
	lastName []byte
	run      int // of single reads in a row that have mates' names
}

// intron is a gap in the reference between neighbouring bases of a read, or between mates.
type intron struct{ contig, start, end int }

// Reads returns how many were counted.
func (c *Counts) Reads() int { return c.reads }

// Add counts the records of whole templates, which come in input order.
func (c *Counts) Add(records []seqio.Record) {
	for len(records) > 0 {
		n := 1
		for n < len(records) && records[n].Read == records[0].Read {
			n++
		}
		c.addRead(records[:n])
		records = records[n:]
	}
}

// addRead takes the records of one read, the primary first.
func (c *Counts) addRead(records []seqio.Record) {
	primary, read := &records[0], records[0].Read
	c.reads++
	c.bases += len(read.Bases)
	c.addName(read)
	if isLopsided(read.Bases[:min(len(read.Bases), compositionBases)]) && !fitsWell(primary) {
		c.converted++
	}
	if primary.Flags&seqio.Unmapped == 0 {
		c.mapped++
		c.mappedBases += len(read.Bases)
		c.addJunctions(records)
		c.addPair(primary)
	}
}

func (c *Counts) addName(read *seqio.Read) {
	if read.Mate != seqio.Single || !fastx.AreMates(c.lastName, read.Name) {
		c.run = 0
	}
	switch c.run++; c.run {
	case 2:
		c.neighbours++
	case 3: // names that many reads share say nothing
		c.neighbours--
	}
	c.lastName = append(c.lastName[:0], read.Name...)
	var err error
	if c.umi, err = (umi.Source{}).Append(c.umi[:0], read.Name, nil); err == nil {
		c.nameUMIs = append(c.nameUMIs, xxh3.Hash(c.umi))
	}
	if bytes.HasPrefix(read.Comment, []byte("RX:Z:")) || bytes.Contains(read.Comment, []byte("\tRX:Z:")) {
		c.taggedUMI++
	}
}

// isLopsided reports whether one of C and G is far rarer than the other, in bases that
// are not just a simple repeat. A genome has about as many of each on either strand.
func isLopsided(bases []byte) bool {
	count := func(base byte) int { return bytes.Count(bases, []byte{base}) }
	c, g := count('C'), count('G')
	return 3*min(c, g) < max(c, g) && 2*max(c, g) < len(bases) && 10*min(count('A'), count('T')) >= len(bases)
}

// fitsWell reports whether under a tenth of a read is clipped or differs.
func fitsWell(r *seqio.Record) bool {
	if r.Flags&seqio.Unmapped != 0 {
		return false
	}
	edits, _ := r.Tag("NM")
	before, after := clips(r)
	return 10*(int(edits.Int)+before+after) < len(r.Read.Bases)
}

// clips returns the bases of the read that are left and right of the alignment.
func clips(r *seqio.Record) (left, right int) {
	clip := func(op cigar.Op) int {
		if op.Kind() == cigar.SoftClip || op.Kind() == cigar.HardClip {
			return op.Len()
		}
		return 0
	}
	return clip(r.Cigar[0]), clip(r.Cigar[len(r.Cigar)-1])
}

// addJunctions looks at the long deletions of a read, and at how its parts are joined.
func (c *Counts) addJunctions(records []seqio.Record) {
	for i := range records {
		r := &records[i]
		if !isPart(r) {
			continue
		}
		c.addDeletions(r)
		if i == 0 {
			continue
		}
		// Each further part adds one junction, on one side or the other.
		if gap, ok := intronBeside(r, records); ok {
			c.introns = append(c.introns, gap)
		} else {
			c.otherJunctions++
		}
	}
}

// addPair looks for an intron between mates, since reads of under 60 bases are never split.
func (c *Counts) addPair(r *seqio.Record) {
	if r.TemplateLen < farMates || r.TemplateLen > longestIntron {
		return // only the left mate has a length above 0
	}
	if r.Flags&(seqio.Reverse|seqio.MateReverse) == seqio.MateReverse {
		c.farPairs = append(c.farPairs, intron{r.Contig, r.Pos, r.MatePos})
	} else {
		c.otherJunctions++
	}
}

// isPart reports whether a record places a part of its read, and is no alternative to another.
func isPart(r *seqio.Record) bool {
	if r.Flags&seqio.Secondary == 0 {
		return true
	}
	_, split := r.Tag("SA") // as with -M
	return split
}

func (c *Counts) addDeletions(r *seqio.Record) {
	pos := r.Pos
	for i, op := range r.Cigar {
		if op.Kind() == cigar.Deletion && op.Len() >= shortestIntron {
			c.introns = append(c.introns, intron{r.Contig, pos, pos + op.Len()})
		} else if op.Kind() == cigar.Insertion && op.Len() >= shortestIntron {
			c.otherJunctions++ // variants and tandem repeats give as many of these
		}
		pos += r.Cigar[i : i+1].ReferenceLen()
	}
}

func intronBeside(r *seqio.Record, records []seqio.Record) (intron, bool) {
	const mostTried = 64 // a long read may have hundreds of parts
	for i := range records[:min(len(records), mostTried)] {
		left, right := r, &records[i]
		if right == r || !isPart(right) || right.Contig != r.Contig || (right.Flags^r.Flags)&seqio.Reverse != 0 {
			continue
		}
		if right.Pos < left.Pos {
			left, right = right, left
		}
		_, unaligned := clips(left)
		rightStart, _ := clips(right)
		inRead := rightStart - (len(r.Read.Bases) - unaligned)
		gap := intron{r.Contig, left.Pos + left.Cigar.ReferenceLen(), right.Pos}
		if length := gap.end - gap.start - inRead; max(inRead, -inRead) <= junctionSlack && length >= shortestIntron && length <= longestIntron {
			return gap, true
		}
	}
	return intron{}, false
}

// Merge adds the counts of the reads that follow.
func (c *Counts) Merge(later *Counts) {
	c.reads += later.reads
	c.bases += later.bases
	c.mapped += later.mapped
	c.mappedBases += later.mappedBases
	c.converted += later.converted
	c.neighbours += later.neighbours
	c.otherJunctions += later.otherJunctions
	c.taggedUMI += later.taggedUMI
	c.introns = append(c.introns, later.introns...)
	c.farPairs = append(c.farPairs, later.farPairs...)
	c.nameUMIs = append(c.nameUMIs, later.nameUMIs...)
}
