package long

import (
	"slices"

	"github.com/strmap/strmap/mapper/internal/aln"
)

// secondaryShare is the share of a part's score that a rival needs to be written as a secondary record.
const secondaryShare = 0.5

// reporter says what is written about a read. There is no XA, whose CIGARs would
// outweigh the record, and ZK is 0, as sparse seeds prove nothing about unseen loci.
type reporter struct {
	Options
	made      aln.Report
	secondary []*aln.Alignment
}

func (r *reporter) report(q *query, parts []part) *aln.Report {
	r.made, r.secondary = aln.Report{Query: &q.Query, Parts: r.made.Parts[:0], Long: true}, r.secondary[:0]
	for i := range parts {
		p := &parts[i]
		if !r.KeepSplitMapQ && !r.FivePrimePrimary && p.SameTier(&parts[0].Alignment) {
			p.mapQ = min(p.mapQ, parts[0].mapQ)
		}
		described := r.describe(q, p)
		described.Truncated = described.Truncated || len(parts) >= maxParts
		r.made.Parts = append(r.made.Parts, described)
	}
	for i, list := 1, r.made.Parts; r.FivePrimePrimary && i < len(list); i++ {
		from, _ := q.Span(list[i].Alignment)
		if first, _ := q.Span(list[0].Alignment); from < first && list[i].SameTier(list[0].Alignment) {
			list[0], list[i] = list[i], list[0]
		}
	}
	return &r.made
}

func (r *reporter) describe(q *query, p *part) aln.Part {
	described, mark := aln.Part{Alignment: &p.Alignment, MapQ: p.mapQ}, len(r.secondary)
	for _, rival := range p.rivals {
		if !p.Heeds(&rival.Alignment) {
			continue
		}
		described.RunnerUp = max(described.RunnerUp, rival.Score)
		if p.repeats && !rival.Alt { // it is written with the part that p repeats
			continue
		}
		if r.All && len(r.secondary)-mark < r.MaxSecondary && float64(rival.Score) >= secondaryShare*float64(p.Score) {
			r.secondary = append(r.secondary, &rival.Alignment)
		} else if float64(rival.Score) >= q.XAShare*float64(p.Score) {
			described.Truncated = true
		}
	}
	described.Secondary, described.Truncated = slices.Clip(r.secondary[mark:]), described.Truncated || len(p.rivals) >= maxRivals
	return described
}
