package record

import (
	"strconv"

	"github.com/strmap/strmap/internal/adapters"
	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/seqio"
)

// addAlignmentTags adds the tags that every mapped record has.
func (w *Writer) addAlignmentTags(r *read, l *line, mate *read) {
	w.tags = append(w.tags, seqio.IntTag("NM", l.nm), seqio.TextTag("MD", l.md), seqio.IntTag("AS", l.Score))
	if r.Long {
		w.tags = append(w.tags, seqio.FloatTag("de", l.divergence()))
	}
	w.addMateTags(mate)
}

func (w *Writer) addMateTags(mate *read) {
	if mate == nil || len(mate.lines) == 0 {
		return
	}
	m, mark := &mate.lines[0], len(w.text)
	w.text = m.cigar.Append(w.text)
	w.tags = append(w.tags, seqio.TextTag("MC", w.textSince(mark)), seqio.IntTag("MQ", int(m.mapQ)))
}

// addPartTags adds the tags about the rivals of r's part i, and about its other parts.
func (w *Writer) addPartTags(r *read, i int) {
	part := &r.Parts[i]
	w.tags = append(w.tags, seqio.IntTag("XS", part.RunnerUp))
	if len(r.lines) > 1 {
		w.tags = append(w.tags, seqio.TextTag("SA", w.otherParts(r, i)))
	}
	if len(part.Listed) > 0 {
		key := "XA"
		if w.ScoredXA {
			key = "XB"
		}
		w.tags = append(w.tags, seqio.TextTag(key, w.list(r.Report, part.Listed)))
	}
	if part.Truncated {
		w.tags = append(w.tags, seqio.IntTag("ZT", 1))
	}
	if i == 0 {
		w.addReadTags(r)
	}
}

// addReadTags adds the tags that only a read's primary record has.
func (w *Writer) addReadTags(r *read) {
	if w.tags = append(w.tags, seqio.IntTag("ZK", r.Bound)); r.Adapter != "" {
		mark := len(w.text)
		w.text = append(w.text, r.Adapter...)
		w.tags = append(w.tags, seqio.TextTag(adapters.Tag, w.textSince(mark)))
	}
}

// conversionNames has the text of XR and XG.
var conversionNames = [...][]byte{twobit.CToT: []byte("CT"), twobit.GToA: []byte("GA")}

// addBisulfiteTags adds Bismark's tags for a converted read: the calls along SEQ, the
// conversion of the read, and that of the reference as the forward strand shows it.
func (w *Writer) addBisulfiteTags(record *seqio.Record, q *aln.Query, l *line) {
	if !q.Bisulfite {
		return
	}
	if !record.OmitBases {
		mark := len(w.text)
		w.text = w.caller.AppendCalls(w.text, q, l.Alignment, record.Cigar)
		w.tags = append(w.tags, seqio.TextTag("XM", w.textSince(mark)))
	}
	w.tags = append(w.tags, seqio.TextTag("XR", conversionNames[q.ConversionOn(aln.Forward)]), seqio.TextTag("XG", conversionNames[q.ConversionOn(l.Strand)]))
}

// otherParts returns the SA tag of one of r's parts.
func (w *Writer) otherParts(r *read, own int) []byte {
	mark := len(w.text)
	for i := range r.lines {
		if l := &r.lines[i]; i != own {
			w.text = append(append(w.text, r.Query.Ref.Genome.Contigs()[l.Contig].Name...), ',')
			w.text = append(strconv.AppendInt(w.text, int64(l.pos+1), 10), ',', "+-"[l.Strand], ',')
			if r.Long {
				w.text = append(l.appendOutline(w.text, r.Query.Len), ',')
			} else {
				w.text = append(l.cigar.Append(w.text), ',')
			}
			w.text = append(strconv.AppendInt(w.text, int64(l.mapQ), 10), ',')
			w.text = append(strconv.AppendInt(w.text, int64(l.nm), 10), ';')
		}
	}
	return w.textSince(mark)
}

// list returns the text of an XA or XB tag.
func (w *Writer) list(r *aln.Report, rivals []*aln.Alignment) []byte {
	q, text := r.Query, w.listed[:0]
	for _, a := range rivals {
		var l line
		w.describe(&l, q, w.mainArc(r, a), 0)
		text = append(append(text, q.Ref.Genome.Contigs()[l.Contig].Name...), ',', "+-"[l.Strand])
		text = append(strconv.AppendInt(text, int64(l.pos+1), 10), ',')
		text = strconv.AppendInt(append(l.cigar.Append(text), ','), int64(l.nm), 10)
		if w.ScoredXA { // as in bwa, an alignment that is not chosen has MAPQ 0
			text = append(strconv.AppendInt(append(text, ','), int64(l.Score), 10), ",0"...)
		}
		text = append(text, ';')
	}
	mark := len(w.text)
	w.listed, w.text = text, append(w.text, text...)
	return w.textSince(mark)
}
