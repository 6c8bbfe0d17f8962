package chain

import (
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/seed"
)

// Bounder works out ZK.
type Bounder struct{ elsewhere []seed.Anchor }

// Bound returns the fewest edits that an alignment of the whole of q can have if it
// shares no reference base with the one reported, which is nil for an unmapped read.
//
// Such an alignment has an edit at each unknown base of the read, and in each
// complete seed that it does not match exactly. A seed that it does match has an
// anchor there, which does not overlap the alignment reported. If it has at most
// MaxChainGap edits, the diagonals of those anchors are at most that far apart, so
// they lie in one chain. Hence it matches no more seeds than the best chain of
// such anchors has votes.
//
// The index has arbitrary bases for the reference's unknown ones, and joins
// its contigs. Both only add anchors, and so only lower the bound.
func (b *Bounder) Bound(q *aln.Query, seeds *seed.Set, reported *aln.Alignment) int {
	elsewhere := b.elsewhere[:0]
	for _, anchor := range seeds.Anchors {
		if reported == nil || !overlaps(q, seeds, anchor, reported) {
			elsewhere = append(elsewhere, anchor)
		}
	}
	b.elsewhere = elsewhere

	most := 0
	for len(elsewhere) > 0 && most < seeds.Complete {
		size, votes := first(elsewhere, len(seeds.All))
		elsewhere, most = elsewhere[size:], max(most, votes)
	}
	return min(max(seeds.Complete-most, 0)+len(q.Unknowns), aln.MaxChainGap+1)
}

// overlaps reports whether an anchor covers any reference base that a does.
func overlaps(q *aln.Query, seeds *seed.Set, anchor seed.Anchor, a *aln.Alignment) bool {
	d, from, to := anchor.Diagonal(), 0, q.Len
	if start := d.Start(); start >= a.End || start+int64(q.Len) <= a.Start {
		return false
	} else if start < a.Start || start+int64(q.Len) > a.End {
		s := &seeds.All[anchor.Seed()]
		from, to = seeds.OnStrand(d.Strand(), s.From, s.To)
	}
	return d.Start()+int64(from) < a.End && d.Start()+int64(to) > a.Start
}
