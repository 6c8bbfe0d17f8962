package mapper

import (
	"slices"

	"github.com/strmap/strmap/internal/kernel/dp"
	"github.com/strmap/strmap/internal/kernel/wordsort"
)

// refiner aligns reads with gaps, by dynamic programming.
type refiner struct {
	*setting
	aligner *dp.Aligner
	order   []uint64 // the rank and the index of each promising place
	sorter  wordsort.Sorter[uint64]
	codes   []byte
}

func newRefiner(s *setting) *refiner {
	o := &s.options
	return &refiner{setting: s, aligner: dp.NewAligner(dp.Scores{
		Match: o.Match, Mismatch: o.Mismatch, Ambiguous: ambiguousPenalty,
		InsertOpen: o.InsertOpen, InsertExtend: o.InsertExtend,
		DeleteOpen: o.DeleteOpen, DeleteExtend: o.DeleteExtend,
	})}
}

// refinePromising aligns with gaps the best of r's places from the first on. It
// screens those with the least loss, and aligns those with the best hope.
func (f *refiner) refinePromising(r *read, first int) {
	limit := r.budget.Alignments * betterShare
	if !r.budget.Exhaustive {
		limit = min(limit, r.spent+f.tune.MaxRefined)
	}
	if r.spent >= limit {
		return
	}
	f.order = f.order[:0]
	for i := first; i < len(r.places); i++ {
		if p := &r.places[i]; r.promising(p) {
			f.order = append(f.order, uint64(p.loss)<<32|uint64(i))
		}
	}
	f.sorter.Sort(f.order)
	f.order = f.order[:min(len(f.order), r.budget.Screens)]
	for k, key := range f.order {
		i := uint32(key)
		r.screen(&r.places[i])
		f.order[k] = uint64(r.places[i].hope)<<32 | uint64(i)
	}
	f.sorter.Sort(f.order)
	for _, key := range f.order {
		if i := int(uint32(key)); r.spent < limit && r.promising(&r.places[i]) && r.affords(&r.places[i]) {
			f.refine(r, i)
		}
	}
}

// betterShare multiplies a read's alignments for places that could become its best.
const betterShare = 3

// affords reports whether r's budget has room to align p with gaps.
func (r *read) affords(p *place) bool { return r.spent < r.budget.Alignments || p.hope < r.top().loss }

// refineWithin aligns place i with gaps, if that could bring its loss within a limit.
func (f *refiner) refineWithin(r *read, i, limit int) {
	p := &r.places[i]
	worthwhile := func() bool {
		return p.mayImprove() && p.hope <= limit && r.spent < r.budget.Alignments*betterShare+r.budget.Rescues
	}
	if !p.screened && worthwhile() {
		r.screen(p)
	}
	if worthwhile() {
		f.refine(r, i)
	}
}

// refine aligns r with gaps in a band around place i, and keeps the result if
// it is better and still passes through that place.
func (f *refiner) refine(r *read, i int) {
	p := &r.places[i]
	p.hope, p.refined = p.loss, true
	r.spent += 1 + r.n/f.tune.LongRead

	left, right := f.clips.on(p.strand)
	q := f.align(r, p, left, right)
	if q.score > 0 && r.spoiledByEnds(q.score, q.from, q.to) {
		if local := f.align(r, p, 0, 0); local.score >= r.minScore {
			q = local
		}
	}
	if q.score <= 0 || !q.beats(p) || q.score < r.minScore && p.score >= r.minScore || !q.passesThrough(p.diagonal) {
		return
	}
	// Of the gaps that only break even with a clip, many are not the true one.
	if q.loss == p.loss && q.countGaps() > p.countGaps() {
		return
	}
	r.replace(i, &q)
}

// align returns the best alignment in a band around p, given the penalties for
// clipping its left and right ends. Its score is 0 if there is none.
func (f *refiner) align(r *read, p *place, left, right int) place {
	// The gaps of a long read add up, but its band must fit in memory.
	margin := f.tune.BandMargin * min(1+r.n/256, 3)
	spread := f.tune.LongGap + min(r.n/16, f.tune.LongGap)
	below, above := min(p.below, spread)+margin, min(p.above, spread)+margin
	if excess := below + above - 31; excess > 0 && excess < margin { // a band of 32 costs a third of a wider one
		below, above = below-excess/2, above-(excess+1)/2
	}
	width := (below + above + 32) &^ 31
	lowest := p.diagonal.start() - int64(below+(width-1-below-above)/2)
	band := f.within(p.contig, window{p.strand, lowest, lowest + int64(width+r.n)})
	f.codes = f.genome.AppendCodes(f.codes[:0], band.from, band.to)

	mark := len(r.pool.ops)
	result, ops := f.aligner.Align(r.pool.ops, dp.Task{
		Read: r.codesOn(p.strand), Text: f.codes, Diagonal: int(lowest - band.from), Width: width, ClipLeft: left, ClipRight: right,
	})
	r.pool.ops = ops

	q := *p
	q.start, q.end = band.from+int64(result.TextStart), band.from+int64(result.TextEnd)
	q.from, q.to, q.score, q.gapped = result.ReadStart, result.ReadEnd, result.Score, slices.Clip(ops[mark:])
	q.loss = f.innerLoss(&q) + r.clipLoss(&q)
	q.hope = q.loss
	return q
}
