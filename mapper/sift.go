package mapper

import (
	"math/bits"
	"slices"

	"github.com/strmap/strmap/internal/kernel/twobit"
)

// sifter picks, from the many copies of a repeat, the few that are worth making
// places of. It goes by a rough loss, which takes no branch to work out.
type sifter struct {
	least  []int // the least losses so far, in order
	losses []int // by lead
	marks  []uint64
}

// sift moves to the front the leads that may be among r's best places, or within
// reach of the best, and returns how many they are. Only places for r's bases
// [from, to) compete with them.
func (x *sifter) sift(r *read, leads []*lead, from, to int) (kept int) {
	enough := max(r.budget.Sifted, r.options.MaxXA+3)
	if len(leads) < r.tune.MinSifted || len(leads)+len(r.places) <= enough || r.budget.Sifted == 0 {
		return len(leads)
	}
	x.least = slices.Grow(x.least[:0], enough)[:enough]
	for i := range x.least {
		x.least[i] = noLimit
	}
	for i := range r.places {
		p := &r.places[i]
		if pFrom, pTo := r.onStrand(p.strand, p.from, p.to); !p.alt && mostlyIn(pFrom, pTo, from, to) {
			x.rank(p.loss)
		}
	}
	x.losses = slices.Grow(x.losses[:0], len(leads))[:len(leads)]
	for i, l := range leads {
		if x.losses[i] = 0; r.canSift(l) {
			x.losses[i] = x.roughLoss(r, l.diagonal)
			x.rank(x.losses[i])
		}
	}

	if r.n <= r.tune.ShortRead && x.least[0] >= r.gapLoss { // half of a short read looks like chance, though a gap may make it best
		return len(leads)
	}
	limit := max(x.least[enough-1], x.least[0]+r.tune.ReachEdits*r.mismatchLoss)
	halfScore := (r.n*r.options.Match + x.least[0]) / 2
	for i, l := range leads {
		if l.done = true; x.losses[i] <= limit {
			leads[i], leads[kept] = leads[kept], l
			kept++
		} else if x.losses[i] <= halfScore && to-from == r.n {
			r.pruned++
		}
	}
	return kept
}

// mostlyIn reports whether the middle of [start, end) lies in [from, to).
func mostlyIn(start, end, from, to int) bool { return start+end >= 2*from && start+end < 2*to }

// canSift reports whether a lead's rough loss says what it is worth. It does not
// if hits show a gap, or on an ALT contig, where places are ranked apart.
func (r *read) canSift(l *lead) bool {
	start := l.diagonal.start()
	return (l.votes == 1 || l.below+l.above == 0) && start >= 0 && start+int64(r.n) <= r.text.Len() &&
		(r.options.Alt == nil || !r.isAlt(r.genome.ContigAt(start)))
}

// rank notes a loss, if it is among the least.
func (x *sifter) rank(loss int) {
	if loss < x.least[len(x.least)-1] {
		for i, other := range x.least {
			x.least[i], loss = min(other, loss), max(other, loss)
		}
	}
}

// roughLoss returns r's loss on a diagonal within the text, if any 16 bases could
// be clipped.
func (x *sifter) roughLoss(r *read, d diagonal) (loss int) {
	n := (r.n + 31) / 32
	x.marks = slices.Grow(x.marks[:0], n)[:n]
	twobit.Compare(x.marks, r.words[d.strand()], r.text.Words(), d.start())
	x.marks[n-1] &= ^uint64(0) >> (62 - uint(r.n-1)%32*2)
	mismatchLoss, clipped := r.mismatchLoss, 16*r.options.Match
	for _, word := range x.marks {
		loss += min(bits.OnesCount32(uint32(word))*mismatchLoss, clipped) + min(bits.OnesCount32(uint32(word>>32))*mismatchLoss, clipped)
	}
	return loss
}
