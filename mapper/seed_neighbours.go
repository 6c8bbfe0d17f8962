package mapper

import (
	"cmp"
	"slices"

	"github.com/strmap/strmap/align"
)

// neighbourSeeder backtracks. A read with few edits in a repeat, or a short one,
// cannot be cut into enough rare pieces, so the index is searched for every
// string within a small distance of the whole read.
type neighbourSeeder struct {
	locator
	distance align.Distance
	find     func([]*read) []anchor
	chosen   []*read
}

var oneSubstitution = align.Distance{Edits: 1, Hamming: true}

// anchor is the rows where one strand of a read may match.
type anchor struct {
	align.Anchor
	strand strand
}

func newNeighbourSeeder(s *setting, d align.Distance) *neighbourSeeder {
	seeder := &neighbourSeeder{locator: locator{setting: s}, distance: d}
	if d == oneSubstitution {
		seeder.find = (&substitutionFinder{index: s.index}).find
	} else {
		seeder.find = (&schemeFinder{schemes: align.NewSchemes(s.index, d)}).find
	}
	return seeder
}

// seed finds all places within the distance, for the reads that need it.
func (s *neighbourSeeder) seed(reads []*read) []*read {
	s.chosen = pick(s.chosen, reads, func(r *read) bool { return r.needsNeighbours(s.distance) })
	anchors := s.find(s.chosen)
	for i, r := range s.chosen {
		n := 0
		for n < len(anchors) && int(anchors[n].Read) == i {
			n++
		}
		if s.queueAnchors(r, anchors[:n]) {
			r.proved = s.distance.Edits + 1
		}
		anchors = anchors[n:]
	}
	s.gatherSeeds(s.chosen)
	return s.chosen
}

// queueAnchors queues the rows of r's anchors, and reports whether there was
// room for all. If not, the rarest come first, as they are the likeliest to be true.
func (s *neighbourSeeder) queueAnchors(r *read, anchors []anchor) bool {
	total := 0
	for i := range anchors {
		total += int(anchors[i].Rows.Len())
	}
	room := r.budget.Rows
	if total > room {
		r.prunedNear += min(total-room, 4*room)
		slices.SortFunc(anchors, func(a, b anchor) int {
			return cmp.Or(cmp.Compare(a.Rows.Len(), b.Rows.Len()), cmp.Compare(a.Rows.Lo, b.Rows.Lo), cmp.Compare(a.Offset, b.Offset))
		})
	}
	for _, a := range anchors {
		rows := r.sample(a.Rows, room)
		if room -= int(rows.Len()); rows.Len() > 0 {
			offset := min(max(int(a.Offset), 0), r.n-1)
			s.addSeed(r, a.strand, offset, min(offset+s.uniqueLen, r.n), int(a.Offset), rows)
		}
	}
	return total <= r.budget.Rows
}

// schemeFinder finds anchors at any distance.
type schemeFinder struct {
	schemes  *align.Schemes
	codes    [][]byte
	forwards []align.Anchor
	found    []anchor
}

func (f *schemeFinder) find(reads []*read) []anchor {
	f.codes, f.found = f.codes[:0], f.found[:0]
	for _, r := range reads {
		f.codes = append(f.codes, r.codesOn(forward))
	}
	f.forwards = f.schemes.Search(f.forwards[:0], f.codes)
	for _, a := range f.forwards {
		f.found = append(f.found, anchor{a, forward})
	}
	return f.found
}
