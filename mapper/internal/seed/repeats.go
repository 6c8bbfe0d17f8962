package seed

import (
	"slices"

	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/mapper/internal/aln"
)

// Repeats is what a read's first seeds show about repeats.
type Repeats struct {
	Seeds, SeedBases int     // those seeds, and their total length
	Bases            int     // how many bases lie in seeds too long for unique sequence
	Copies           float64 // roughly how many near copies the seeds have left out, beyond chance
}

// Any reports whether some of the read lies in a repeat.
func (r *Repeats) Any() bool { return r.Bases > 0 || r.Copies > 1 }

// note takes in a seed. A long one lies in a repeat. So does one that lost many
// rows to its last base, which may be an error in one of that many copies.
func (r *Repeats) note(p *fmindex.Piece, params *aln.Params) {
	length := p.To - p.From
	if p.From > 0 || r.Seeds == 0 { // the last seed is only what was left
		r.Seeds, r.SeedBases = r.Seeds+1, r.SeedBases+length
	}
	if length > params.RepeatLen || length == params.RepeatLen && p.Rows.Len() > 1 && !p.Absent {
		r.Bases += length
	}
	lost := p.Before
	if !p.Absent {
		lost -= min(lost, p.Rows.Len())
	}
	if chance := params.Tune.ChanceCopies; lost >= uint64(chance) {
		// A short string has many copies by chance: four times more for each base less.
		shift := 2 * max(params.UniqueLen+2-length, 0)
		if params.Bisulfite {
			shift = shift * 3 / 4
		}
		r.Copies = max(r.Copies, float64((lost+1)>>shift)/float64(chance))
	}
}

// WholeCopies returns how often the read occurs whole, if its first seed has shown that.
func (s *Set) WholeCopies() int {
	if len(s.All) == 0 || s.All[0].Absent || s.All[0].Len() != s.query.Len {
		return 0
	}
	return int(s.All[0].Rows.Len())
}

// Unlocated returns the copies of the rarest long seed that had too many to
// locate, or 0 if there is none.
func (s *Set) Unlocated() (copies uint64) {
	for i := range s.All {
		p := &s.All[i]
		if n := p.Rows.Len(); !p.Complete && !p.extra && p.Len() >= s.query.RepeatLen && (copies == 0 || n < copies) {
			copies = n
		}
	}
	return copies
}

// RepeatOutside reports whether bases that a clips may lie in a repeat, where
// unique seeds do not find them.
func (s *Set) RepeatOutside(a *aln.Alignment) bool {
	from, to := s.Span(a)
	for i := range s.All {
		p := &s.All[i]
		outside := max(min(p.To, from)-p.From, p.To-max(p.From, to))
		if (p.Absent || !p.Complete) && outside > s.query.RepeatLen {
			return true
		}
	}
	return false
}

// Overshoots reports whether a long seed over a got rare only by its last base,
// which left out more copies than are listed.
func (s *Set) Overshoots(a *aln.Alignment, listed int) bool {
	from, to := s.Span(a)
	return slices.ContainsFunc(s.All, func(p Seed) bool {
		return min(p.To, to)-max(p.From, from) >= s.query.RepeatLen && 2*p.Len() > to-from && p.Before > uint64(listed)
	})
}
