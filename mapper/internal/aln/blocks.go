package aln

import (
	"iter"
	"math/bits"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/kernel/twobit"
)

// Block is a stretch of an alignment with no gap: the query's bases [From, To), as they
// lie on its strand, on the diagonal that starts at Start.
type Block struct {
	Start    int64
	From, To int
}

// Blocks yields those of a. None crosses the origin of a circular contig.
func (q *Query) Blocks(a *Alignment) iter.Seq[Block] {
	return func(yield func(Block) bool) {
		contig := &q.Ref.Genome.Contigs()[a.Contig]
		at, from, ops := a.Start, a.From, a.Gapped
		if ops == nil {
			ops = cigar.Cigar{cigar.NewOp(cigar.Match, a.Len())}
		}
		for _, op := range ops {
			switch op.Kind() {
			case cigar.Deletion:
				at += int64(op.Len())
			case cigar.Insertion:
				from += op.Len()
			case cigar.Match:
				for to := from + op.Len(); from < to; {
					for at >= contig.Start+int64(contig.Len) {
						at -= int64(contig.Len)
					}
					n := min(to-from, int(contig.Start-at)+contig.Len)
					if !yield(Block{at - int64(from), from, from + n}) {
						return
					}
					at, from = at+int64(n), from+n
				}
			}
		}
	}
}

// Substitutions counts the bases that a aligns but does not match: those where both
// letters are known, and the others.
func (c *Comparer) Substitutions(q *Query, a *Alignment) (known, unknown int) {
	for b := range q.Blocks(a) {
		for _, word := range c.Differences(q, a.Strand, b.Start, b.From, b.To)[b.From/32:] {
			known += bits.OnesCount64(word &^ (word >> 1) & twobit.LowBits)
			unknown += bits.OnesCount64(word >> 1 & twobit.LowBits)
		}
	}
	return known, unknown
}

// Unexplained counts the bases [from, to) of q, from its first, that a does not match,
// and the gaps between them.
func (c *Comparer) Unexplained(q *Query, a *Alignment, from, to int) int {
	from, to = q.OnStrand(a.Strand, from, to)
	n, blocks := to-from, 0
	for b := range q.Blocks(a) {
		if first, end := max(b.From, from), min(b.To, to); first < end {
			n, blocks = n-(end-first), blocks+1
			for _, word := range c.Differences(q, a.Strand, b.Start, first, end)[first/32:] {
				n += bits.OnesCount64(word & twobit.LowBits)
			}
		}
	}
	return n + max(blocks-1, 0)
}
