package mapper

import (
	"math"
	"math/bits"

	"github.com/strmap/strmap/internal/kernel/twobit"
)

// Dynamic programming costs twenty times as much as a comparison, and seldom
// changes a place. This file says beforehand how much it could gain.

// hope returns the least loss that gaps could be expected to bring a gap-free
// place to: each end may hide a gap behind which all is well.
func (r *read) hope(p *place) int {
	if p.loss <= r.gapLoss {
		return p.loss
	}
	hope := r.innerLoss(p) - r.tune.HiddenEdits*r.mismatchLoss
	if p.from > 0 && p.to < r.n {
		return max(hope, 0) + 2*r.gapLoss
	}
	return max(hope, 0) + r.gapLoss
}

// slideReach is how far each way an end of a read is slid along the text.
const slideReach = twobit.Reach

// screen raises p's hope to what the text allows, by sliding each end of the
// read along it. If hits have shown a gap in the best place, that is enough.
func (r *read) screen(p *place) {
	p.screened = true
	start, margin := p.diagonal.start(), int64(max(p.below, p.above)+64)
	if p == r.top() && p.below+p.above > 0 || len(r.unknowns) > 0 || start < margin || start+int64(r.n)+margin > r.text.Len() {
		return
	}
	gain := 0
	for _, e := range [2]end{{r, p, -1, p.from}, {r, p, +1, r.n - p.to}} {
		if e.clipped > 0 {
			gain += e.clippedGain()
		} else {
			gain += e.hiddenGain()
		}
	}
	p.hope = max(p.hope, p.loss-gain)
}

// end is the left or the right end of a read at a place.
type end struct {
	*read
	place     *place
	direction int // -1 for the left, +1 for the right
	clipped   int
}

// slider sets the bases that end so far short of the read's end against the text.
// The outermost comes first.
func (e *end) slider(short int) twobit.Slider {
	words, start := e.words[e.place.strand], e.place.diagonal.start()
	if e.direction < 0 {
		at := start + int64(short) - slideReach
		return twobit.Slider{Word: twobit.Word(words, short), Low: e.text.Word(at), High: e.text.Word(at + 32)}
	}
	// The other strand reads from the outside in.
	at := start + int64(e.n-short) + slideReach
	return twobit.Slider{
		Word: twobit.Word(e.words[e.place.strand.other()], short),
		Low:  twobit.ReverseComplement(e.text.Word(at - 32)), High: twobit.ReverseComplement(e.text.Word(max(at-64, 0))),
	}
}

// gapCost returns the loss to a gap that deletes so many bases, or inserts them
// if the number is negative.
func (s *setting) gapCost(deleted int) int {
	if deleted < 0 {
		return s.options.InsertOpen - deleted*(s.options.InsertExtend+s.options.Match)
	}
	return s.options.DeleteOpen + deleted*s.options.DeleteExtend
}

// hiddenGain returns what one gap could gain in an end that is not clipped: the
// substitutions in a stretch that has none on a nearby diagonal.
func (e *end) hiddenGain() (gain int) {
	slider, mask := e.slider(0), ^uint64(0)>>uint(64-2*min(e.n, 32))
	own := slider.Differences(0) & mask
	// A stretch must hold enough substitutions to pay for the cheapest gap.
	rest := own
	for loss := e.mismatchLoss; loss <= e.gapLoss && rest != 0; loss += e.mismatchLoss {
		rest &= rest - 1
	}
	var counts twobit.Counts
	slider.Count(&counts, min(bits.TrailingZeros64(rest)/2+1, 32, e.n))
	most := max(bits.OnesCount64(own), e.tune.HiddenEdits) * e.mismatchLoss
	for i, cost := range &e.slideCosts {
		if counts[i] > 0 || cost >= most || i == slideReach {
			continue
		}
		covered := bits.TrailingZeros64(slider.Differences(i-slideReach)&mask)>>1 + max(slideReach-i, 0)
		edits := bits.OnesCount64(own & (1<<uint(2*covered) - 1))
		if covered >= 32 { // in a tandem repeat, the gap may lie much further in
			edits = max(edits, e.tune.HiddenEdits)
		}
		gain = max(gain, edits*e.mismatchLoss-cost)
	}
	return gain
}

// clippedGain returns what one gap could gain in a clipped end. The bases next to
// the clip choose the gap, unless a hit has shown a longer one.
func (e *end) clippedGain() int {
	var counts twobit.Counts
	n := min(e.clipped, 32)
	slider := e.slider(e.clipped - n)
	slider.Count(&counts, n)
	const shifts = len(counts)
	least, mismatchLoss := math.MaxInt, e.mismatchLoss
	for i, cost := range &e.slideCosts {
		least = min(least, (int(counts[i])*mismatchLoss+cost)*shifts+i)
	}
	gap := least%shifts - slideReach
	loss := e.lossBehind(gap)
	for _, shift := range [2]int{-e.place.below, e.place.above} {
		if max(shift, -shift) > slideReach {
			loss = min(loss, e.lossBehind(shift*e.direction))
		}
	}
	// The gap may also explain the last substitution before the clip.
	return max(e.clipped*e.options.Match+max(e.clips.five, e.clips.three)+e.mismatchLoss-loss, 0)
}

// lossBehind returns the loss of the clipped bases, if a gap came before them.
func (e *end) lossBehind(deleted int) int {
	from, to := 0, e.clipped-max(-deleted, 0)
	if e.direction > 0 {
		from, to = e.n-to, e.n
	}
	loss, start := e.gapCost(deleted), e.place.diagonal.start()+int64(deleted*e.direction)
	for ; from < to; from += 32 {
		n := min(to-from, 32)
		marks := twobit.Differences(twobit.Word(e.words[e.place.strand], from), e.text.Word(start+int64(from)))
		loss += min(bits.OnesCount64(marks<<uint(64-2*n))*e.mismatchLoss, n*e.options.Match+e.mismatchLoss)
	}
	return loss
}
