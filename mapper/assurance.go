package mapper

import (
	"math"

	"github.com/strmap/strmap/internal/mapq"
)

// assurance returns how unlikely the rule for stopping takes it to be, in Phred
// units, that the part of r which p aligns comes from a place that was not seen.
// Such a place has an edit in each counted piece of that part. That is unlikely if
// p has fewer edits, and also if edits as dense as p's would seldom break so many.
func (r *read) assurance(p *place) float64 { return r.assuranceUpTo(p, mapq.Max) }

// assuranceUpTo is assurance, but may stop at any value that is enough.
func (r *read) assuranceUpTo(p *place, enough float64) float64 {
	stop := &r.tune.Stop
	prior := stop.ParalogPhred * float64(r.n-r.repeated) / float64(r.n)
	if r.crowd > 1 {
		prior += mapq.Phred(r.crowd)
	}
	evidence := 0.0
	if margin := max(r.margin(p), float64(r.proved)-r.edits(p.loss)); margin > 0 {
		evidence = max(float64(margin*stop.EditPhred)+prior, 0) // not fused, so that all processors agree
	}
	if evidence < enough {
		if broken := r.brokenPhred(p); broken > 0 {
			evidence = max(evidence, broken+max(prior+mapq.Phred(float64(r.alike(p))), 0))
		}
	}
	return min(evidence, r.partPhred(p))
}

// partPhred returns how unlikely it is that p matches by chance, if it is only
// a part of r.
func (r *read) partPhred(p *place) float64 {
	if 4*(p.to-p.from) >= 3*r.n {
		return math.Inf(1)
	}
	return float64(max(p.score/r.options.Match-r.uniqueLen-r.tune.SeedMargin, 0)) * r.tune.Stop.MatchPhred
}

// margin returns by how many edits r's counted pieces outnumber those of p.
func (r *read) margin(p *place) float64 {
	whole := float64(r.counted) - r.edits(p.loss)
	if p.to-p.from == r.n {
		return whole
	}
	pieces, _ := r.piecesIn(p)
	return max(whole, float64(pieces)-r.edits(r.innerLoss(p))-1) // a clip may stand for an edit
}

// brokenPhred returns how seldom edits as dense as p's would fall in every
// counted piece that it aligns.
func (r *read) brokenPhred(p *place) float64 {
	pieces, covered := r.piecesIn(p)
	if pieces == 0 {
		return 0
	}
	aligned := p.to - p.from
	rate := (r.edits(r.innerLoss(p)-r.gapRebate(p)) + float64(1+min(r.n-aligned, 1))) / float64(aligned)
	return float64(pieces) * mapq.Phred(1-mapq.Odds(mapq.PhredPerNat*rate*float64(covered)/float64(pieces)))
}

// edits returns a loss in substitutions. Unknown bases do not count, as they
// cost every place the same.
func (r *read) edits(loss int) float64 {
	return float64(max(loss-len(r.unknowns)*(r.options.Match+ambiguousPenalty), 0)) / float64(r.mismatchLoss)
}

// piecesIn returns how many counted pieces lie in the part of r that p aligns,
// and their total length. Those in a clipped end say nothing about the place: an
// adapter occurs nowhere.
func (r *read) piecesIn(p *place) (pieces, covered int) {
	from, to := r.onStrand(p.strand, p.from, p.to)
	for i := range r.pieces {
		if q := &r.pieces[i]; q.counted && q.From >= from-1 && q.To <= to+1 {
			pieces, covered = pieces+1, covered+q.To-q.From
		}
	}
	return pieces, covered
}

// alike counts the places that score at least half as well as p, itself included.
func (r *read) alike(p *place) int {
	n := r.pruned
	for i := range r.places {
		if 2*r.places[i].score >= p.score {
			n++
		}
	}
	return n
}
