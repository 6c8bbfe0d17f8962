package seed

import (
	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/mapper/internal/aln"
)

// cloud looks up an edit cloud: every string within one substitution of a seed.
// That costs as much as all of a read's exact seeds, so it is kept for reads that
// are known to belong to the genome.
type cloud struct {
	variants []variant
	walks    []fmindex.Walk // one for each variant
}

// variant is a string of a cloud, and room for its occurrences.
type variant struct {
	from  int // the base of the read that it starts at
	words [2]uint64
	found [1]fmindex.Piece
}

// queue queues the occurrences of the cloud of a seed in each half of a read.
func (c *cloud) queue(s *Set, l *locator) {
	q := s.query
	n := min(q.UniqueLen+q.Tune.CloudMargin, 32)
	if q.Len < 2*n {
		return
	}
	c.variants, c.walks = c.variants[:0], c.walks[:0]
	for _, from := range [2]int{q.Len/4 - n/2, q.Len*3/4 - n + n/2} {
		word := twobit.Word(q.Pattern(aln.Forward), from)
		c.variants = append(c.variants, variant{from: from, words: [2]uint64{word}})
		for i := range 3 * n {
			c.variants = append(c.variants, variant{from: from, words: [2]uint64{substituted(word, i)}})
		}
	}
	for i := range c.variants {
		v := &c.variants[i]
		c.walks = append(c.walks, fmindex.Walk{Pattern: v.words[:], To: n, MinLen: n, MaxPieces: 1, FullLength: true, Pieces: v.found[:0]})
	}
	l.index.Cut(c.walks)
	for i := range c.variants {
		if v := &c.variants[i]; !v.found[0].Absent && int(v.found[0].Rows.Len()) <= q.Budget.SeedCopies {
			l.queueExtra(s, aln.Forward, v.from, v.from+n, v.from, v.found[0].Rows, q.Budget.SeedCopies)
		}
	}
}
