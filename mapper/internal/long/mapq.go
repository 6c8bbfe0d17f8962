package long

import (
	"github.com/strmap/strmap/internal/kernel/twopiece"
	"github.com/strmap/strmap/internal/mapq"
	"github.com/strmap/strmap/internal/tuning"
)

// score gives each part its MAPQ. It gathers the evidence, and package mapq has the model.
func score(q *query, parts []part, chains []chain, seeds tally) {
	for i := range parts {
		e := evidence(q, &parts[i], chains, seeds)
		if i == 0 && tuning.ObserveLong != nil {
			tuning.ObserveLong(q.Read, e)
		}
		parts[i].mapQ = mapq.FittedLong.Quality(&e)
	}
}

func evidence(q *query, p *part, chains []chain, seeds tally) mapq.LongEvidence {
	const substitution = twopiece.Match + twopiece.Mismatch
	e := mapq.LongEvidence{
		Divergence: p.divergence(), Presence: seeds.presence(), Repeated: seeds.repeatedShare(),
		Matches: p.matches, Cover: float64(p.chain.span.len()) / float64(q.Len), LongGaps: p.longGaps,
		Unique: p.chain.unique, Anchored: p.chain.score,
	}
	own := q.spanOf(p.alignment)
	for i := range chains {
		c := &chains[i]
		if c != p.chain && c.span.rivals(own) && (p.Alt || !q.Ref.IsAlt(c.contig())) && !p.holds(c) {
			e.RivalUnique, e.RivalAnchored = max(e.RivalUnique, c.unique), max(e.RivalAnchored, c.score)
		}
	}
	for _, rival := range p.rivals {
		if !p.Heeds(&rival.Alignment) {
			continue
		}
		if e.Rivals++; e.Rivals == 1 {
			e.Lead, e.LongGaps = float64(p.weight-rival.weight)/substitution, max(e.LongGaps, rival.longGaps)
		}
	}
	return e
}
