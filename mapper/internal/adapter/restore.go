package adapter

import (
	"slices"

	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/effort"
)

// Restore gives r's query back the bases that Clip has cut, and each of its alignments a
// soft clip for them. Only the writing of records may follow.
func Restore(r *effort.Read) {
	if r.Adapter == "" {
		return
	}
	n, pool := len(r.Read.Bases), r.Found.Pool
	cut := n - r.Len
	for i := range r.Found.All {
		a := &r.Found.All[i]
		aligned := a.Gapped
		if aligned != nil {
			aligned = aligned[min(a.From, 1) : len(aligned)-min(r.Len-a.To, 1)]
		}
		if a.Strand == aln.Reverse {
			a.From, a.To, a.Diagonal = a.From+cut, a.To+cut, a.Diagonal-aln.Diagonal(cut)
		}
		if aligned != nil {
			mark := len(pool.Ops)
			pool.Ops = aln.AppendClip(append(aln.AppendClip(pool.Ops, a.From), aligned...), n-a.To)
			a.Gapped = slices.Clip(pool.Ops[mark:])
		}
	}
	r.Resize(n, pool)
}
