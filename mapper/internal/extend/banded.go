package extend

import (
	"slices"

	"github.com/strmap/strmap/internal/kernel/dp"
	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/internal/kernel/wordsort"
	"github.com/strmap/strmap/mapper/internal/aln"
)

// betterShare multiplies a read's budget of alignments for those that could become its best.
const betterShare = 3

// Banded aligns reads with gaps, by dynamic programming in a band.
type Banded struct {
	aligners [twobit.GToA + 1]*dp.Aligner // by conversion
	filter   indelFilter
	order    []uint64 // the rank and the index of each promising alignment
	sorter   wordsort.Sorter[uint64]
	codes    []byte
}

// NewBanded returns a Banded for the given scores.
func NewBanded(s *aln.Scoring) *Banded {
	b := &Banded{filter: newIndelFilter(s)}
	for c := range b.aligners {
		original, converted := twobit.Conversion(c).Codes()
		b.aligners[c] = dp.NewAligner(dp.Scores{
			Match: s.Match, Mismatch: s.Mismatch, Ambiguous: aln.AmbiguousPenalty,
			InsertOpen: s.InsertOpen, InsertExtend: s.InsertExtend,
			DeleteOpen: s.DeleteOpen, DeleteExtend: s.DeleteExtend,
			Original: original, Converted: converted,
		})
	}
	return b
}

// alignPromising tries gaps in the best alignments from index first on. It filters
// those with the least penalty, and aligns those with the best estimate.
func (b *Banded) alignPromising(found *aln.List, first int) {
	q := found.Query
	limit := q.Budget.Alignments * betterShare
	if !q.Budget.Exhaustive {
		limit = min(limit, q.Aligned+q.Tune.MaxBanded)
	}
	if q.Aligned >= limit {
		return
	}
	b.order = b.order[:0]
	for i := first; i < len(found.All); i++ {
		if a := &found.All[i]; found.Promising(a) {
			b.order = append(b.order, uint64(a.Penalty)<<32|uint64(i))
		}
	}
	b.sorter.Sort(b.order)
	b.order = b.order[:min(len(b.order), q.Budget.IndelFilters)]
	for k, key := range b.order {
		i := uint32(key)
		b.filter.check(found, &found.All[i])
		b.order[k] = uint64(found.All[i].Estimate)<<32 | uint64(i)
	}
	b.sorter.Sort(b.order)
	for _, key := range b.order {
		i := int(uint32(key))
		a, spent := &found.All[i], q.Aligned
		if spent < limit && found.Promising(a) && (spent < q.Budget.Alignments || a.Estimate < found.Top().Penalty) {
			b.realign(found, i)
		}
	}
}

// AlignWithin tries gaps in alignment i, if they could bring its penalty within a limit.
func (b *Banded) AlignWithin(found *aln.List, i, limit int) {
	q, a := found.Query, &found.All[i]
	worthwhile := func() bool {
		return a.MayImprove() && a.Estimate <= limit && q.Aligned < q.Budget.Alignments*betterShare+q.Budget.Rescues
	}
	if !a.Filtered && worthwhile() {
		b.filter.check(found, a)
	}
	if worthwhile() {
		b.realign(found, i)
	}
}

// realign aligns with gaps in a band around alignment i, and keeps the result if
// it is better and still passes through that one's diagonal.
func (b *Banded) realign(found *aln.List, i int) {
	q, old := found.Query, &found.All[i]
	old.Estimate, old.Banded = old.Penalty, true
	q.Aligned += 1 + q.Len/q.Tune.LongRead

	left, right := q.Scores.SearchClips.On(old.Strand)
	a := b.align(found, old, left, right)
	if a.Score > 0 && spoiledByEnds(q, a.Score, a.From, a.To) {
		if local := b.align(found, old, 0, 0); local.Score >= q.MinScore {
			a = local
		}
	}
	if a.Score <= 0 || !a.Beats(old) || a.Score < q.MinScore && old.Score >= q.MinScore || !a.PassesThrough(old.Diagonal) {
		return
	}
	// Of the gaps that only break even with a clip, many are not the true one.
	if a.Penalty == old.Penalty && a.CountGaps() > old.CountGaps() {
		return
	}
	q.Ref.Normalize(&a)
	found.Replace(i, &a)
}

// crossOrigins lets each alignment whose clipped end reaches the origin of a circular
// contig go on beyond it.
func (b *Banded) crossOrigins(found *aln.List) {
	if found.Query.Ref.Circles != nil { // apart, so that this is inlined
		b.realignAtOrigins(found)
	}
}

func (b *Banded) realignAtOrigins(found *aln.List) {
	q := found.Query
	for i := range found.All {
		if a := &found.All[i]; !a.Banded && !a.Dropped() && a.Len() < q.Len && q.Ref.NearOrigin(a, q.Len, q.Tune.BandMargin) {
			b.realign(found, i)
		}
	}
}

// align returns the best alignment in a band around old, given the charges for
// clipping its left and right ends. Its score is 0 if there is none.
func (b *Banded) align(found *aln.List, old *aln.Alignment, left, right int) aln.Alignment {
	q, pool := found.Query, found.Pool
	// The gaps of a long read add up, but its band must fit in memory.
	margin := q.Tune.BandMargin * min(1+q.Len/256, 3)
	spread := q.Tune.LongGap + min(q.Len/16, q.Tune.LongGap)
	below, above := min(old.Below, spread)+margin, min(old.Above, spread)+margin
	if excess := below + above - 31; excess > 0 && excess < margin { // a band of 32 costs a third of a wider one
		below, above = below-excess/2, above-(excess+1)/2
	}
	width := (below + above + 32) &^ 31
	lowest := old.Diagonal.Start() - int64(below+(width-1-below-above)/2)
	band := q.Ref.Reach(old.Contig, aln.Window{Strand: old.Strand, From: lowest, To: lowest + int64(width+q.Len)})
	b.codes = q.Ref.AppendCodes(b.codes[:0], old.Contig, band.From, band.To)

	mark := len(pool.Ops)
	result, ops := b.aligners[q.ConversionOn(old.Strand)].Align(pool.Ops, dp.Task{
		Read: q.Codes(old.Strand), Text: b.codes, Diagonal: int(lowest - band.From), Width: width, ClipLeft: left, ClipRight: right,
	})
	pool.Ops = ops

	a := *old
	a.Start, a.End = band.From+int64(result.TextStart), band.From+int64(result.TextEnd)
	a.From, a.To, a.Score, a.Gapped = result.ReadStart, result.ReadEnd, result.Score, slices.Clip(ops[mark:])
	a.Penalty = q.Scores.EditPenalty(&a) + q.ClipPenalty(&a)
	a.Estimate = a.Penalty
	return a
}
