package long

import (
	"slices"

	"github.com/strmap/strmap/internal/kernel/twopiece"
	"github.com/strmap/strmap/internal/mapq"
)

// score gives each part its MAPQ. It gathers the evidence, and package mapq has the model.
func score(q *query, parts []part, chains []chain, seeds tally) {
	aligned := 0
	for i := range parts {
		if !parts[i].repeats {
			aligned += parts[i].Len()
		}
	}
	for i := range parts {
		e := evidence(q, &parts[i], parts, chains, seeds)
		e.Aligned = min(float64(aligned)/float64(q.Len), 1)
		if i == 0 && q.Tune.ObserveLong != nil {
			q.Tune.ObserveLong(q.Read, e)
		}
		parts[i].mapQ = mapq.FittedLong.Quality(&e)
	}
}

func evidence(q *query, p *part, parts []part, chains []chain, seeds tally) mapq.LongEvidence {
	const substitution = twopiece.Match + twopiece.Mismatch
	own := q.spanOf(p.alignment)
	e := mapq.LongEvidence{
		Divergence: p.divergence(), Presence: seeds.presence(), Repeated: seeds.repeatedShare(),
		Chained: float64(p.chain.span.overlap(own)) / float64(own.len()), LongGaps: p.longGaps,
		Unique: p.chain.unique, Anchored: p.chain.score,
	}
	for i := range chains {
		c := &chains[i]
		reported := func(other part) bool { return other.chain == c && (!p.repeats || other.repeats) }
		if c.span.rivals(own) && (p.Alt || !q.Ref.IsAlt(c.contig())) && !p.holds(c) && !slices.ContainsFunc(parts, reported) {
			e.RivalUnique, e.RivalAnchored = max(e.RivalUnique, c.unique), max(e.RivalAnchored, c.score)
		}
	}
	for _, rival := range p.rivals {
		if !p.Heeds(&rival.Alignment) {
			continue
		}
		if e.Rivals++; e.Rivals == 1 {
			e.Margin, e.LongGaps = float64(p.weight-rival.weight)/substitution, max(e.LongGaps, rival.longGaps)
		}
	}
	return e
}
