// Package long maps reads of hundreds to millions of bases.
//
// It seeds sparsely, and densely only where that fails. Each occurrence of a seed
// grows to a maximal exact match, a word at a time, and is then an anchor. Dynamic
// programming is left with what lies between the anchors of a chain, so the cost
// of a read follows its edits more than its length.
//
// Mapper.Map is the whole method:
//
//	rounds.go   which stretches of the read get seeds, and of what kind
//	seed.go     adaptive seeds, and their occurrences
//	anchor.go   occurrences to anchors
//	chain.go    anchors to chains
//	circle.go   chains across the origin of a circular contig
//	align.go    a chain to alignments, with extend.go and finish.go
//	rank.go     the parts that are reported, and their rivals
//	mapq.go     how sure each part is
//	report.go   what is written about the read
package long

import (
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/seqio"
)

const (
	// MinLen is the length from which a single read is mapped here. Paired instruments read
	// fewer bases, and above it the errors of a noisy read defeat the search for short ones.
	MinLen = 500
	// MaxLen is the length of the longest read. A longer one is left unmapped.
	MaxLen = 10_000_000

	// usualMinScore is that of 40 matches. It holds unless the options give another.
	usualMinScore = 80
)

// Options mean what they do in mapper.Options.
type Options struct {
	All, FivePrimePrimary, KeepSplitMapQ bool
	MaxSecondary                         int
}

// Mapper holds working memory, so each goroutine needs its own.
type Mapper struct {
	params   *aln.Params
	pool     aln.Pool
	query    query
	planner  planner
	seeder   seeder
	chainer  chainer
	aligner  aligner
	ranker   ranker
	reporter reporter
}

// New returns a Mapper. Of the scores in p it heeds only the least that is reported.
func New(p *aln.Params, o Options) *Mapper {
	minScore := usualMinScore
	if p.Scores.MinScore >= 0 {
		minScore = max(p.Scores.MinScore, 1)
	}
	return &Mapper{
		params:   p,
		seeder:   seeder{genome: p.Ref.Genome, minLen: max(p.UniqueLen+p.Tune.SeedMargin, shortestSeed)},
		aligner:  aligner{minScore: minScore},
		reporter: reporter{Options: o},
	}
}

// Map returns the report on a read, which is valid until the next call.
func (m *Mapper) Map(read *seqio.Read) *aln.Report {
	q := m.load(read)
	var chains []chain
	for round, wanted := m.planner.first(q); len(wanted) > 0; round, wanted = m.planner.next(q, round, chains, m.seeder.tally) {
		anchors := m.seeder.seed(q, round, wanted, chains)
		chains = m.chainer.chain(q, anchors, m.seeder.tally)
	}
	chains = m.chainer.joinAtOrigins(q, chains)
	m.aligner.reset(m.seeder.tally.presence())
	for i := range chains {
		if c := &chains[i]; m.ranker.wants(q, c) {
			m.ranker.add(q, m.aligner.align(q, c, chains, m.ranker.room(q, c)))
		}
	}
	parts := m.ranker.parts(q)
	score(q, parts, chains, m.seeder.tally)
	return m.reporter.report(q, parts)
}

func (m *Mapper) load(read *seqio.Read) *query {
	m.pool.Reset()
	m.seeder.reset()
	m.ranker.reset()
	q, n := &m.query, len(read.Bases)
	if n > MaxLen {
		n = 0
	}
	q.Load(read, n, m.params, &m.pool)
	q.hash = q.Hash()
	return q
}
