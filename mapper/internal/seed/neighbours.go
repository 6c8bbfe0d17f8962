package seed

import (
	"cmp"
	"slices"

	"github.com/strmap/strmap/align"
	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/mapper/internal/aln"
)

// OneSubstitution is the least distance that Neighbours searches.
var OneSubstitution = align.Distance{Edits: 1, Hamming: true}

// Neighbours backtracks. A short read has too few rare seeds, so the index is
// searched for every string within a small distance of the whole read.
type Neighbours struct {
	locator  locator
	distance align.Distance
	search   func([]*aln.Query) []match
	planned  []*Set
	queries  []*aln.Query
}

// match is the rows where one strand of a read may align.
type match struct {
	align.Anchor
	strand aln.Strand
}

// NewNeighbours returns a Neighbours for an index and a distance.
func NewNeighbours(index *fmindex.Index, d align.Distance) *Neighbours {
	n := &Neighbours{locator: locator{index: index}, distance: d}
	if d == OneSubstitution {
		n.search = (&substitutionFinder{index: index}).find
	} else {
		n.search = (&schemeFinder{schemes: align.NewSchemes(index, d)}).find
	}
	return n
}

// Plan plans the search for a read, which must have no unknown bases.
func (n *Neighbours) Plan(s *Set) {
	s.lasting, n.planned, n.queries = len(s.Anchors), append(n.planned, s), append(n.queries, s.query)
}

// Find finds what was planned.
func (n *Neighbours) Find() {
	matches := n.search(n.queries)
	for i, s := range n.planned {
		own := 0
		for own < len(matches) && int(matches[own].Read) == i {
			own++
		}
		if n.queue(s, matches[:own]) {
			s.Proved = n.distance.Edits + 1
		}
		matches = matches[own:]
	}
	n.locator.locate()
	n.planned, n.queries = n.planned[:0], n.queries[:0]
}

// queue queues the rows of a read's matches, and reports whether there was room
// for all. If not, the rarest come first, as they are the likeliest to be true.
func (n *Neighbours) queue(s *Set, matches []match) bool {
	q, total := s.query, 0
	for i := range matches {
		total += int(matches[i].Rows.Len())
	}
	room := q.Budget.Rows
	if total > room {
		s.found.PrunedNear += min(total-room, 4*room)
		slices.SortFunc(matches, func(a, b match) int {
			return cmp.Or(cmp.Compare(a.Rows.Len(), b.Rows.Len()), cmp.Compare(a.Rows.Lo, b.Rows.Lo), cmp.Compare(a.Offset, b.Offset))
		})
	}
	for _, m := range matches {
		offset := min(max(int(m.Offset), 0), q.Len-1)
		room = n.locator.queueExtra(s, m.strand, offset, min(offset+q.UniqueLen, q.Len), int(m.Offset), m.Rows, room)
	}
	return total <= q.Budget.Rows
}

// schemeFinder finds matches at any distance, by bidirectional search schemes.
type schemeFinder struct {
	schemes  *align.Schemes
	codes    [][]byte
	forwards []align.Anchor
	found    []match
}

func (f *schemeFinder) find(queries []*aln.Query) []match {
	f.codes, f.found = f.codes[:0], f.found[:0]
	for _, q := range queries {
		f.codes = append(f.codes, q.Codes(aln.Forward))
	}
	f.forwards = f.schemes.Search(f.forwards[:0], f.codes)
	for _, a := range f.forwards {
		f.found = append(f.found, match{a, aln.Forward})
	}
	return f.found
}
