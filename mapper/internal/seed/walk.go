package seed

import (
	"iter"
	"slices"

	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/mapper/internal/aln"
)

// walker runs backward searches for many reads at once.
type walker struct {
	index  *fmindex.Index
	walks  []fmindex.Walk
	owners []*Set // by walk
	seeds  aln.Slab[fmindex.Piece]
}

// plan queues a walk, split so that it avoids the read's unknown bases.
func (w *walker) plan(s *Set, walk fmindex.Walk) {
	q, k := s.query, w.index.K()
	walk.Pattern = q.Pattern(aln.Forward)
	for start, end := walk.From, walk.To; end > start; end = walk.From - 1 {
		walk.From, walk.To = start, end
		if len(q.Unknowns) > 0 {
			walk.From = max(start, knownFrom(q, end))
		}
		if walk.To-walk.From < k {
			continue
		}
		walk.Pieces = w.seeds.Move(nil, min(walk.MaxPieces, (walk.To-walk.From)/k))
		w.walks, w.owners = append(w.walks, walk), append(w.owners, s)
	}
}

// run runs the planned walks, and yields each with its read's set.
func (w *walker) run() iter.Seq2[*Set, *fmindex.Walk] {
	return func(yield func(*Set, *fmindex.Walk) bool) {
		w.index.Cut(w.walks)
		for i, s := range w.owners {
			if !yield(s, &w.walks[i]) {
				break
			}
		}
		w.walks, w.owners = w.walks[:0], w.owners[:0]
		w.seeds.Reset()
	}
}

// knownFrom returns where the known bases of q's pattern start that run up to end.
func knownFrom(q *aln.Query, end int) int {
	if q.SeedStrand == aln.Reverse {
		if after, _ := slices.BinarySearch(q.Unknowns, q.Len-end); after < len(q.Unknowns) {
			return q.Len - q.Unknowns[after]
		}
	} else if before, _ := slices.BinarySearch(q.Unknowns, end); before > 0 {
		return q.Unknowns[before-1] + 1
	}
	return 0
}
