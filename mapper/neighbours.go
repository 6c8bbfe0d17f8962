package mapper

import (
	"cmp"
	"slices"

	"github.com/strmap/strmap/align"
)

// A read with few edits in a repeat, or a short one, cannot be cut into enough
// rare pieces. Backtracking lists its near neighbours directly: the index is
// searched for every string within a small distance of the whole read.

// neighbourhoods are the distances searched, in order of cost.
var neighbourhoods = [...]align.Distance{
	{Edits: 1, Hamming: true},
	{Edits: 2, Hamming: true},
	{Edits: 2},
}

const (
	// shortRead is the length up to which a read without a good place is
	// searched for with gaps. A longer one has pieces enough.
	shortRead = 50
	// maxNeighbourLen bounds the reads that are searched, as the work grows with them.
	maxNeighbourLen = 300
	// maxNeighbours bounds the places located for one read.
	maxNeighbours = 256
)

// neighbourSpace is the working memory for backtracking.
type neighbourSpace struct {
	schemes [len(neighbourhoods)]*align.Schemes
	reads   []*read
	codes   [][]byte
	anchors []align.Anchor
}

// searchNeighbours tries each read at all places within the distance that it needs.
func (m *Mapper) searchNeighbours(reads []*read) {
	s := &m.neighbours
	for level, distance := range neighbourhoods {
		s.reads, s.codes = s.reads[:0], s.codes[:0]
		for _, r := range reads {
			if m.needsNeighbours(r, distance) {
				s.reads, s.codes = append(s.reads, r), append(s.codes, r.codesOn(forward))
			}
		}
		if len(s.reads) == 0 {
			continue
		}
		if s.schemes[level] == nil {
			s.schemes[level] = align.NewSchemes(m.index, distance)
		}
		s.anchors = s.schemes[level].Search(s.anchors[:0], s.codes)
		anchors := s.anchors
		for i, r := range s.reads {
			n := 0
			for n < len(anchors) && int(anchors[n].Read) == i {
				n++
			}
			if m.queueAnchors(r, anchors[:n]) {
				r.proved = distance.Edits + 1
			}
			anchors = anchors[n:]
		}
		m.trySeeds(s.reads)
	}
}

// needsNeighbours reports whether a search at this distance would tell anything new about r.
func (m *Mapper) needsNeighbours(r *read, d align.Distance) bool {
	if len(r.unknowns) > 0 || r.n < m.uniqueLen+2*d.Edits || r.n > maxNeighbourLen || m.settledAlone(r) {
		return false
	}
	edits := r.n
	if r.mapped() {
		edits = (r.top().loss + m.mismatchLoss - 1) / m.mismatchLoss
	}
	short, seen := r.n <= shortRead, max(r.counted, r.proved)
	switch {
	case !d.Hamming:
		return short && r.counted <= d.Edits && edits > d.Edits
	case d.Edits == 1:
		return seen <= 1
	}
	return seen <= d.Edits && edits == d.Edits && short
}

// queueAnchors queues the rows of r's anchors, and reports whether there was
// room for all. If not, the rarest come first, as they are the likeliest to be true.
func (m *Mapper) queueAnchors(r *read, anchors []align.Anchor) bool {
	total := 0
	for i := range anchors {
		total += int(anchors[i].Rows.Len())
	}
	room := maxNeighbours
	if total > room {
		slices.SortFunc(anchors, func(a, b align.Anchor) int {
			return cmp.Or(cmp.Compare(a.Rows.Len(), b.Rows.Len()), cmp.Compare(a.Rows.Lo, b.Rows.Lo), cmp.Compare(a.Offset, b.Offset))
		})
	}
	for _, a := range anchors {
		rows := r.sample(a.Rows, room)
		if room -= int(rows.Len()); rows.Len() > 0 {
			offset := min(max(int(a.Offset), 0), r.n-1)
			m.addSeed(r, offset, min(offset+m.uniqueLen, r.n), int(a.Offset), rows)
		}
	}
	return total <= maxNeighbours
}
