package pair

import (
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/chain"
	"github.com/strmap/strmap/mapper/internal/effort"
	"github.com/strmap/strmap/mapper/internal/kmer"
)

// Rescue seeks each read that is in doubt near its mate, if that has a few clear
// alignments. It costs less than more seeds, and usually settles the read.
func (x *Pairer) Rescue(reads []*effort.Read) {
	for _, r := range reads {
		if r.Rescued = effort.NeedsRescue(r); r.Rescued {
			mates := &r.Mate.Found
			for i := range mates.All {
				if mate := &mates.All[i]; mates.Contends(mate) {
					x.rescue(r, mate, aln.NoLimit)
				}
			}
		}
	}
}

// rescue makes sure that r's alignments near one of its mate's are known, if
// their penalty is within the limit.
func (x *Pairer) rescue(r *effort.Read, mate *aln.Alignment, limit int) {
	if mate.MateSearched || r.NoRescue {
		return
	}
	if i := r.Partner(mate); i < 0 || !r.Sure(&r.Found.All[i]) {
		mate.MateSearched = true
		for w := range r.Inserts.Windows(mate, r.Len) {
			for part := range r.Ref.Wrapped(mate.Contig, w) {
				x.search(r, part, limit)
			}
		}
	}
}

// search looks in a window, unless too few k-mers match there for an alignment within the limit.
func (x *Pairer) search(r *effort.Read, w aln.Window, limit int) {
	targets, matched := x.voter.Vote(&r.Query, 0, r.Len, w), 0
	for _, t := range targets {
		if t.Diagonal-targets[0].Diagonal+aln.MaxChainGap <= 2*aln.MaxChainGap {
			matched += t.Votes
		}
	}
	if fewestEdits := (r.Len - matched) / kmer.VoteLen; (fewestEdits-1)*r.Scores.Substitution <= limit {
		x.extend(r, targets, limit)
	}
}

// extend extends r on the targets in a window, and tries gaps in the alignments
// that could be the best there, or near it.
func (x *Pairer) extend(r *effort.Read, targets []aln.Target, limit int) {
	found, first := &r.Found, len(r.Found.All)
	for i := range targets {
		if t := &targets[i]; 4*t.Votes >= targets[0].Votes && !hasDiagonal(found, t.Diagonal) {
			t.Rescued = true
			r.Visited.Add([]chain.Candidate{{Diagonal: t.Diagonal, Done: x.ungapped.Extend(found, t, 0)}})
		}
	}
	for i := first; i < len(found.All); i++ {
		limit = min(limit, found.All[i].Penalty+r.Tune.NearEdits*r.Scores.Substitution)
	}
	for i := first; i < len(found.All); i++ {
		x.banded.AlignWithin(found, i, limit)
	}
}

func hasDiagonal(found *aln.List, d aln.Diagonal) bool {
	for i := range found.All {
		if found.All[i].Diagonal == d {
			return true
		}
	}
	return false
}
