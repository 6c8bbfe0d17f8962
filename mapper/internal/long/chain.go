package long

import (
	"math/bits"
	"slices"

	"github.com/strmap/strmap/internal/kernel/wordsort"
	"github.com/strmap/strmap/mapper/internal/aln"
)

const (
	// maxShift is the longest indel within a chain, and maxSkip the longest stretch without an anchor.
	maxShift, maxSkip = 20_000, 10_000
	// Beyond freeSkip, each skipCost of those bases takes a point, so that unrelated repeats stay apart.
	freeSkip, skipCost = 1500, 48
	// lookBack bounds the nearest anchors that are tried as predecessors. A band has 1 << bandBits diagonals.
	lookBack, bandBits = 24, 5
	// shiftCost is what each base of an indel takes off a chain's score, in a read
	// without errors: so an indel needs flanks of that share of its length.
	shiftCost = 0.16
	// maxChains bounds those that are kept for each 10,000 bases of a read, the best first.
	maxChains = 64
)

// chain is anchors that lie in order on the read and on one strand of one contig.
type chain struct {
	anchors []anchor
	score   int  // the bases that they cover, less the cost of their shifts
	span    span // on the read's own strand
	unique  int  // anchors with a seed that occurs nowhere else
}

func (c *chain) strand() aln.Strand { return c.anchors[0].strand }
func (c *chain) contig() int        { return int(c.anchors[0].contig) }

// chainer finds the best chains by dynamic programming over anchors.
type chainer struct {
	sorted       []anchor // by strand and end
	scores       []int32  // of the best chain that ends in each
	ceilings     []int32  // the best of those so far, among anchors that are near each other
	previous     []int32  // the anchor before each in that chain, or noAnchor
	bands        []int32  // by band of diagonals, modulo its length: the anchor with the best score
	keys         []uint64
	sorter       wordsort.Sorter[uint64]
	members      []anchor
	chains, kept []chain
}

const noAnchor, taken = -1, -2

// chain returns chains that share no anchor, best first.
func (x *chainer) chain(q *query, anchors []anchor, seeds tally) []chain {
	x.keys = x.keys[:0]
	for i := range anchors {
		x.keys = append(x.keys, (uint64(anchors[i].strand)<<diagonalBits|uint64(anchors[i].end()))<<offsetBits|uint64(i))
	}
	x.sorter.Sort(x.keys)
	x.sorted = resize(x.sorted, len(anchors))
	for i, key := range x.keys {
		x.sorted[i] = anchors[key&offsetMask]
	}
	x.link(shiftRate(seeds))
	x.collect(q)
	return x.best(q)
}

// best returns the best of the chains, in order. The read's hash orders equal ones.
func (x *chainer) best(q *query) []chain {
	const tieBits = 64 - 2*offsetBits
	x.keys = x.keys[:0]
	for i := range x.chains {
		c := &x.chains[i]
		tie := q.tieBreak(c.anchors[0].diagonal) >> (64 - tieBits)
		x.keys = append(x.keys, (uint64(MaxLen-c.score)<<tieBits|tie)<<offsetBits|uint64(i))
	}
	x.sorter.Sort(x.keys)
	x.kept = x.kept[:0]
	for _, key := range x.keys[:min(len(x.keys), maxChains*(1+q.Len/10_000))] {
		x.kept = append(x.kept, x.chains[key&offsetMask])
	}
	return x.kept
}

// shiftScale turns the cost of a shift into a whole number.
const shiftScale = 1 << 12

// shiftRate returns that number for each base of a shift. It is lower in a noisy read, whose
// anchors cover less, but not in a repeat, where a chain could hop from copy to copy.
func shiftRate(seeds tally) int {
	return int(shiftCost * max(seeds.presence(), min(2*seeds.repeatedShare(), 1)) * shiftScale)
}

