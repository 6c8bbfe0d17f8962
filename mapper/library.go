package mapper

import (
	"cmp"
	"iter"
	"slices"

	"github.com/strmap/strmap/internal/mapq"
)

// library says which pairs are proper: those that fit any of its modes.
type library struct {
	modes   []insertMode
	ranges  []InsertModel // the modes, with those that overlap joined
	longest int           // the longest proper size
	odd     float64       // the weight that a proper size has at the least
}

// insertMode is one kind of fragment in a library.
type insertMode struct {
	InsertModel
	share float64 // how common it is, beside the commonest
}

// set replaces the modes, as SetInserts describes.
func (l *library) set(models ...InsertModel) {
	if len(models) == 0 {
		models = []InsertModel{unknownInserts}
	}
	most := slices.MaxFunc(models, func(a, b InsertModel) int { return cmp.Compare(a.Pairs, b.Pairs) }).Pairs
	l.modes, l.ranges, l.longest = l.modes[:0], l.ranges[:0], 0
	for _, model := range models {
		mode := insertMode{cmp.Or(model, unknownInserts), 1}
		if mode.Pairs > 0 {
			mode.share = float64(mode.Pairs) / float64(most)
		}
		l.modes, l.ranges, l.longest = append(l.modes, mode), append(l.ranges, mode.InsertModel), max(l.longest, mode.Max)
	}
	slices.SortFunc(l.ranges, func(a, b InsertModel) int { return cmp.Or(cmp.Compare(a.Orientation, b.Orientation), a.Min-b.Min) })
	joined := l.ranges[:1]
	for _, next := range l.ranges[1:] {
		if last := &joined[len(joined)-1]; last.accepts(next.Orientation, next.Min) {
			last.Max = max(last.Max, next.Max)
		} else {
			joined = append(joined, next)
		}
	}
	l.ranges = joined
}

// fits reports whether two places form a proper pair.
func (l *library) fits(a, b *place) bool {
	if a.contig != b.contig {
		return false
	}
	o, size := fragment(a, b)
	for i := range l.ranges {
		if l.ranges[i].accepts(o, size) {
			return true
		}
	}
	return false
}

// weight says how common a pair like this is, beside the commonest: 0 unless it is proper.
func (l *library) weight(a, b *place) (weight float64) {
	if a.contig != b.contig {
		return 0
	}
	o, size := fragment(a, b)
	for i := range l.modes {
		if mode := &l.modes[i]; mode.accepts(o, size) {
			z := (float64(size) - mode.Mean) / max(mode.StdDev, minInsertSpread)
			weight = max(weight, mode.share*(mapq.Odds(z*z*(mapq.PhredPerNat/2))+l.odd))
		}
	}
	return weight
}

// window is a stretch of one strand of the reference.
type window struct {
	strand   strand
	from, to int64
}

// within returns the part of a window that lies in a contig.
func (s *setting) within(contig int, w window) window {
	c := &s.genome.Contigs()[contig]
	return window{w.strand, max(w.from, c.Start), min(w.to, c.Start+int64(c.Len))}
}

// windows yields where a mate of n bases would form a proper pair with p.
func (l *library) windows(p *place, n int) iter.Seq[window] {
	return func(yield func(window) bool) {
		for i := range l.ranges {
			if !yield(l.ranges[i].window(p, n)) {
				return
			}
		}
	}
}

func (im *InsertModel) accepts(o Orientation, size int) bool {
	return o == im.Orientation && size >= im.Min && size <= im.Max
}

func (im *InsertModel) window(p *place, n int) window {
	longest, nearest := int64(im.Max), int64(max(im.Min-n, 0))
	switch {
	case im.Orientation == FF:
		return window{p.strand, p.end - longest, p.start + longest}
	case (im.Orientation == FR) == (p.strand == forward):
		return window{p.strand.other(), p.start + nearest, p.start + longest}
	default:
		return window{p.strand.other(), p.end - longest, p.end - nearest}
	}
}
