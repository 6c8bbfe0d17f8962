package mapper

import (
	"github.com/strmap/strmap/align"
	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/mapper/internal/effort"
	"github.com/strmap/strmap/mapper/internal/seed"
)

// round is the passes that a read goes through before it may be settled.
type round struct {
	stage  stage
	passes []pass
}

// pass plans some kinds of seed for each read, and then finds them all at once.
type pass struct {
	kinds []kind
	find  func()
}

// kind is a kind of seed, and the rule for which reads need it.
type kind struct {
	needed func(*effort.Read) bool
	plan   func(*seed.Set)
}

// newRounds lists the kinds of seed, from cheap to thorough.
func newRounds(index *fmindex.Index) []round {
	disjoint, fallback := seed.NewDisjoint(index), seed.NewFallback(index)
	within := func(d align.Distance) pass {
		seeder := seed.NewNeighbours(index, d)
		return pass{[]kind{{effort.NeedsNeighbours(d), seeder.Plan}}, seeder.Find}
	}
	neighbours := []pass{within(seed.OneSubstitution)}
	if !index.Converted() { // search schemes need an index whose strands are complements
		neighbours = append(neighbours, within(align.Distance{Edits: 2, Hamming: true}), within(align.Distance{Edits: 2}))
	}
	return []round{
		{firstSeeds, []pass{
			{[]kind{{effort.Always, disjoint.First}}, disjoint.Find},
			{[]kind{{effort.NeedsAllSeeds, disjoint.Rest}}, disjoint.Find},
			{[]kind{{effort.NeedsWholeSample, fallback.SampleWhole}}, fallback.Find},
		}},
		{fewCopies, []pass{
			{[]kind{{effort.NeedsFewCopies, disjoint.Few}}, disjoint.FindAgain},
		}},
		{backtracking, neighbours},
		{manyCopies, []pass{
			{[]kind{{effort.NeedsManyCopies, disjoint.Many}}, disjoint.FindAgain},
		}},
		{lastResorts, []pass{
			{[]kind{
				{effort.Always, fallback.Begin},
				{effort.NeedsSamples, fallback.SampleRepeats},
				{effort.NeedsBacktracking, fallback.Backtrack},
				{effort.NeedsOverlappingSeeds, fallback.Overlapping},
				{effort.NeedsCloud, fallback.Cloud},
			}, fallback.Find},
		}},
	}
}

// seedAndExtend takes reads through one round.
func (m *Mapper) seedAndExtend(round round, reads []*effort.Read) {
	for _, r := range reads {
		r.Budget = effort.Budget(r, &m.wide)
	}
	for _, pass := range round.passes {
		m.seeded = m.seeded[:0]
		for _, r := range reads {
			if pass.plan(r) {
				m.seeded = append(m.seeded, r)
			}
		}
		pass.find()
		m.watch.book(round.stage, len(m.seeded))
		m.watch.run(extending, m.extender.Extend, m.seeded)
	}
}

// plan plans the seeds that r needs, and reports whether there are any.
func (p *pass) plan(r *effort.Read) (planned bool) {
	for _, k := range p.kinds {
		if k.needed(r) {
			k.plan(&r.Seeds)
			planned = true
		}
	}
	return planned
}
