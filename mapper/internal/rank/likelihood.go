package rank

import (
	"math/bits"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/internal/mapq"
	"github.com/strmap/strmap/mapper/internal/aln"
)

const (
	// assumedQuality stands in for the qualities of a read that has none.
	assumedQuality = 25
	// maxQuality caps the trust in a base: errors in the library are no rarer.
	maxQuality = 40
)

// errorModel says how likely a read is at each of its alignments.
type errorModel struct {
	comparer aln.Comparer
	rates    [256]float64 // the chance that a base is wrong, by its quality's letter
}

func newErrorModel(caution float64) (m errorModel) {
	for letter := range m.rates {
		m.rates[letter] = min(caution*mapq.Odds(float64(min(letter-'!', maxQuality))), 0.75)
	}
	return m
}

// setCosts sets the cost of each of a read's alignments. A substitution costs the
// chance of a wrong base plus that of a variant; the rest of the penalty, for gaps
// and clips, is charged at the rate of a variant.
func (m *errorModel) setCosts(c *Choice) {
	q, found := c.Query, &c.Read.Found
	if len(found.All) <= 1 {
		for i := range found.All {
			found.All[i].Cost, found.All[i].MateWeight = 0, 1
		}
		return
	}
	best, divergence, tune := found.Top(), m.divergence(c), &q.Tune.Choice
	variantCost, weighed := mapq.Phred(divergence/3), best.Penalty+tune.WeighedEdits*q.Scores.Substitution
	for i := range found.All {
		a := &found.All[i]
		a.MateWeight = 1
		penalty := a.Penalty - q.Scores.GapRebate(a, tune.ShortGap)
		if a.Len() < best.Len() { // it may be clipped at the best's gap
			penalty = min(penalty, a.Penalty-q.Scores.GapRebate(best, tune.ShortGap))
		}
		a.Cost = float64(penalty) * variantCost / float64(q.Scores.Substitution)
		if penalty > weighed {
			continue
		}
		likelier := 1.0
		m.eachSubstitution(q, a, func(errorRate float64) {
			if likelier *= 1 + errorRate/divergence; likelier > 1e100 {
				a.Cost, likelier = a.Cost+mapq.Phred(likelier), 1
			}
		})
		if likelier > 1 {
			a.Cost += mapq.Phred(likelier)
		}
	}
}

// divergence estimates how often the sample differs from the reference, from
// the variants at the best alignments of a read and its mate.
func (m *errorModel) divergence(c *Choice) float64 {
	edits, bases, tune := 0.0, 0, &c.Query.Tune.Choice
	for _, c := range [2]*Choice{c, c.Mate} {
		if c != nil && c.Read.Found.Best >= 0 {
			best := c.Read.Found.Top()
			if !c.variantsKnown {
				c.variants, c.variantsKnown = m.variants(c.Query, best), true
			}
			edits, bases = edits+c.variants, bases+best.Len()
		}
	}
	// One variant is common in any sample, and says little.
	return (max(edits-1, 0) + tune.PriorEdits) / (float64(bases) + tune.PriorBases)
}

// variants returns how many of a's edits look like no error of the sequencer.
func (m *errorModel) variants(q *aln.Query, a *aln.Alignment) float64 {
	edits := float64(q.Scores.EventPenalty(a)) / float64(q.Scores.Substitution)
	m.eachSubstitution(q, a, func(errorRate float64) { edits -= errorRate / (errorRate + q.Tune.Choice.DoubtfulRate) })
	return edits
}

// eachSubstitution calls visit with the error rate of each base that a substitutes.
func (m *errorModel) eachSubstitution(q *aln.Query, a *aln.Alignment, visit func(errorRate float64)) {
	if q.Scores.EditPenalty(a) < q.Scores.Substitution {
		return
	}
	for b := range q.Blocks(a) {
		marks := m.comparer.Differences(q, a.Strand, b.Start, b.From, b.To)
		for k := b.From / 32; k < len(marks); k++ {
			for x := marks[k] &^ (marks[k] >> 1) & twobit.LowBits; x != 0; x &= x - 1 {
				visit(m.errorRate(q, a.Strand, 32*k+bits.TrailingZeros64(x)/2))
			}
		}
	}
}

// errorRate returns the chance that base i of q, as it lies on strand s, is wrong.
func (m *errorModel) errorRate(q *aln.Query, s aln.Strand, i int) float64 {
	if len(q.Read.Qualities) != len(q.Read.Bases) {
		return m.rates['!'+assumedQuality]
	}
	i, _ = q.OnStrand(s, i, i+1)
	return m.rates[q.Read.Qualities[i]]
}
