// Package mapper finds the best place on a genome for each read or pair.
//
// The method rests on one fact. Cut a read into pieces and list every
// occurrence of each: a place that is not on the list differs from the read in
// every piece. So the number of pieces bounds the edits of all unseen places,
// and the search can stop as soon as a known place is clearly below that bound.
//
// Mapper.place is the whole method. Each stage has a type, with its own memory:
//
//	seed_*.go   find hits in the index, with cut.go, substitutions.go and locate.go
//	extend.go   turn hits into places: leads.go lists their diagonals, and sift.go thins
//	            those; compare.go and stretch.go align without gaps, and refine.go with
//	            them where hope.go expects a gain; prune.go keeps the best
//	rescue.go   look near the mate, with probe.go and vote.go
//	effort.go   decide whether to look further, by settle.go, and at what cost
//	pair.go     find what could still change the choice of a pair
//	polish.go   finish the alignments that may be reported, with tails.go
//	choose.go   pick the places, by weigh.go and chance.go
//	mapq.go     say how sure that is, with signs.go
//	unclip.go   apply a high penalty for clipping
//	records.go  write them down, with XA from others.go and ZK from bound.go
//
// The tuned numbers are in internal/tuning, and the model of MAPQ in internal/mapq.
package mapper

import (
	"errors"
	"fmt"
	"time"

	"github.com/strmap/strmap/align"
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/seqio"
)

// Mapper places reads on a genome. It holds working memory, so each goroutine
// needs its own; they can share the genome.
type Mapper struct {
	*setting
	loader   loader
	rounds   []round
	extender extender
	refiner  *refiner
	rescuer  *rescuer
	pairer   pairer
	polisher polisher
	chooser  chooser
	scorer   scorer
	recorder recorder

	open  []*read
	watch stopwatch
}

// A seeder gives hits to those of the reads that need its kind, and returns them.
type seeder func(reads []*read) []*read

// round is the seeders that a read goes through before it may be settled.
type round struct {
	stage   stage
	seeders []seeder
}

// New returns a Mapper for g, or an error that names the option at fault.
func New(g *genome.Genome, o Options) (*Mapper, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	if g.Index() == nil {
		return nil, errors.New("the genome has no index; call its BuildIndex first")
	}
	if o.Alt != nil && len(o.Alt) != len(g.Contigs()) {
		return nil, fmt.Errorf("the list of ALT contigs has %d entries, but the reference has %d contigs", len(o.Alt), len(g.Contigs()))
	}
	s := newSetting(g, o)
	refiner, weigher := newRefiner(s), newWeigher(s)
	rescuer := &rescuer{voter: voter{setting: s}, refiner: refiner}
	return &Mapper{
		setting:  s,
		loader:   loader{setting: s},
		rounds:   newRounds(s),
		extender: extender{setting: s, refiner: refiner},
		refiner:  refiner,
		rescuer:  rescuer,
		pairer:   pairer{setting: s, rescuer: rescuer, refiner: refiner},
		polisher: polisher{voter: voter{setting: s}, refiner: refiner},
		chooser:  chooser{weigher: weigher},
		scorer:   scorer{weigher: weigher},
		recorder: recorder{setting: s},
	}, nil
}

// newRounds returns the ways of seeding, from cheap to thorough.
func newRounds(s *setting) []round {
	pieces := &pieceSeeder{cutter: cutter{setting: s}, locator: locator{setting: s}}
	resorts := &resortSeeder{cutter: cutter{setting: s}, locator: locator{setting: s}}
	within := func(edits int, hamming bool) seeder {
		return newNeighbourSeeder(s, align.Distance{Edits: edits, Hamming: hamming}).seed
	}
	return []round{
		{firstPieces, []seeder{pieces.first, pieces.rest, pieces.whole}},
		{fewCopies, []seeder{pieces.few}},
		{backtracking, []seeder{within(1, true), within(2, true), within(2, false)}},
		{manyCopies, []seeder{pieces.many}},
		{lastResorts, []seeder{resorts.seed}},
	}
}

// Map returns the records of the reads, in their order: for each read its
// primary record, then any supplementary and secondary ones. A read marked
// seqio.First and the seqio.Second that follows it are placed as a pair. The
// records point into reads, and are valid until the next call. A read of more
// than 100,000 bases is left unmapped.
func (m *Mapper) Map(reads []seqio.Read) []seqio.Record {
	m.recorder.reset()
	m.watch.since = time.Now()
	for len(reads) > 0 {
		batch := m.loader.load(reads)
		m.watch.book(loading, batch)
		m.place(batch)
		reads = reads[len(batch):]
	}
	return m.recorder.records
}

// place finds where each read belongs, spending no more than it needs.
func (m *Mapper) place(batch []*read) {
	open := batch
	for _, round := range m.rounds {
		m.seedAndExtend(round, open)
		m.watch.run(rescuing, m.rescuer.nearSettledMates, open)
		m.open = pick(m.open, open, (*read).unsettled)
		m.watch.book(settling, open)
		open = m.open
	}
	m.watch.run(pairing, m.pairer.pair, batch)
	m.watch.run(polishing, m.polisher.polishAll, batch)
	m.watch.run(choosing, m.chooser.choose, batch)
	m.watch.run(scoring, m.scorer.score, batch)
	m.watch.run(unclipping, m.refiner.unclip, batch)
	m.watch.run(recording, m.recorder.record, batch)
}

func (m *Mapper) seedAndExtend(round round, reads []*read) {
	for _, r := range reads {
		r.budget = r.allowance()
	}
	for _, seed := range round.seeders {
		seeded := seed(reads)
		m.watch.book(round.stage, seeded)
		m.watch.run(extending, m.extender.extend, seeded)
	}
}
