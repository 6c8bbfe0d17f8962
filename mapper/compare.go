package mapper

import (
	"math/bits"
	"slices"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/remap"
)

// ambiguousPenalty is charged where either letter is not A, C, G or T, as in bwa.
const ambiguousPenalty = 1

// comparer compares reads with the packed text, without gaps.
type comparer struct {
	// differences has two bits for each base of a read: the low one is set
	// where it does not match, and the high one too where a letter is unknown.
	differences []uint64
	codes       []byte
}

// candidate is a diagonal to compare a read with.
type candidate struct {
	diagonal     diagonal
	anchors      []int // bases of the read, on the strand, that should match there
	votes        int
	below, above int
	rescued      bool // it lies near a place of the mate
}

// agrees reports whether the bases [from, to) of r equal the indexed text on diagonal d.
func (r *read) agrees(d diagonal, from, to int) bool {
	from, to = r.onStrand(d.strand(), from, to)
	start, words := d.start(), r.words[d.strand()]
	if start+int64(from) < 0 || start+int64(to) > r.text.Len() {
		return false
	}
	for ; to-from > 32; from += 32 {
		if twobit.Word(words, from) != r.text.Word(start+int64(from)) {
			return false
		}
	}
	return (twobit.Word(words, from)^r.text.Word(start+int64(from)))<<uint(64-2*(to-from)) == 0
}

// differ marks where the bases [from, to) of r differ from the reference on a
// diagonal. The words from from/32 to (to-1)/32 of the result are valid.
func (x *comparer) differ(r *read, s strand, start int64, from, to int) []uint64 {
	first, last := from/32, (to-1)/32
	marks := slices.Grow(x.differences[:0], last+1)[:last+1]
	x.differences = marks
	twobit.Compare(marks[first:], r.words[s][first:], r.text.Words(), start+int64(32*first))
	if len(r.unknowns) > 0 {
		r.markUnknowns(marks, s, from, to)
	}
	if r.genome.Ambiguous(start+int64(from), start+int64(to)) {
		x.codes = r.genome.AppendCodes(x.codes[:0], start+int64(from), start+int64(to))
		for i, code := range x.codes {
			marks[uint(from+i)/32] |= uint64(code/remap.Ambiguous*3) << (uint(from+i) % 32 * 2)
		}
	}
	marks[first] &= ^uint64(0) << (uint(from) % 32 * 2)
	marks[last] &= ^uint64(0) >> (62 - uint(to-1)%32*2)
	return marks
}

// markUnknowns marks r's unknown bases in [from, to), as it lies on strand s.
func (r *read) markUnknowns(marks []uint64, s strand, from, to int) {
	from, to = r.onStrand(s, from, to)
	first, _ := slices.BinarySearch(r.unknowns, from)
	for _, i := range r.unknowns[first:] {
		if i >= to {
			return
		}
		i, _ = r.onStrand(s, i, i+1)
		marks[i/32] |= 3 << (uint(i) % 32 * 2)
	}
}

// compare adds to r's places the best gap-free alignment through one of a
// candidate's anchors, on each contig that the diagonal crosses. No alignment there has a
// loss below floor. If it reports no match, another anchor may yet show one.
func (x *comparer) compare(r *read, c *candidate, floor int) (matched bool) {
	start, s := c.diagonal.start(), c.diagonal.strand()
	end := int(min(int64(r.n), r.text.Len()-start))
	for from := int(max(0, -start)); from < end; {
		index := r.genome.ContigAt(start + int64(from))
		contig := &r.genome.Contigs()[index]
		to := int(min(int64(end), contig.Start+int64(contig.Len)-start))
		marks := x.differ(r, s, start, from, to)
		if r.hasPlenty() && !c.rescued && to-from == r.n && r.leastLoss(marks) > r.sight() {
			r.pruned, matched = r.pruned+1, true
			break
		}
		if best := r.stretch(s, marks, from, to, c.anchors); best.score >= r.minSeedScore {
			p := r.newPlace()
			p.diagonal, p.strand, p.contig, p.alt = c.diagonal, s, index, r.isAlt(index)
			p.votes, p.below, p.above, p.rescued = c.votes, c.below, c.above, c.rescued
			p.from, p.to, p.score, p.plainScore = best.from, best.to, best.score, best.score
			p.start, p.end = start+int64(p.from), start+int64(p.to)
			p.loss = r.innerLoss(p) + r.clipLoss(p)
			p.hope = max(r.hope(p), floor)
			r.admit()
			matched = true
		}
		from = to
	}
	return matched
}

// leastLoss guesses low at the loss on a diagonal, even with a gap. Words of 32
// bases that look unrelated may lie behind a gap, and so may part of one more.
func (r *read) leastLoss(marks []uint64) int {
	const unrelated = 10
	sum, most := 0, 0
	for _, word := range marks {
		if n := bits.OnesCount64(word &^ (word >> 1) & twobit.LowBits); n < unrelated {
			sum, most = sum+n, max(most, n)
		}
	}
	return min(sum*r.mismatchLoss, (sum-most)*r.mismatchLoss+r.gapLoss)
}
