package cram

import (
	"cmp"
	"slices"
	"sort"

	"github.com/strmap/strmap/internal/format/bam"
)

const (
	// PieceRecords trades size against the time of a region query, which decodes
	// whole slices.
	PieceRecords = 10_000
	// PieceBytes of BAM end a piece of longer reads sooner, to bound memory.
	PieceBytes = 4 << 20
	// EncoderBytes is about what an Encoder holds for such a piece.
	EncoderBytes = 14 << 20

	// ownSliceRecords of one contig are enough to pay for a slice's tables.
	// Contigs with fewer share slices.
	ownSliceRecords = 1000
)

// Encoder turns BAM records into pieces, on one goroutine. The same records always
// give the same bytes.
type Encoder struct {
	header *Header
	sorted bool

	unpacked []record
	mates    mateFinder
	series   [seriesCount]column
	tags     tagSet
	diff     differ
	blocks   compressor
	letters  []byte // for the checksum of a slice
	stored   []byte // the slice's blocks so far
}

// NewEncoder returns an Encoder for records in coordinate order, or in any order.
func (h *Header) NewEncoder(sorted bool) *Encoder { return &Encoder{header: h, sorted: sorted} }

// Encode encodes whole BAM records that lie one after another, best as many as
// PieceRecords and PieceBytes allow. They must be such as strmap writes: an unmapped
// one has no CIGAR or MAPQ, and a mapped one lies within its contig, and has no
// operations but those of package cigar.
func (e *Encoder) Encode(data []byte) *Piece {
	e.unpacked = e.unpacked[:0]
	for encoded := range bam.Records(data) {
		e.unpacked = slices.Grow(e.unpacked, 1)[:len(e.unpacked)+1]
		e.unpacked[len(e.unpacked)-1].unpack(encoded)
	}
	piece := new(Piece)
	for rest := e.unpacked; len(rest) > 0; {
		n := len(rest)
		if e.sorted {
			n = sliceLen(rest)
		}
		piece.containers, rest = append(piece.containers, e.encodeSlice(rest[:n])), rest[n:]
	}
	return piece
}

// sliceLen returns how many sorted records the next slice takes: those of one contig,
// or of several contigs that have few.
func sliceLen(records []record) (n int) {
	for n < len(records) {
		contig := records[n].Contig
		run := sort.Search(len(records)-n, func(i int) bool { return records[n+i].Contig != contig })
		if run >= ownSliceRecords || contig == noContig {
			return cmp.Or(n, run)
		}
		n += run
	}
	return n
}

func (e *Encoder) encodeSlice(records []record) container {
	c := container{records: len(records), place: span{contig: manyContigs}}
	if e.sorted {
		c.spans = spansOf(records)
	}
	if len(c.spans) == 1 {
		if c.place = c.spans[0]; c.place.contig != noContig {
			c.checksum = e.header.checksum(c.place, &e.letters)
		}
	}
	e.mates.link(records)
	e.tags.reset()
	last := c.place.first()
	for i := range records {
		r := &records[i]
		if c.place.contig == manyContigs {
			e.series[contigIDs].addInt(r.Contig)
		}
		e.series[positions].addInt(r.Pos + 1 - last)
		if e.sorted {
			last = r.Pos + 1
		}
		c.bases += int64(e.addRecord(r))
	}

	e.stored = appendRawBlock(e.stored[:0], coreBlock, nil)
	preserved := e.preservation()
	seriesEncodings, tagEncodings := e.storeSeries(&c), e.storeTags(&c)
	c.schema = appendRawBlock(nil, schemaBlock, tagEncodings.appendTo(seriesEncodings.appendTo(preserved.appendTo(nil))))
	c.blocks = slices.Clone(e.stored)
	return c
}

// spansOf returns what sorted records cover of each contig.
func spansOf(records []record) (spans []span) {
	for i := range records {
		r := &records[i]
		if i == 0 || r.Contig != records[i-1].Contig {
			spans = append(spans, span{contig: r.Contig, start: max(r.Pos, 0)})
		}
		last := &spans[len(spans)-1]
		last.end = max(last.end, r.end)
	}
	return spans
}

// preservation returns the slice's settings. It settles the codes of substitutions.
func (e *Encoder) preservation() (settings table) {
	const no, yes = 0, 1
	positionsAreSteps := byte(no)
	if e.sorted {
		positionsAreSteps = yes
	}
	settings.add("RN", yes) // names are kept
	settings.add("AP", positionsAreSteps)
	settings.add("RR", yes) // the reference is needed
	settings.add("SM", rankSubstitutions(e.series[substitutions])...)
	settings.add("TD", appendSized(nil, e.tags.dictionary)...)
	return settings
}

func (e *Encoder) store(c *container, id int, values column, s shape) {
	e.stored = e.blocks.appendExternal(e.stored, id, values, s)
	c.blockIDs = append(c.blockIDs, id)
}
