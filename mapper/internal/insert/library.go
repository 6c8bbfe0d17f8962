package insert

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/strmap/strmap/internal/mapq"
	"github.com/strmap/strmap/mapper/internal/aln"
)

// Library says which pairs are proper: those that fit any of its models.
type Library struct {
	// Floor is the least weight of a proper size.
	Floor float64
	// Circles are the contigs on which distances wrap.
	Circles aln.Circles
	// Divergent is as in mapper.InsertModel.
	Divergent bool

	modes   []mode
	ranges  []Model // the modes, with those that overlap joined
	longest int
}

type mode struct {
	Model
	share float64 // how common it is, beside the commonest
}

// Set replaces the models. There must be one. One with no Pairs counts as the commonest.
func (l *Library) Set(models ...Model) {
	most := slices.MaxFunc(models, func(a, b Model) int { return cmp.Compare(a.Pairs, b.Pairs) }).Pairs
	l.modes, l.ranges, l.longest = l.modes[:0], append(l.ranges[:0], models...), 0
	for _, model := range models {
		share := 1.0
		if model.Pairs > 0 {
			share = float64(model.Pairs) / float64(most)
		}
		l.modes, l.longest = append(l.modes, mode{model, share}), max(l.longest, model.Max)
	}
	slices.SortFunc(l.ranges, func(a, b Model) int { return cmp.Or(cmp.Compare(a.Orientation, b.Orientation), a.Min-b.Min) })
	joined := l.ranges[:1]
	for _, next := range l.ranges[1:] {
		if last := &joined[len(joined)-1]; last.Accepts(next.Orientation, next.Min) {
			last.Max = max(last.Max, next.Max)
		} else {
			joined = append(joined, next)
		}
	}
	l.ranges = joined
}

// Longest returns the longest proper size.
func (l *Library) Longest() int { return l.longest }

// Fragment returns how two alignments on one contig face each other, and the length of
// the fragment that they imply. Mates that read through each other still count as FR.
func (l *Library) Fragment(a, b *aln.Alignment) (Orientation, int) {
	return fragment(a, b, l.Turn(a, b))
}

// Turn returns what to add to b's position to measure its distance from a.
// On a circle that is the way round which makes a proper pair, or else the shortest fragment.
func (l *Library) Turn(a, b *aln.Alignment) int64 {
	if l.Circles == nil {
		return 0
	}
	return l.turn(a, b)
}

func (l *Library) turn(a, b *aln.Alignment) (turn int64) {
	n := l.Circles.Len(a.Contig)
	if n == 0 || a.Contig != b.Contig {
		return 0
	}
	if a.Strand > b.Strand || a.Strand == b.Strand && a.Start > b.Start { // so that both mates break a tie alike
		return -l.turn(b, a)
	}
	least := math.MaxInt
	for _, t := range [3]int64{0, n, -n} {
		o, size := fragment(a, b, t)
		if !l.accepts(o, size) {
			size += l.longest
		}
		if size < least {
			least, turn = size, t
		}
	}
	return turn
}

// Fits reports whether two alignments form a proper pair.
func (l *Library) Fits(a, b *aln.Alignment) bool {
	return l.isNear(a, b) && l.accepts(fragment(a, b, l.Turn(a, b)))
}

// isNear is the quick test that most pairs of copies fail.
func (l *Library) isNear(a, b *aln.Alignment) bool {
	return a.Contig == b.Contig && (max(a.Start-b.End, b.Start-a.End) <= int64(l.longest) || l.Circles != nil)
}

func (l *Library) accepts(o Orientation, size int) bool {
	for i := range l.ranges {
		if l.ranges[i].Accepts(o, size) {
			return true
		}
	}
	return false
}

// Weight says how common a pair like this is, beside the commonest: 0 unless it is proper.
func (l *Library) Weight(a, b *aln.Alignment) (weight float64) {
	if a.Contig != b.Contig {
		return 0
	}
	o, size := fragment(a, b, l.Turn(a, b))
	for i := range l.modes {
		if mode := &l.modes[i]; mode.Accepts(o, size) {
			z := (float64(size) - mode.Mean) / max(mode.StdDev, minSpread)
			weight = max(weight, mode.share*(mapq.Odds(z*z*(mapq.PhredPerNat/2))+l.Floor))
		}
	}
	return weight
}

// Windows yields where a mate of n bases would form a proper pair with a.
func (l *Library) Windows(a *aln.Alignment, n int) iter.Seq[aln.Window] {
	return func(yield func(aln.Window) bool) {
		for i := range l.ranges {
			if !yield(l.ranges[i].window(a, n)) {
				return
			}
		}
	}
}

// Partner returns the best alignment in a list that pairs properly with one of the mate's, or -1.
func (l *Library) Partner(found *aln.List, mate *aln.Alignment) int {
	best := -1
	for i := range found.All {
		a := &found.All[i]
		if l.isNear(a, mate) && a.Score >= found.Query.MinMateScore && (best < 0 || a.Penalty < found.All[best].Penalty) && l.Fits(a, mate) {
			best = i
		}
	}
	return best
}
