package long

import (
	"math/bits"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/internal/kernel/wordsort"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/remap"
)

// A hit is one occurrence of a seed. From the top, its bits hold the strand, the
// diagonal, where the seed starts in the read, and whether it has no other occurrence.
type hit uint64

const (
	offsetBits   = 24 // hold any position in a read, and the number of any anchor
	offsetMask   = 1<<offsetBits - 1
	diagonalBits = 62 - offsetBits
)

func newHit(strand aln.Strand, position int64, offset int, unique bool) hit {
	diagonal := hit(strand)<<diagonalBits | hit(position-int64(offset)+MaxLen)
	return (diagonal<<offsetBits|hit(offset))<<1 | hit(oneIf(unique))
}

func (h hit) strand() aln.Strand { return aln.Strand(h >> 63) }
func (h hit) diagonal() int64    { return int64(h<<1>>(offsetBits+2)) - MaxLen }
func (h hit) offset() int        { return int(h >> 1 & offsetMask) }
func (h hit) unique() bool       { return h&1 == 1 }

// anchor is a maximal exact match, within one contig.
type anchor struct {
	diagonal int64 // the position that the read's first base has on it
	from, to int32 // the read's bases, as they lie on the strand
	contig   int32
	strand   aln.Strand
	unique   bool // it holds a seed that occurs nowhere else
}

func (a *anchor) start() int64 { return a.diagonal + int64(a.from) }
func (a *anchor) end() int64   { return a.diagonal + int64(a.to) }
func (a *anchor) len() int     { return int(a.to - a.from) }

// grower grows hits into anchors.
type grower struct {
	hits    []hit
	sorter  wordsort.Sorter[hit]
	anchors []anchor
}

// restart forgets all hits but one for each anchor of the chains.
func (g *grower) restart(chains []chain) {
	g.hits = g.hits[:0]
	for i := range chains {
		for _, a := range chains[i].anchors {
			g.hits = append(g.hits, newHit(a.strand, a.start(), int(a.from), a.unique))
		}
	}
}

// grow makes an anchor of each hit that does not lie in an earlier one's. One that a
// contig's end cuts to under minLen bases is left out.
func (g *grower) grow(q *query, minLen int) []anchor {
	g.sorter.Sort(g.hits)
	anchors, reference := g.anchors[:0], q.Ref.Genome
	for _, h := range g.hits {
		strand, diagonal, offset := h.strand(), h.diagonal(), h.offset()
		if n := len(anchors) - 1; n >= 0 && anchors[n].diagonal == diagonal && anchors[n].strand == strand && offset < int(anchors[n].to) {
			anchors[n].unique = anchors[n].unique || h.unique()
			continue
		}
		index := reference.ContigAt(diagonal + int64(offset))
		contig, words, known := &reference.Contigs()[index], q.Pattern(strand), q.known(strand, offset)
		from := matchLeft(words, reference.Packed(), diagonal, int(max(contig.Start-diagonal, int64(known.from))), offset)
		to := matchRight(words, reference.Packed(), diagonal, offset, int(min(contig.Start+int64(contig.Len)-diagonal, int64(known.to))))
		// The index has arbitrary bases for unknown ones, which can match by chance.
		if to-from >= minLen && (to-from > 2*minLen || !reference.Ambiguous(diagonal+int64(from), diagonal+int64(to))) {
			anchors = append(anchors, anchor{diagonal, int32(from), int32(to), int32(index), strand, h.unique()})
		}
	}
	g.anchors = anchors
	return anchors
}

// matchRight returns the first of the read's bases [from, limit) that differs on a diagonal, or limit.
func matchRight(words []uint64, text remap.Packed, diagonal int64, from, limit int) int {
	for ; from < limit; from += 32 {
		if x := twobit.Word(words, from) ^ text.Word(diagonal+int64(from)); x != 0 {
			return min(from+bits.TrailingZeros64(x)/2, limit)
		}
	}
	return limit
}

// matchLeft returns where the match that ends at base to starts, but not before limit.
func matchLeft(words []uint64, text remap.Packed, diagonal int64, limit, to int) int {
	for to > limit {
		n := min(to-limit, 32)
		if x := (twobit.Word(words, to-n) ^ text.Word(diagonal+int64(to-n))) << uint(64-2*n); x != 0 {
			return to - bits.LeadingZeros64(x)/2
		}
		to -= n
	}
	return limit
}
