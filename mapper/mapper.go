// Package mapper finds the best alignment on a genome for each read or pair.
//
// The method is adaptive, disjoint seeds by backward search in an FM-index, with a
// pigeonhole bound to stop. If every occurrence of each seed is listed, an alignment
// that is not on the list has an edit in every seed. So the search can stop as soon
// as a known alignment has clearly fewer edits than the read has seeds.
//
// Mapper.mapBatch is the whole method for short reads, and rounds.go lists the kinds of
// seed. Each stage is a package under internal, which imports only those above it here:
//
//	aln        a query, its alignments, and the type that compares it with the reference
//	bisulfite  which conversion a read has, and its methylation calls
//	insert     which pairs are proper
//	seed       seeds, and their anchors
//	chain      anchors to candidates
//	kmer       candidates in a small window, without the index
//	effort     a read under search: when to stop, and what it may cost
//	extend     candidates to alignments
//	pair       mate rescue
//	adapter    where the insert of a read ends
//	rank       the primary alignment, and MAPQ
//	long       long reads, which have seeds, chains and alignment of their own
//	record     SAM fields and tags
//
// The tuned numbers are in internal/tuning, and the model of MAPQ in internal/mapq,
// both at the module's root.
package mapper

import (
	"cmp"
	"time"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/tuning"
	"github.com/strmap/strmap/mapper/internal/adapter"
	"github.com/strmap/strmap/mapper/internal/bisulfite"
	"github.com/strmap/strmap/mapper/internal/effort"
	"github.com/strmap/strmap/mapper/internal/extend"
	"github.com/strmap/strmap/mapper/internal/insert"
	"github.com/strmap/strmap/mapper/internal/long"
	"github.com/strmap/strmap/mapper/internal/pair"
	"github.com/strmap/strmap/mapper/internal/rank"
	"github.com/strmap/strmap/mapper/internal/record"
	"github.com/strmap/strmap/seqio"
)

// Mapper maps reads to a genome. It holds working memory, so each goroutine
// needs its own; they can share the genome.
type Mapper struct {
	inserts insert.Library
	wide    tuning.Budget // what Options.Wide allows a read

	loader   effort.Loader
	rounds   []round
	extender *extend.Extender
	banded   *extend.Banded
	pairer   *pair.Pairer
	polisher *extend.Polisher
	clipper  *adapter.Clipper // nil if adapters are not clipped
	ranker   *rank.Ranker
	long     *long.Mapper // nil for bisulfite reads
	writer   record.Writer

	open, seeded []*effort.Read
	watch        stopwatch
}

// New returns a Mapper for g, or an error that names the option at fault.
func New(g *genome.Genome, o Options) (*Mapper, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	index, err := o.index(g)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(checkList("ALT", o.Alt, g), checkList("circular", o.Circular, g)); err != nil {
		return nil, err
	}

	o.XAShare, o.MaxPlaces = cmp.Or(o.XAShare, defaultXAShare), cmp.Or(o.MaxPlaces, defaultMaxPlaces)
	params := o.params(g)
	ungapped, banded := extend.NewUngapped(params), extend.NewBanded(&params.Scores)
	m := &Mapper{
		inserts:  insert.Library{Floor: params.Tune.Choice.OddInserts, Circles: params.Ref.Circles},
		wide:     params.Tune.Single.Widened(o.MaxPlaces),
		rounds:   newRounds(index),
		extender: extend.NewExtender(ungapped, banded),
		banded:   banded,
		pairer:   pair.New(ungapped, banded),
		polisher: extend.NewPolisher(ungapped, banded),
		ranker:   rank.New(params, o.ranking()),
		writer:   record.Writer{Options: o.recording()},
	}
	if !o.NoAdapterClip {
		m.clipper = &adapter.Clipper{Loader: &m.loader}
	}
	if !o.Bisulfite {
		m.long = long.New(params, o.longReads())
	}
	m.loader.Params, m.loader.Inserts = params, &m.inserts
	m.loader.Protocol = bisulfite.Protocol{Usual: o.Protocol.usual(), Fixed: o.Protocol != 0}
	return m, m.SetInserts(o.Inserts)
}

