// Package pair uses each mate to find the other. A read is rescued by seeking it in
// the window where it would form a proper pair with an alignment of its mate.
package pair

import (
	"cmp"
	"slices"

	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/effort"
	"github.com/strmap/strmap/mapper/internal/extend"
	"github.com/strmap/strmap/mapper/internal/insert"
	"github.com/strmap/strmap/mapper/internal/kmer"
)

// Pairer searches for pairs.
type Pairer struct {
	ungapped *extend.Ungapped
	banded   *extend.Banded
	voter    kmer.Voter
	matcher  insert.Matcher
	order    []int
}

// New returns a Pairer that aligns with the given two.
func New(u *extend.Ungapped, b *extend.Banded) *Pairer { return &Pairer{ungapped: u, banded: b} }

// Complete finds what could still change the choice of each pair, once seeding is
// over: gaps in alignments that pair well, and alignments of one mate near those
// of the other.
func (x *Pairer) Complete(batch []*effort.Read) {
	for _, r := range batch {
		if r.IsSecond() {
			if best := x.alignPairs(r.Mate, r); !r.NoRescue {
				x.rescueNearAll(r.Mate, x.rescueNearAll(r, best))
			}
		}
	}
}

// alignPairs tries gaps in the proper pairs that could be the best, and returns
// the least penalty of any pair.
func (x *Pairer) alignPairs(first, second *effort.Read) int {
	a, b, slack := &first.Found, &second.Found, first.Scores.Substitution
	if a.Best < 0 || b.Best < 0 {
		return aln.NoLimit
	}
	best := a.Top().Penalty + b.Top().Penalty + first.Scores.Unpaired
	pairs := x.matcher.Pairs(first.Inserts, a, b)
	for _, c := range pairs {
		best = min(best, a.All[c.A].Penalty+b.All[c.B].Penalty)
	}
	for _, c := range pairs {
		p, q := &a.All[c.A], &b.All[c.B]
		if min(p.Estimate, p.Penalty)+min(q.Estimate, q.Penalty) <= best+slack {
			x.banded.AlignWithin(a, c.A, best+slack-min(q.Estimate, q.Penalty))
			x.banded.AlignWithin(b, c.B, best+slack-min(p.Estimate, p.Penalty))
			best = min(best, p.Penalty+q.Penalty)
		}
	}
	return best
}

// rescueNearAll seeks r near those of its mate's alignments where an unseen one of
// its own could make a pair about as good as the best, whose penalty it returns.
func (x *Pairer) rescueNearAll(r *effort.Read, best int) int {
	mates, each := &r.Mate.Found, r.Scores.Substitution
	if mates.Best < 0 {
		return best
	}
	unseen := r.Seeds.Complete * each // the least penalty of such an alignment
	if r.Found.Best >= 0 {            // candidates were passed over unless they were near the best
		unseen = min(unseen, r.Found.Near()+each)
	}
	order := x.worthSearching(mates, best+each-unseen)
	for _, i := range order[:min(len(order), r.Budget.Rescues)] {
		mate := &mates.All[i]
		if i != mates.Best && mate.Penalty+unseen > best+each {
			continue
		}
		x.rescue(r, mate, best-mate.Penalty+r.Tune.NearEdits*each)
		if j := r.Partner(mate); j >= 0 {
			best = min(best, mate.Penalty+r.Found.All[j].Penalty)
		}
	}
	return best
}

// worthSearching returns the alignments of a mate beside which a read has yet to be
// sought, best first. All but the very best have a penalty within the limit.
func (x *Pairer) worthSearching(mates *aln.List, limit int) []int {
	q, order := mates.Query, x.order[:0]
	limit = min(limit, mates.Near())
	for i := range mates.All {
		a := &mates.All[i]
		if !a.MateSearched && !a.Dropped() && (i == mates.Best && a.Score >= q.MinMateScore || a.Score >= q.MinScore && a.Penalty <= limit) {
			order = append(order, i)
		}
	}
	if x.order = order; len(order) > 1 {
		salt := q.Hash()
		slices.SortFunc(order, func(i, j int) int {
			a, b := &mates.All[i], &mates.All[j]
			return cmp.Or(a.Penalty-b.Penalty, cmp.Compare(aln.Shuffle(uint64(a.Diagonal), salt), aln.Shuffle(uint64(b.Diagonal), salt)), i-j)
		})
	}
	return order
}
