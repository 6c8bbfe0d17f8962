package mapper

import (
	"math/bits"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/internal/mapq"
)

const (
	// assumedQuality stands in for the qualities of a read that has none.
	assumedQuality = 25
	// maxQuality caps the trust in a base: errors in the library are no rarer.
	maxQuality = 40
)

// weigher says how likely a read is at each of its places.
type weigher struct {
	*setting
	comparer   comparer
	errorRates [256]float64 // the chance that a base is wrong, by its quality's letter
}

func newWeigher(s *setting) *weigher {
	w := &weigher{setting: s}
	for letter := range w.errorRates {
		w.errorRates[letter] = min(s.tune.Choice.QualityCaution*mapq.Odds(float64(min(letter-'!', maxQuality))), 0.75)
	}
	return w
}

// weigh sets the cost of each of r's places. A substitution costs the chance of
// a wrong base plus that of a variant; the rest of the loss, for gaps and clips,
// is charged at the rate of a variant.
func (w *weigher) weigh(r *read) {
	if len(r.places) <= 1 {
		for i := range r.places {
			r.places[i].cost, r.places[i].support = 0, 1
		}
		return
	}
	best, divergence := r.top(), w.divergence(r)
	variantCost, weighed := mapq.Phred(divergence/3), best.loss+w.tune.Choice.WeighedEdits*w.mismatchLoss
	for i := range r.places {
		p := &r.places[i]
		p.support = 1
		loss := p.loss - w.gapRebate(p)
		if p.to-p.from < best.to-best.from { // it may be clipped at the best's gap
			loss = min(loss, p.loss-w.gapRebate(best))
		}
		p.cost = float64(loss) * variantCost / float64(w.mismatchLoss)
		if loss > weighed {
			continue
		}
		likelier := 1.0
		w.eachSubstitution(r, p, func(errorRate float64) {
			if likelier *= 1 + errorRate/divergence; likelier > 1e100 {
				p.cost, likelier = p.cost+mapq.Phred(likelier), 1
			}
		})
		if likelier > 1 {
			p.cost += mapq.Phred(likelier)
		}
	}
}

// divergence estimates how often the sample differs from the reference, from
// the variants at the best places of r and its mate.
func (w *weigher) divergence(r *read) float64 {
	edits, bases := 0.0, 0
	for _, r := range [2]*read{r, r.mate} {
		if r != nil && r.best >= 0 {
			edits, bases = edits+w.bestVariants(r), bases+r.top().to-r.top().from
		}
	}
	// One variant is common in any sample, and says little.
	return (max(edits-1, 0) + w.tune.Choice.PriorEdits) / (float64(bases) + w.tune.Choice.PriorBases)
}

// bestVariants is variants at r's best place, which is asked for more than once.
func (w *weigher) bestVariants(r *read) float64 {
	if !r.variantsKnown {
		r.variants, r.variantsKnown = w.variants(r, r.top()), true
	}
	return r.variants
}

// variants returns how many of p's edits look like no error of the sequencer.
func (w *weigher) variants(r *read, p *place) float64 {
	edits := float64(w.eventLoss(p)) / float64(w.mismatchLoss)
	w.eachSubstitution(r, p, func(errorRate float64) { edits -= errorRate / (errorRate + w.tune.Choice.DoubtfulRate) })
	return edits
}

// eachSubstitution calls visit with the error rate of each base that p substitutes.
func (w *weigher) eachSubstitution(r *read, p *place, visit func(errorRate float64)) {
	if w.innerLoss(p) < w.mismatchLoss {
		return
	}
	var gapFree [3]cigar.Op
	start, from := p.start, 0
	ops := p.gapped
	if ops == nil {
		ops = p.appendCigar(gapFree[:0], r.n)
	}
	for _, op := range ops {
		to := from + op.Len()
		switch op.Kind() {
		case cigar.Deletion:
			start, to = start+int64(op.Len()), from
		case cigar.Match:
			marks := w.comparer.differ(r, p.strand, start-int64(from), from, to)
			for k := from / 32; k < len(marks); k++ {
				for x := marks[k] &^ (marks[k] >> 1) & twobit.LowBits; x != 0; x &= x - 1 {
					visit(w.errorRate(r, p.strand, 32*k+bits.TrailingZeros64(x)/2))
				}
			}
			start += int64(op.Len())
		}
		from = to
	}
}

// errorRate returns the chance that base i of r, as it lies on strand s, is wrong.
func (w *weigher) errorRate(r *read, s strand, i int) float64 {
	if len(r.Qualities) != r.n {
		return w.errorRates['!'+assumedQuality]
	}
	i, _ = r.onStrand(s, i, i+1)
	return w.errorRates[r.Qualities[i]]
}