// Map returns the records of the reads, in their order: for each read its
// primary record, then any supplementary and secondary ones. A read marked
// seqio.First and the seqio.Second that follows it are mapped as a pair. The
// records point into reads, and are valid until the next call.
//
// A single read of 500 bases or more is mapped as a long read, with minimap2's scores. One
// of more than 10,000,000 bases is left unmapped, as is a mate of more than 100,000.
func (m *Mapper) Map(reads []seqio.Read) []seqio.Record {
	m.writer.Reset()
	m.watch.since = time.Now()
	for len(reads) > 0 {
		n := m.countShort(reads)
		m.mapShort(reads[:n])
		if n < len(reads) {
			m.mapLong(&reads[n])
			n++
		}
		reads = reads[n:]
	}
	return m.writer.Records()
}

// countShort returns how many reads come before the first long one.
func (m *Mapper) countShort(reads []seqio.Read) (n int) {
	for template := range effort.Templates(reads) {
		if m.long != nil && len(template) == 1 && len(template[0].Bases) >= long.MinLen {
			break
		}
		n += len(template)
	}
	return n
}

func (m *Mapper) mapLong(read *seqio.Read) {
	report := m.long.Map(read)
	m.watch.book(longReads, 1)
	m.writer.Single(report)
	m.watch.book(recording, 1)
}

func (m *Mapper) mapShort(reads []seqio.Read) {
	for len(reads) > 0 {
		batch, taken := m.loader.Load(reads)
		m.watch.book(loading, len(batch))
		m.mapBatch(batch)
		reads = reads[taken:]
	}
}

// mapBatch finds where each read belongs, spending no more than it needs.
func (m *Mapper) mapBatch(batch []*effort.Read) {
	// The reads that turn out to end in an adapter are sought a second time, without it.
	for sought := batch; len(sought) > 0; sought = m.clip(sought) {
		open := sought
		for _, round := range m.rounds { // from cheap to thorough
			m.seedAndExtend(round, open)
			m.watch.run(rescuing, m.pairer.Rescue, open)
			open = m.unsettled(open)
		}
		m.watch.run(pairing, m.pairer.Complete, sought)
		m.watch.run(polishing, m.polisher.Polish, sought)
	}

	choices := m.ranker.Choose(batch)
	m.watch.book(choosing, len(batch))
	m.ranker.Score(choices)
	rank.ChooseConversions(choices)
	m.watch.book(scoring, len(batch))
	m.unclip(choices)
	m.write(choices)
}

// unsettled returns the reads that need another round.
func (m *Mapper) unsettled(reads []*effort.Read) []*effort.Read {
	m.open = m.open[:0] // reads may be this very list
	for _, r := range reads {
		if r.Unsettled() {
			m.open = append(m.open, r)
		}
	}
	m.watch.book(settling, len(reads))
	return m.open
}

// clip cuts adapters off the reads, and returns those that must be sought again.
func (m *Mapper) clip(reads []*effort.Read) []*effort.Read {
	if m.clipper == nil {
		return nil
	}
	defer m.watch.book(clipping, len(reads))
	return m.clipper.Clip(reads)
}

func (m *Mapper) unclip(choices []rank.Choice) {
	for i := range choices {
		m.banded.Unclip(&choices[i].Read.Found, choices[i].Parts)
	}
	m.watch.book(unclipping, len(choices))
}

func (m *Mapper) write(choices []rank.Choice) {
	for i := range choices {
		c := &choices[i]
		if c.Lost {
			continue
		}
		m.ranker.Annotate(c)
		adapter.Restore(c.Read)
		switch {
		case c.Mate == nil:
			m.writer.Single(&c.Report)
		case c.Read.IsSecond():
			m.writer.Pair(&c.Mate.Report, &c.Report)
		}
	}
	m.watch.book(recording, len(choices))
}
