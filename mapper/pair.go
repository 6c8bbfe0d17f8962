package mapper

import (
	"cmp"
	"slices"

	"github.com/strmap/strmap/internal/kernel/wordsort"
	"github.com/strmap/strmap/seqio"
)

// pairer completes the evidence about pairs.
type pairer struct {
	*setting
	rescuer *rescuer
	refiner *refiner
	coupler coupler
	guides  []int
}

// pair finds what could still change the choice of each pair.
func (x *pairer) pair(batch []*read) {
	for _, r := range batch {
		if r.mate != nil && r.Mate == seqio.Second {
			x.completePairs(r.mate, r)
		}
	}
}

// completePairs finds what could still change the choice of a pair: gaps in
// places that pair well, and places of one mate near those of the other.
func (x *pairer) completePairs(a, b *read) {
	best := noLimit // the least loss of a pair
	if a.best >= 0 && b.best >= 0 {
		best = a.top().loss + b.top().loss + x.options.Unpaired
		couples := x.coupler.list(a, b)
		for _, c := range couples {
			best = min(best, a.places[c.a].loss+b.places[c.b].loss)
		}
		for _, c := range couples {
			p, q := &a.places[c.a], &b.places[c.b]
			if min(p.hope, p.loss)+min(q.hope, q.loss) <= best+x.mismatchLoss {
				x.refiner.refineWithin(a, c.a, best+x.mismatchLoss-min(q.hope, q.loss))
				x.refiner.refineWithin(b, c.b, best+x.mismatchLoss-min(p.hope, p.loss))
				best = min(best, p.loss+q.loss)
			}
		}
	}
	if !x.options.NoRescue {
		best = x.rescueNear(a, b, best)
		x.rescueNear(b, a, best)
	}
}

// rescueNear seeks r near those of its mate's places where an unseen place of
// its own could make a pair about as good as the best, whose loss it returns.
func (x *pairer) rescueNear(mate, r *read, best int) int {
	if mate.best < 0 {
		return best
	}
	// Places that the pieces found were passed over if out of reach.
	unseen := r.counted * x.mismatchLoss
	if r.best >= 0 {
		unseen = min(unseen, r.top().loss+(x.tune.ReachEdits+1)*x.mismatchLoss)
	}
	guides := x.guides[:0]
	for i := range mate.places {
		if p := &mate.places[i]; !p.searched && !p.dropped() && p.loss <= mate.top().loss+x.tune.ReachEdits*x.mismatchLoss && (i == mate.best && p.score >= mate.minMateScore || p.score >= mate.minScore) &&
			(i == mate.best || p.loss+unseen <= best+x.mismatchLoss) {
			guides = append(guides, i)
		}
	}
	x.guides = guides
	if len(guides) > 1 {
		draw := lottery{seed: mate.hash()}
		slices.SortFunc(guides, func(i, j int) int {
			p, q := &mate.places[i], &mate.places[j]
			return cmp.Or(p.loss-q.loss, cmp.Compare(draw.ticket(uint64(p.diagonal)), draw.ticket(uint64(q.diagonal))), i-j)
		})
	}
	x.rescuer.prober.forget()
	for _, i := range guides[:min(len(guides), r.budget.Rescues)] {
		guide := &mate.places[i]
		if i != mate.best && guide.loss+unseen > best+x.mismatchLoss {
			continue
		}
		x.rescuer.seekNear(r, guide, best-guide.loss+x.tune.ReachEdits*x.mismatchLoss)
		if j := r.partner(guide); j >= 0 {
			best = min(best, guide.loss+r.places[j].loss)
		}
	}
	return best
}

// partner returns the best place of r that pairs properly with one of its
// mate's, or -1.
func (r *read) partner(guide *place) int {
	best := -1
	for i := range r.places {
		p := &r.places[i]
		if r.inserts.fits(p, guide) && p.score >= r.minMateScore && (best < 0 || p.loss < r.places[best].loss) {
			best = i
		}
	}
	return best
}

// couple is a proper pair, as an index into the places of each mate.
type couple struct{ a, b int }

// coupler matches the places of two mates.
type coupler struct {
	starts  []uint64 // of the second mate's places, each with its index, in order
	sorter  wordsort.Sorter[uint64]
	couples []couple
}

// list lists the proper pairs among the places of two mates.
func (s *coupler) list(a, b *read) []couple {
	s.starts, s.couples = s.starts[:0], s.couples[:0]
	const indexBits = 63 - diagonalBits
	for j := range b.places {
		if q := &b.places[j]; !q.dropped() {
			s.starts = append(s.starts, uint64(q.start)<<indexBits|uint64(j))
		}
	}
	s.sorter.Sort(s.starts)
	reach := int64(a.inserts.longest + 2*b.n)
	for i := range a.places {
		p := &a.places[i]
		if p.dropped() {
			continue
		}
		first, _ := slices.BinarySearch(s.starts, uint64(max(p.start-reach, 0))<<indexBits)
		for _, start := range s.starts[first:] {
			if int64(start>>indexBits) > p.end+reach {
				break
			}
			if j := int(start & (1<<indexBits - 1)); a.inserts.fits(p, &b.places[j]) {
				s.couples = append(s.couples, couple{i, j})
			}
		}
	}
	return s.couples
}
