package mapq

import "math"

// LongEvidence is all that the MAPQ of one part of a long read rests on.
type LongEvidence struct {
	Divergence float64 // edits for each column of the alignment
	LongGaps   int     // in it, or in its best rival
	Chained    float64 // the share of it that its chain spans
	Aligned    float64 // the share of the read that all parts align

	Rivals int     // how many other loci were aligned
	Margin float64 // over the best of them, in substitutions

	Presence float64 // the share of the read's seeds that occur
	Repeated float64 // the share of those that lie in repeats
	// The bases that anchors cover, and the anchors that are unique: in its chain, and
	// in the best of any other.
	Anchored, RivalAnchored int
	Unique, RivalUnique     int
}

// LongModel has the fitted weights, in Phred units, of the features that seen and
// unseen list: for the odds that the origin is an aligned rival, or was not aligned.
type LongModel struct {
	Seen   [4]float64
	Unseen [11]float64
}

// seen returns the margin; that times the noise, where errors are dense; that again if a
// long gap makes scores less sure; and the number of rivals.
func (e *LongEvidence) seen() [4]float64 {
	const trustedMargin, leastNoise = 2, 0.004
	margin := e.Margin
	if margin > trustedMargin { // edits come in clusters, so each further one says less
		margin = trustedMargin * (1 + Log2(margin/trustedMargin))
	}
	return [...]float64{margin, margin * Log2(1+e.Divergence/leastNoise), margin * float64(min(e.LongGaps, 1)), Log2(float64(e.Rivals))}
}

// unseen returns features which suggest that the origin was missed.
func (e *LongEvidence) unseen() [11]float64 {
	const seedLen, leastNoise, farMargin, manyAnchored = 20, 0.005, 32, 1 << 13
	expected := leastNoise + float64(Log2(e.Presence)*(-0.7/seedLen)) // the divergence that the seeds met
	chainMargin, margin := Log2(float64(2*seedLen+e.Anchored)/float64(2*seedLen+e.RivalAnchored)), float64(farMargin)
	if e.Rivals > 0 {
		margin = min(max(e.Margin, 0), farMargin)
	}
	return [...]float64{
		1,
		math.Sqrt(float64(max(e.Unique-e.RivalUnique, 0))),
		math.Sqrt(float64(min(max(e.Anchored-e.RivalAnchored, 0), manyAnchored)) / seedLen),
		min(chainMargin, 0), // a better chain lost, perhaps by a structural variant
		Log2(1 + margin),
		Log2(float64(min(e.Anchored, manyAnchored))) - 10,
		Log2(1 + e.Divergence/expected), // too many edits point to a paralog
		e.Repeated,
		e.Repeated * float64(min(e.LongGaps, 3)),
		e.Chained,
		e.Aligned,
	}
}

// Rivals returns the summed odds of all rivals.
func (m *LongModel) Rivals(e *LongEvidence) float64 {
	unseen := e.unseen()
	odds := Odds(dot(m.Unseen[:], unseen[:]))
	if e.Rivals > 0 {
		seen := e.seen()
		odds += Odds(dot(m.Seen[:], seen[:]))
	}
	return odds
}

// Quality returns the MAPQ. A tie gets 0.
func (m *LongModel) Quality(e *LongEvidence) uint8 {
	if e.Tied() {
		return 0
	}
	return quality(m.Rivals(e))
}

// Tied reports whether an aligned rival is as good.
func (e *LongEvidence) Tied() bool { return e.Rivals > 0 && e.Margin <= 0 }

func dot(weights, features []float64) (sum float64) {
	for i, weight := range weights {
		sum += float64(weight * features[i]) // not fused, so that all processors agree
	}
	return sum
}
