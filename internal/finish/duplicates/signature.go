// Package duplicates finds the templates that Picard's MarkDuplicates would flag in
// input grouped by name, and counts them as it does. docs/finishing.md has the rules.
//
// A [Signer] gives each template a signature (signature.go). Sorted, the signatures
// of duplicates are neighbours, and a [Finder] need only walk along them (walk.go).
package duplicates

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/biogo/hts/sam"
	"github.com/zeebo/xxh3"

	"github.com/strmap/strmap/internal/finish/extsort"
	"github.com/strmap/strmap/internal/finish/umi"
	"github.com/strmap/strmap/internal/format/bam"
)

// A signature is big-endian words. It is sorted by its key, which is these, and then a
// last word: the template's number, coversBit and the score.
const (
	wordLen = 8

	endAt      = 0  // a single read's end, or the lower of a pair's
	scopeAt    = 8  // the library and original strand, or a hash of those and the barcode
	otherEndAt = 16 // witness; pairBit and the higher end; or noMate
	umiAt      = 24 // two words, only with Options.UMI

	// A witness says that some pair has an end, so that single reads there are
	// duplicates. It is all key. At each end come witnesses, then pairs, then single reads.
	witness = 0
	pairBit = 1 << 63
	noMate  = math.MaxUint64

	scoreBits     = 17
	scoreMask     = 1<<scoreBits - 1
	coversBit     = 1 << scoreBits // the pair is the witness of its own lower end
	templateShift = scoreBits + 1
)

// After the key comes the template's place on the flow cell.
const (
	tileAt    = 0 // the read group, and the ranked tile
	surfaceAt = 8
	pixelAt   = 16

	groupShift = 32
	turnedBit  = 1 // of a surface: the first mate is on the reverse strand, and the second is not
	locatedBit = 2
)

// KeyLen returns the length of a signature's key.
func (f *Finder) KeyLen() int {
	if f.options.UMI {
		return umiAt + 3*wordLen
	}
	return umiAt + wordLen
}

const (
	// Picard's score of a read is the sum of its qualities of leastQuality or more.
	leastQuality = 15
	maxScore     = 16383
	// passScore is added for a read that passed the sequencer's checks. It outweighs the qualities of two.
	passScore = 1 << 15

	// clipRoom keeps an end positive where clipped bases lie before the contig.
	clipRoom = 1 << 30
)

var be = binary.BigEndian

// Signer makes one thread's signatures, and counts its records.
type Signer struct {
	finder    *Finder
	counts    []Counts // by library
	lastID    []byte   // of the read group that was looked up last
	lastGroup int
	barcoded  bool // some read has had a barcode
	first     read // a first mate that waits for its second
}

// read is what counts of one mapped primary record.
type read struct {
	end, scope, score uint64
	umi               umi.Code
	group             int
}

// Sign counts a record, and adds its template's signature to the batch once it is
// known. The records of a template come together. group is the record's, from
// Finder.Group, or OwnGroup.
func (s *Signer) Sign(batch *extsort.Batch, r bam.Record, template int64, group int) {
	tags := s.tagsOf(r)
	if group == OwnGroup {
		group = s.groupOf(tags.group)
	}
	library := s.finder.libraryOf[group]
	counts, flags := &s.counts[library], r.Flags()
	switch {
	case flags&sam.Unmapped != 0:
		counts.Unmapped++
		return
	case flags&(sam.Secondary|sam.Supplementary) != 0:
		counts.NotPrimary++
		return
	}
	this := read{end: s.fivePrimeEnd(r), scope: tags.strand<<32 | uint64(library), score: score(r.Qualities()), group: group}
	if flags&sam.QCFail == 0 {
		this.score += passScore
	}
	if s.barcoded = s.barcoded || len(tags.barcode) > 0; s.finder.options.UMI {
		if this.umi = s.first.umi; flags&(sam.Paired|sam.Read2|sam.MateUnmapped) != sam.Paired|sam.Read2 {
			this.umi = umi.Pack(tags.barcode)
		}
	} else if len(tags.barcode) > 0 {
		this.scope = xxh3.HashSeed(tags.barcode, this.scope)
	}
	switch {
	case flags&(sam.Paired|sam.MateUnmapped) != sam.Paired:
		counts.Singles++
		s.appendKey(batch, this, noMate, uint64(template)<<templateShift|this.score)
		endSignature(batch, r.Name(), group, 0)
	case flags&sam.Read1 != 0:
		counts.Pairs++
		s.first = this
	default:
		s.signPair(batch, s.first, this, r.Name(), uint64(template))
	}
}

