package extend

import (
	"math/bits"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/effort"
	"github.com/strmap/strmap/mapper/internal/kmer"
)

// Polisher gives the alignments that may be reported their best form.
type Polisher struct {
	ungapped *Ungapped
	banded   *Banded
	voter    kmer.Voter
	comparer aln.Comparer
}

// NewPolisher returns a Polisher that aligns with the given two.
func NewPolisher(u *Ungapped, b *Banded) *Polisher { return &Polisher{ungapped: u, banded: b} }

// Polish polishes each read's best alignment, the one beside its mate, their
// rivals, and the other parts of a split read.
func (x *Polisher) Polish(batch []*effort.Read) {
	for _, r := range batch {
		found := &r.Found
		if x.banded.crossOrigins(found); found.Best < 0 || onlyChance(r) {
			continue
		}
		for polished := -1; polished != found.Best; {
			polished = found.Best
			x.polish(found, polished)
		}
		if r.Mate != nil && r.Mate.Found.Best >= 0 && len(found.All) > 1 {
			if i := r.Partner(r.Mate.Found.Top()); i >= 0 && i != found.Best {
				x.polish(found, i)
			}
		}
		x.polishRivals(found)
		x.polishClippedCopies(found)
		if found.Mapped() && found.MayBeSplit() {
			x.seekTails(found)
			x.polishParts(found)
			x.banded.crossOrigins(found)
		}
	}
}

// onlyChance reports whether neither r nor its mate has an alignment worth
// reporting, and neither a gap nor the mate speaks for r's best.
func onlyChance(r *effort.Read) bool {
	if r.Found.Mapped() || r.Mate == nil {
		return false
	}
	mate := &r.Mate.Found
	return !mate.Mapped() && !r.Found.Top().MayImprove() && (mate.Best < 0 || r.Partner(mate.Top()) < 0)
}

// polish gives alignment i its gaps, even one too long for the usual band.
func (x *Polisher) polish(found *aln.List, i int) {
	q, a := found.Query, &found.All[i]
	// A longer gap would cost more than the clipped end can earn.
	worthwhile := (q.ClipPenalty(a) - q.Scores.CheapestGap) / min(q.Scores.DeleteExtend, q.Scores.InsertExtend+q.Scores.Match)
	if worthwhile > q.Tune.BandMargin && x.tailNearby(q, a, min(worthwhile, q.Tune.LongGap)) || x.unfinished(found, a) {
		x.banded.realign(found, i)
	}
}

// polishRivals gives the rivals of a gapped best alignment the same chance of
// gaps, so that a copy does not look worse only because less was spent on it. No
// budget holds for those that were as good without gaps.
func (x *Polisher) polishRivals(found *aln.List) {
	if found.Top().Gapped == nil {
		return
	}
	q, best := found.Query, *found.Top()
	least := best.UngappedScore - q.Tune.NearEdits*q.Scores.Substitution
	for i, left := 0, q.Tune.MaxBanded; i < len(found.All); i++ {
		a := &found.All[i]
		if i == found.Best || a.Dropped() || a.Penalty <= best.Penalty || !q.Rivals(a, &best) {
			continue
		}
		if a.UngappedScore >= best.UngappedScore {
			x.polish(found, i)
		} else if a.UngappedScore >= least && left > 0 {
			x.polish(found, i)
			left--
		}
	}
}

// polishClippedCopies tries gaps in the clipped rivals of a read with a good alignment
// and few others, for XS and XA. A near copy with gaps has few substitutions between them.
func (x *Polisher) polishClippedCopies(found *aln.List) {
	q, best := found.Query, found.Top()
	all, gapped := q.Budget.Exhaustive, best.Gapped != nil
	good := gapped || q.Len > q.Tune.ShortRead && best.Penalty <= q.Tune.ListEdits*q.Scores.Substitution
	if len(found.All) == 1 || !all && (!good || !found.HasFewCopies()) {
		return
	}
	stretches := 3
	if gapped { // its copies have those gaps too, besides their own
		stretches = 5
	}
	for i := range found.All {
		a := &found.All[i]
		clipped := a.Len() < q.Len
		near := clipped && (stretches*a.Score >= best.Score && q.Scores.EditPenalty(a) <= q.Scores.Substitution || all && 4*a.Score >= best.Score)
		if i != found.Best && !a.Banded && (near || gapped && 3*a.Score >= best.Score && a.MayImprove()) && q.Rivals(a, best) {
			x.banded.realign(found, i)
		}
	}
}

// polishParts polishes the best alignments of what the best one leaves out.
func (x *Polisher) polishParts(found *aln.List) {
	for range found.Query.Tune.MaxBanded / 2 {
		next := -1
		for i := range found.All {
			a := &found.All[i]
			if !a.Dropped() && !found.Query.Rivals(a, found.Top()) && (next < 0 || a.Penalty < found.All[next].Penalty) && x.unfinished(found, a) {
				next = i
			}
		}
		if next < 0 {
			return
		}
		x.polish(found, next)
	}
}

// unfinished reports whether gaps should be tried in a before it is reported. The
// indel filter looks for one gap at each end, so it is not trusted with a run of
// substitutions, which may lie between two.
func (x *Polisher) unfinished(found *aln.List, a *aln.Alignment) bool {
	q := found.Query
	if a.Banded || a.Penalty <= q.Scores.CheapestGap || a.Score < q.MinMateScore {
		return a.MayImprove()
	}
	if !a.Filtered && a.Len() < q.Len {
		x.banded.filter.check(found, a)
	}
	return a.MayImprove() || q.Scores.EditPenalty(a) >= q.Tune.HiddenEdits*q.Scores.Substitution && x.hasRun(q, a)
}

// hasRun reports whether a gap-free alignment has three substitutions close together.
// A clipped end counts as two.
func (x *Polisher) hasRun(q *aln.Query, a *aln.Alignment) bool {
	span := q.Tune.RunSpan
	marks, older, newer := x.comparer.Differences(q, a.Strand, a.Diagonal.Start(), a.From, a.To), -span, -span
	if a.From > 0 {
		older, newer = a.From-1, a.From-1
	}
	for w := a.From / 32; w < len(marks); w++ {
		for rest := marks[w] & twobit.LowBits; rest != 0; rest &= rest - 1 {
			i := 32*w + bits.TrailingZeros64(rest)/2
			if i-older < span {
				return true
			}
			older, newer = newer, i
		}
	}
	return a.To < q.Len && a.To-newer < span
}
