package aln

import "github.com/strmap/strmap/internal/kernel/wordsort"

// Pruner keeps a List short, since every later stage goes through it.
type Pruner struct {
	ranks  []uint64
	sorter wordsort.Sorter[uint64]
	keep   []bool
	others []*Alignment // those kept for other parts of the read
}

// Prune keeps the best alignments: up to the query's budget of those near the
// best, and of the rest enough to tell whether XA has too many. Those for another
// part of the read are counted apart.
func (x *Pruner) Prune(l *List) {
	q := l.Query
	few := enough(q)
	if len(l.All) <= 2*few || q.Budget.Exhaustive {
		return
	}
	const indexBits, tieBits = 20, 12
	salt := q.Hash()
	x.ranks = x.ranks[:0]
	for i := range l.All {
		if a := &l.All[i]; !a.Dropped() {
			tie := Shuffle(uint64(a.Diagonal), salt) >> (64 - tieBits)
			x.ranks = append(x.ranks, (uint64(standing(a, l.Top()))<<tieBits|tie)<<indexBits|uint64(i))
		}
	}
	x.sorter.Sort(x.ranks)

	x.keep, x.others = append(x.keep[:0], make([]bool, len(l.All))...), x.others[:0]
	best, near, rivals := l.Top(), l.Near(), 0
	for _, key := range x.ranks {
		i := int(key & (1<<indexBits - 1))
		switch a := &l.All[i]; {
		case i == l.Best || a.Rescued || a.MateSearched || !a.SameTier(best):
			x.keep[i] = true
		case !q.Rivals(a, best):
			same := 0
			for _, b := range x.others {
				if q.Rivals(a, b) {
					same++
				}
			}
			if x.keep[i] = same < few && len(x.others) < few*MaxParts; x.keep[i] {
				x.others = append(x.others, a)
			}
		case rivals < few || rivals < q.Budget.Kept && standing(a, best) <= near:
			rivals++
			x.keep[i] = true
		case standing(a, best) <= near:
			l.Pruned, l.PrunedNear = l.Pruned+1, l.PrunedNear+1
		case 2*a.Score >= best.Score:
			l.Pruned++
		}
	}
	x.compact(l)
}

// standing returns the penalty that a is ranked by. Of many equal copies, only a few have had
// their gaps tried so far. The others must not be taken for worse.
func standing(a, best *Alignment) int {
	if best.Gapped != nil && !a.Banded && a.UngappedScore >= best.UngappedScore {
		return min(a.Penalty, best.Penalty+1)
	}
	return a.Penalty
}

func (x *Pruner) compact(l *List) {
	n := 0
	for i := range l.All {
		if !x.keep[i] {
			continue
		}
		if i == l.Best {
			l.Best = n
		}
		l.All[n] = l.All[i]
		n++
	}
	l.All = l.All[:n]
}