// signPair gives the pair its first mate's library, barcode and UMI.
func (s *Signer) signPair(batch *extsort.Batch, first, second read, name []byte, template uint64) {
	// Copies that were read from opposite strands cannot be optical duplicates.
	var turned uint64
	if first.end&1 > second.end&1 {
		turned = turnedBit
	}
	low, high := first, second
	if high.end < low.end {
		low, high = high, low
	}
	last := template<<templateShift | (first.score + second.score)
	s.appendKey(batch, high, witness, last)
	batch.EndItem()
	if low.scope == first.scope {
		last |= coversBit
	} else {
		s.appendKey(batch, low, witness, last|coversBit) // the bit keeps the two keys apart
		batch.EndItem()
	}
	first.end = low.end
	s.appendKey(batch, first, pairBit|high.end, last)
	endSignature(batch, name, first.group, turned)
}

func (s *Signer) appendKey(batch *extsort.Batch, r read, otherEnd, last uint64) {
	key := be.AppendUint64(be.AppendUint64(be.AppendUint64(batch.Bytes, r.end), r.scope), otherEnd)
	if s.finder.options.UMI {
		key = be.AppendUint64(be.AppendUint64(key, r.umi[0]), r.umi[1])
	}
	batch.Bytes = be.AppendUint64(key, last)
}

func endSignature(batch *extsort.Batch, name []byte, group int, turned uint64) {
	l := locate(name, group)
	for _, word := range [...]uint64{uint64(group)<<groupShift | uint64(l.rankedTile), l.surface | turned, l.pixel} {
		batch.Bytes = be.AppendUint64(batch.Bytes, word)
	}
	batch.EndItem()
}

// fivePrimeEnd packs the contig, the position that the read's first base would
// have without clipping, and in the lowest bit the strand.
func (s *Signer) fivePrimeEnd(r bam.Record) uint64 {
	left, right := r.Clips()
	pos, reverse := r.Pos()-left, uint64(0)
	if r.Flags()&sam.Reverse != 0 {
		pos, reverse = r.End()-1+right, 1
	}
	// Copies of a read across the origin may have their primary records on either side.
	if length := s.finder.circles[r.Contig()]; length > 0 {
		pos = (pos%length + length) % length
	}
	return uint64(r.Contig())<<33 | uint64(pos+clipRoom)<<1 | reverse
}

// score sums eight qualities at a time. They are below 128, as SAM demands.
func score(qualities []byte) uint64 {
	const everyByte, everyOtherByte = 0x0101010101010101, 0x00ff00ff00ff00ff
	var sum uint64
	for ; len(qualities) >= 8; qualities = qualities[8:] {
		word := binary.LittleEndian.Uint64(qualities)
		word &= ((word + (128-leastQuality)*everyByte) >> 7 & everyByte) * 0xff
		sum += (word&everyOtherByte + word>>8&everyOtherByte) * 0x0001000100010001 >> 48
	}
	for _, quality := range qualities {
		if quality >= leastQuality {
			sum += uint64(quality)
		}
	}
	return min(sum, maxScore)
}

// groupOf looks up the value of an RG tag.
func (s *Signer) groupOf(id []byte) int {
	if !bytes.Equal(id, s.lastID) {
		s.lastID, s.lastGroup = append(s.lastID[:0], id...), s.finder.Group(string(id))
	}
	return s.lastGroup
}

// tags is what counts of a record's tags.
type tags struct {
	group, barcode []byte
	strand         uint64 // that a bisulfite read is from, by Bismark's XG: 1 for the top, and 2 for the bottom
}

func (s *Signer) tagsOf(r bam.Record) (t tags) {
	barcodeKey := s.finder.options.BarcodeTag
	if s.finder.options.UMI {
		barcodeKey = umi.Tag
	}
	for tag := range r.Tags() {
		key := tag.Key()
		if key == barcodeKey && t.barcode == nil {
			if t.barcode = tag.Text(); t.barcode == nil {
				t.barcode = tag[len(key):] // a number stands as its bytes
			}
		}
		switch {
		case key == [2]byte{'R', 'G'} && t.group == nil:
			t.group = tag.Text()
		case key == [2]byte{'X', 'G'} && string(tag.Text()) == "CT":
			t.strand = 1
		case key == [2]byte{'X', 'G'} && string(tag.Text()) == "GA":
			t.strand = 2
		}
	}
	return t
}
