package record

import (
	"slices"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/kernel/twopiece"
	"github.com/strmap/strmap/mapper/internal/aln"
)

// No position in SAM may pass a contig's end. So an alignment across the origin of a
// circle is cut there, into arcs that are written like the parts of a split read.

// maxArcs bounds the records of a read that goes round and round a small circle. Each lists all the others.
const maxArcs = 1000

// cutParts gives r a report in which no part crosses an origin.
func (w *Writer) cutParts(r *read) {
	parts := r.cut.Parts[:0]
	for i, part := range r.Parts {
		if !r.Query.Ref.CrossesOrigin(part.Alignment) {
			parts = append(parts, part)
			continue
		}
		arcs := w.cut(r.Report, part.Alignment)
		if room := max(maxArcs-len(parts), 1); len(arcs) > room {
			arcs, part.Truncated = arcs[:room], true
		}
		for k := range arcs {
			part.Alignment = &arcs[k]
			parts = append(parts, part)
			part.Listed, part.Secondary, part.Truncated = nil, nil, part.Truncated || len(part.Listed) > 0
		}
		if i == 0 {
			r.arcs = len(arcs)
		}
	}
	r.cut = *r.Report
	r.cut.Parts, r.Report = parts, &r.cut
}

// mainArc returns what stands for an alignment that gets only one record, or entry in XA.
func (w *Writer) mainArc(r *aln.Report, a *aln.Alignment) *aln.Alignment {
	if r.Query.Ref.CrossesOrigin(a) {
		return &w.cut(r, a)[0]
	}
	return a
}

// cut returns the arcs of a, the longest first, or if asked the one with the read's start.
// A gap that lies across the origin is in none of them.
func (w *Writer) cut(r *aln.Report, a *aln.Alignment) []aln.Alignment {
	q, first, mark := r.Query, len(w.arcs), 0
	var p *aln.Alignment
	finish := func() {
		if p != nil {
			w.ops = aln.AppendClip(w.ops, q.Len-p.To)
			p.Gapped = slices.Clip(w.ops[mark:])
			p.Score = w.score(r, p)
		}
	}
	for b := range q.Blocks(a) {
		start := b.Start + int64(b.From)
		if p == nil || start < p.End {
			finish()
			w.arcs, mark = append(w.arcs, *a), len(w.ops)
			p, w.ops = &w.arcs[len(w.arcs)-1], aln.AppendClip(w.ops, b.From)
			p.Start, p.End, p.From, p.To = start, start, b.From, b.From
		}
		if b.From > p.To {
			w.ops = append(w.ops, cigar.NewOp(cigar.Insertion, b.From-p.To))
		}
		if start > p.End {
			w.ops = append(w.ops, cigar.NewOp(cigar.Deletion, int(start-p.End)))
		}
		w.ops, p.End, p.To = append(w.ops, cigar.NewOp(cigar.Match, b.To-b.From)), b.Start+int64(b.To), b.To
	}
	finish()

	arcs := w.arcs[first:]
	if a.Strand == aln.Reverse {
		slices.Reverse(arcs)
	}
	if !w.FivePrimePrimary {
		slices.SortStableFunc(arcs, func(a, b aln.Alignment) int { return b.Len() - a.Len() })
	}
	return arcs
}

// score returns AS for an arc, by the scores that its read was aligned with.
func (w *Writer) score(r *aln.Report, a *aln.Alignment) int {
	s := &r.Query.Scores
	match, mismatch, ambiguous := s.Match, s.Mismatch, aln.AmbiguousPenalty
	if r.Long {
		match, mismatch, ambiguous = twopiece.Match, twopiece.Mismatch, twopiece.Unknown
	}
	known, unknown := w.comparer.Substitutions(r.Query, a)
	score := (a.Len()-known-unknown)*match - known*mismatch - unknown*ambiguous
	for deleted := range a.Gaps {
		if r.Long {
			score -= twopiece.GapCost(max(deleted, -deleted)) + max(-deleted, 0)*match
		} else {
			score -= s.GapPenalty(deleted)
		}
	}
	return score
}
