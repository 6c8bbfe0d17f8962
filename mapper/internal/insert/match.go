package insert

import (
	"slices"

	"github.com/strmap/strmap/internal/kernel/wordsort"
	"github.com/strmap/strmap/mapper/internal/aln"
)

// Pair is a proper pair, as an index into the alignments of each mate.
type Pair struct{ A, B int }

// Matcher finds the proper pairs among the alignments of two mates.
type Matcher struct {
	starts []uint64 // of the second mate's alignments, each with its index, in order
	sorter wordsort.Sorter[uint64]
	pairs  []Pair
}

// Pairs lists them. The list is valid until the next call.
func (m *Matcher) Pairs(l *Library, a, b *aln.List) []Pair {
	m.starts, m.pairs = m.starts[:0], m.pairs[:0]
	const indexBits = 63 - aln.PositionBits
	for j := range b.All {
		if q := &b.All[j]; !q.Dropped() {
			m.starts = append(m.starts, uint64(q.Start)<<indexBits|uint64(j))
		}
	}
	m.sorter.Sort(m.starts)
	reach := int64(l.longest + 2*b.Query.Len)
	for i := range a.All {
		p := &a.All[i]
		if p.Dropped() {
			continue
		}
		around := reach + l.Circles.Len(p.Contig)
		first, _ := slices.BinarySearch(m.starts, uint64(max(p.Start-around, 0))<<indexBits)
		for _, start := range m.starts[first:] {
			if int64(start>>indexBits) > p.End+around {
				break
			}
			if j := int(start & (1<<indexBits - 1)); l.Fits(p, &b.All[j]) {
				m.pairs = append(m.pairs, Pair{i, j})
			}
		}
	}
	return m.pairs
}