// link finds each anchor's best predecessor. It tries the anchors just before it, the
// best within reach, and the best on its own and the neighbouring diagonals: in a
// satellite, thousands of others may lie between.
func (x *chainer) link(rate int) {
	anchors := x.sorted
	x.scores, x.ceilings, x.previous = resize(x.scores, len(anchors)), resize(x.ceilings, len(anchors)), resize(x.previous, len(anchors))
	x.bands = resize(x.bands, 4<<bits.Len(uint(len(anchors))))
	clear(x.bands)
	first, leader, mask := 0, 0, int64(len(x.bands)-1) // the first anchor within reach, and the best
	for i := range anchors {
		a := &anchors[i]
		for first < i && (anchors[first].strand != a.strand || anchors[first].contig != a.contig || a.start()-anchors[first].end() > maxShift+maxSkip) {
			first++
		}
		best, previous, band := a.len(), noAnchor, a.diagonal>>bandBits
		try := func(j int) {
			if int(x.scores[j])+a.len() > best && anchors[j].to < a.to {
				if score := int(x.scores[j]) + gain(&anchors[j], a, rate); score > best {
					best, previous = score, j
				}
			}
		}
		for _, j := range [...]int{int(x.bands[band&mask]), int(x.bands[(band-1)&mask]), int(x.bands[(band+1)&mask]), leader} {
			if j >= first && j < i {
				try(j)
			}
		}
		for j := i - 1; j >= max(first, i-lookBack) && int(x.ceilings[j])+a.len() > best; j-- {
			try(j)
		}
		x.scores[i], x.ceilings[i], x.previous[i] = int32(best), int32(best), int32(previous)
		if first < i {
			x.ceilings[i] = max(x.ceilings[i], x.ceilings[i-1])
		}
		if leader < first || best > int(x.scores[leader]) {
			leader = i
		}
		if held := int(x.bands[band&mask]); held < first || best >= int(x.scores[held]) {
			x.bands[band&mask] = int32(i)
		}
	}
}

// gain returns what b adds to a chain that ends in a.
func gain(a, b *anchor, rate int) int {
	const impossible = -1 << 30
	onRead, onText := int(b.to-a.to), int(b.end()-a.end())
	step, shift := min(onRead, onText), max(onRead-onText, onText-onRead)
	if step <= 0 || b.from <= a.from || b.start() <= a.start() || shift > maxShift || step-b.len() > maxSkip {
		return impossible
	}
	return min(step, b.len()) - shift*rate/shiftScale - bits.Len(uint(shift)) - max(step-b.len()-freeSkip, 0)/skipCost
}

// collect follows the links back from the best ends. A chain that runs into a
// better one keeps only its own anchors.
func (x *chainer) collect(q *query) {
	for i, score := range x.scores {
		x.keys[i] = uint64(score)<<offsetBits | uint64(i)
	}
	x.sorter.Sort(x.keys)
	x.chains, x.members = x.chains[:0], resize(x.members, len(x.sorted))
	free := len(x.members)
	for _, key := range slices.Backward(x.keys) {
		last := int32(key & offsetMask)
		if x.previous[last] == taken {
			continue
		}
		// The chain starts where its score is best, which is not where it left the better one.
		c, first, count := chain{}, last, 0
		for i, n := last, 1; i != noAnchor && x.previous[i] != taken; i, n = x.previous[i], n+1 {
			score := int(x.scores[last]-x.scores[i]) + x.sorted[i].len()
			if score > c.score {
				c.score, first, count = score, i, n
			} else if c.score-score > maxShift {
				break
			}
		}
		c.anchors, free = x.members[free-count:free], free-count
		for i := last; count > 0; count-- {
			c.anchors[count-1] = x.sorted[i]
			if x.sorted[i].unique {
				c.unique++
			}
			i, x.previous[i] = x.previous[i], taken
		}
		c.span = q.onStrand(c.strand(), span{int(x.sorted[first].from), int(x.sorted[last].to)})
		x.chains = append(x.chains, c)
	}
}

func resize[T int32 | byte | anchor](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
