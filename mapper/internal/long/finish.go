package long

import (
	"slices"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/kernel/twopiece"
	"github.com/strmap/strmap/mapper/internal/aln"
)

const (
	// A gap's bases after the first usualGap count towards merit at one in gapDiscount.
	usualGap, gapDiscount = 20, 5
	// touching is how many bases may lie between two alignments that are joined. An inversion leaves more.
	touching = 40
)

// alignment is a finished alignment, and the chain that it lies along.
type alignment struct {
	aln.Alignment
	measures
	aligned cigar.Cigar // Gapped without its clips
	chain   *chain
	weight  int // see weigh
}

// holds reports whether a chain lies within a's stretch of the reference, on its strand:
// it is then a duplication in the read, or a tandem repeat, and no other locus.
func (a *alignment) holds(c *chain) bool {
	return c.strand() == a.Strand && c.anchors[0].start() >= a.Start && c.anchors[len(c.anchors)-1].end() <= a.End
}

// measures are what a path is worth.
type measures struct {
	score          int
	merit          int // the score with long gaps at a discount: they are not as rare as it makes out
	matches, edits int // a gap is one edit
	longGaps       int
	inserted       int // the bases in those, beyond the usual length
	// drop is the furthest that the score falls below an earlier peak, if no gap costs more
	// than the usual one. fall is where in the read it does so.
	drop int
	fall span
}

func (m *measures) divergence() float64 { return float64(m.edits) / float64(m.matches+m.edits) }

// measure follows a path through read and text.
func measure(ops cigar.Cigar, read, text []byte) (m measures) {
	var i, j, level, peak, peakAt int
	lose := func(cost int) {
		if level > peak {
			peak, peakAt = level, i
		}
		if level -= cost; peak-level > m.drop {
			m.drop, m.fall = peak-level, span{peakAt, i}
		}
		m.edits++
	}
	for _, op := range ops {
		n := op.Len()
		if op.Kind() != cigar.Match {
			usual := twopiece.GapCost(min(n, usualGap))
			lose(usual)
			m.score, m.merit = m.score+usual-twopiece.GapCost(n), m.merit+(usual-twopiece.GapCost(n))/gapDiscount
			if m.longGaps += oneIf(n > usualGap); op.Kind() == cigar.Insertion {
				i, m.inserted = i+n, m.inserted+max(n-usualGap, 0)
			} else {
				j += n
			}
			continue
		}
		for end := i + n; i < end; {
			same := twopiece.CommonPrefix(read[i:end], text[j:])
			i, j, level, m.matches = i+same, j+same, level+same*twopiece.Match, m.matches+same
			if i < end {
				lose(twopiece.PairCost(read[i], text[j]))
				i, j = i+1, j+1
			}
		}
	}
	m.score, m.merit = m.score+level, m.merit+level
	return m
}

// finish makes an alignment of the draft, if it scores well enough.
func (x *aligner) finish(q *query, c *chain, onRead, onText span) (_ alignment, ok bool) {
	read, text := x.read[onRead.from:onRead.to], x.text[onText.from:onText.to]
	mark := len(x.ops)
	if onRead.from > 0 {
		x.ops = append(x.ops, cigar.NewOp(cigar.SoftClip, onRead.from))
	}
	first := len(x.ops)
	x.ops = appendLeftAligned(x.ops, x.draft, read, text)
	aligned := slices.Clip(x.ops[first:])
	m := measure(aligned, read, text)
	if m.merit < x.minScore {
		x.ops = x.ops[:mark]
		return alignment{}, false
	}
	if onRead.to < len(x.read) {
		x.ops = append(x.ops, cigar.NewOp(cigar.SoftClip, len(x.read)-onRead.to))
	}
	return alignment{measures: m, aligned: aligned, chain: c, Alignment: aln.Alignment{
		Strand: c.strand(), Contig: c.contig(), Alt: q.Ref.IsAlt(c.contig()),
		Start: x.origin + int64(onText.from), End: x.origin + int64(onText.to), From: onRead.from, To: onRead.to,
		Gapped: slices.Clip(x.ops[mark:]), Score: m.score,
	}}, true
}

// joinNeighbours makes one alignment of any two that all but touch. They were split at
// misleading anchors, which their extensions have passed by.
func (x *aligner) joinNeighbours(q *query, c *chain) {
	slices.SortFunc(x.alignments, func(a, b alignment) int { return a.From - b.From })
	for i := len(x.alignments) - 1; i > 0; i-- {
		a, b := x.alignments[i-1], x.alignments[i]
		onRead, onText := span{a.To, b.From}, span{int(a.End - x.origin), int(b.Start - x.origin)}
		if min(onRead.len(), onText.len()) < 0 || max(onRead.len(), onText.len()) > touching {
			continue
		}
		x.draft = append(x.draft[:0], a.aligned...)
		x.draft, _, _ = x.kernel.Global(x.draft, x.read[onRead.from:onRead.to], x.text[onText.from:onText.to], touching)
		x.draft = append(x.draft, b.aligned...)
		if joined, ok := x.finish(q, c, span{a.From, b.To}, span{int(a.Start - x.origin), int(b.End - x.origin)}); ok {
			x.alignments = slices.Replace(x.alignments, i-1, i+1, joined)
		}
	}
}

// appendLeftAligned appends ops with each gap as far left as it can go at no cost,
// and with neighbours of one kind joined. The first base stays aligned.
func appendLeftAligned(dst, ops cigar.Cigar, read, text []byte) cigar.Cigar {
	mark, i, j, run := len(dst), 0, 0, 0 // run is the aligned bases that are not written yet
	for _, op := range ops {
		n := op.Len()
		if op.Kind() == cigar.Match {
			i, j, run = i+n, j+n, run+n
			continue
		}
		bases, end := read, 0
		if op.Kind() == cigar.Insertion {
			i += n
			end = i
		} else {
			j += n
			bases, end = text, j
		}
		moved := 0
		for {
			room := run
			if len(dst) == mark {
				room--
			}
			same := twopiece.CommonSuffix(bases[end-n-room:end-n], bases[:end])
			run, moved, end = run-same, moved+same, end-same
			last := len(dst) - 1
			if run > 0 || dst[last].Kind() != op.Kind() {
				break
			}
			n, dst = n+dst[last].Len(), dst[:last]
			if last--; dst[last].Kind() == cigar.Match {
				run, dst = dst[last].Len(), dst[:last]
			}
		}
		if run > 0 {
			dst = append(dst, cigar.NewOp(cigar.Match, run))
		}
		dst, run = append(dst, cigar.NewOp(op.Kind(), n)), moved
	}
	return append(dst, cigar.NewOp(cigar.Match, run))
}
