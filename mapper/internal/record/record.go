// Package record turns reports about reads into SAM records: their flags, fields
// and tags. It knows nothing of how the alignments were found.
package record

import (
	"slices"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/bisulfite"
	"github.com/strmap/strmap/seqio"
)

// Options mean what they do in mapper.Options.
type Options struct {
	ScoredXA, SplitAsSecondary, SoftClipSplits, FivePrimePrimary bool
}

// Writer collects records, and holds all that they point to. Growing a slice
// leaves what earlier records point to where it was.
type Writer struct {
	Options
	records []seqio.Record
	tags    []seqio.Tag
	ops     cigar.Cigar
	text    []byte
	arcs    []aln.Alignment // of alignments across an origin

	reads    [2]read
	listed   []byte // an XA tag in the making
	comparer aln.Comparer
	caller   bisulfite.Caller
}

// read is a report, with a line for each of its parts.
type read struct {
	*aln.Report
	lines   []line
	cut     aln.Report     // stands in for a report that has parts across an origin
	primary *aln.Alignment // as a whole
	arcs    int            // how many lines that has
}

// line is an alignment, described as SAM wants it.
type line struct {
	*aln.Alignment
	mapQ      uint8
	pos       int
	cigar     cigar.Cigar
	md        []byte
	nm        int
	isPrimary bool // or an arc of the primary alignment, beyond an origin
}

// Reset forgets the records, and takes their memory back.
func (w *Writer) Reset() {
	w.records, w.tags, w.ops, w.text = w.records[:0], w.tags[:0], w.ops[:0], w.text[:0]
	w.arcs = w.arcs[:0]
}

// Records returns those written since Reset.
func (w *Writer) Records() []seqio.Record { return w.records }

// Single writes the records of a read that has no mate.
func (w *Writer) Single(r *aln.Report) { w.write(w.load(0, r), nil) }

// Pair writes the records of two mates.
func (w *Writer) Pair(first, second *aln.Report) {
	a, b := w.load(0, first), w.load(1, second)
	w.write(a, b)
	w.write(b, a)
}

func (w *Writer) load(slot int, report *aln.Report) *read {
	r := &w.reads[slot]
	if r.Report, r.arcs = report, 1; len(r.Parts) > 0 {
		r.primary = r.Parts[0].Alignment
	}
	if r.Query.Ref.Circles != nil {
		w.cutParts(r)
	}
	r.lines = slices.Grow(r.lines[:0], len(r.Parts))[:len(r.Parts)]
	for i := range r.lines {
		w.describe(&r.lines[i], r.Query, r.Parts[i].Alignment, r.Parts[i].MapQ)
		r.lines[i].isPrimary = i < r.arcs
	}
	return r
}

func (w *Writer) describe(l *line, q *aln.Query, a *aln.Alignment, mapQ uint8) {
	l.Alignment, l.mapQ, l.pos = a, mapQ, int(a.Start-q.Ref.Genome.Contigs()[a.Contig].Start)
	opsMark, textMark := len(w.ops), len(w.text)
	w.ops = a.AppendCigar(w.ops, q.Len)
	l.cigar = slices.Clip(w.ops[opsMark:])
	w.text, l.nm = w.comparer.AppendMD(w.text, q, a, l.cigar)
	l.md = w.textSince(textMark)
}

func (w *Writer) textSince(mark int) []byte { return slices.Clip(w.text[mark:]) }

// write writes a record for each of r's parts, and then the secondary ones.
func (w *Writer) write(r, mate *read) {
	if len(r.lines) == 0 {
		record, mark := w.newRecord(r, nil, mate), len(w.tags)
		w.addMateTags(mate)
		w.addReadTags(r)
		record.Tags = slices.Clip(w.tags[mark:])
		return
	}
	for i := range r.lines {
		l := &r.lines[i]
		record, mark := w.newRecord(r, l, mate), len(w.tags)
		w.addAlignmentTags(r, l, mate)
		w.addPartTags(r, i)
		if r.Proper {
			record.Flags |= seqio.ProperPair
		}
		switch {
		case i == 0:
		case w.SplitAsSecondary:
			w.demote(record, l, seqio.Secondary)
		default:
			w.demote(record, l, seqio.Supplementary)
		}
		w.addBisulfiteTags(record, r.Query, l)
		record.Tags = slices.Clip(w.tags[mark:])
	}
	for i := range r.Parts {
		for _, a := range r.Parts[i].Secondary {
			w.writeSecondary(r, a, mate)
		}
	}
}

func (w *Writer) writeSecondary(r *read, a *aln.Alignment, mate *read) {
	var l line
	w.describe(&l, r.Query, w.mainArc(r.Report, a), 0)
	record, mark := w.newRecord(r, &l, mate), len(w.tags)
	w.addAlignmentTags(r, &l, mate)
	record.OmitBases = true
	w.addBisulfiteTags(record, r.Query, &l)
	record.Tags = slices.Clip(w.tags[mark:])
	w.demote(record, &l, seqio.Secondary)
}

// newRecord appends a record with all but its tags. l is nil for an unmapped read.
func (w *Writer) newRecord(r *read, l *line, mate *read) *seqio.Record {
	w.records = append(w.records, seqio.Record{Read: r.Query.Read, Contig: seqio.NoContig, Pos: -1, MateContig: seqio.NoContig, MatePos: -1})
	record := &w.records[len(w.records)-1]
	if l == nil {
		record.Flags = seqio.Unmapped
	} else {
		record.Contig, record.Pos, record.Cigar, record.MapQ = l.Contig, l.pos, l.cigar, l.mapQ
		record.Flags = seqio.Reverse * seqio.Flags(l.Strand)
	}
	if mate == nil {
		return record
	}
	record.Flags |= seqio.Paired | seqio.FirstMate<<(record.Read.Mate-seqio.First)
	if len(mate.lines) == 0 {
		if record.Flags |= seqio.MateUnmapped; l != nil { // an unmapped mate lies with the primary
			record.MateContig, record.MatePos = r.lines[0].Contig, r.lines[0].pos
		}
		return record
	}
	m := &mate.lines[0]
	record.MateContig, record.MatePos = m.Contig, m.pos
	record.Flags |= seqio.MateReverse * seqio.Flags(m.Strand)
	switch {
	case l == nil:
		record.Contig, record.Pos = m.Contig, m.pos
	case l.Contig != m.Contig:
	case l.isPrimary:
		record.TemplateLen = templateLen(r.primary, mate.primary, r.Turn)
	default:
		record.TemplateLen = templateLen(l.Alignment, m.Alignment, 0)
	}
	return record
}

// templateLen returns TLEN as bwa and samtools fixmate reckon it: from the
// 5' end of a to that of its mate b, both included, if b lay turn bases further on.
func templateLen(a, b *aln.Alignment, turn int64) int {
	fivePrime := func(a *aln.Alignment) int64 {
		if a.Strand == aln.Reverse {
			return a.End - 1
		}
		return a.Start
	}
	distance := int(fivePrime(b) + turn - fivePrime(a))
	return distance + min(max(distance, -1), 1)
}

// demote flags a record as not primary. Its clips become hard, unless it is ALT.
func (w *Writer) demote(record *seqio.Record, l *line, flag seqio.Flags) {
	if record.Flags |= flag; w.SoftClipSplits || l.Alt {
		return
	}
	mark := len(w.ops)
	for _, op := range l.cigar {
		if op.Kind() == cigar.SoftClip {
			op = cigar.NewOp(cigar.HardClip, op.Len())
		}
		w.ops = append(w.ops, op)
	}
	record.Cigar = slices.Clip(w.ops[mark:])
}
