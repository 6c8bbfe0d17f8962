package mapper

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/strmap/strmap/internal/system/parallel"
	"github.com/strmap/strmap/internal/tuning"
	"github.com/strmap/strmap/seqio"
)

// LearningPairs is the most pairs that LearnInserts and LearnLibrary look at.
const LearningPairs = 16384

const (
	// enoughInserts pairs give the mean to 3% of a deviation; more only delay the start.
	enoughInserts = 1024
	// minInserts is the fewest pairs whose quartiles mean something.
	minInserts = 10
	// minInsertSlack keeps a pair with an indel proper in a library of one size.
	minInsertSlack = 50
	// shortFragment is the longest that a sequencer reads from both ends as it is.
	// Longer ones are made into mate pairs.
	shortFragment = 2000
)

// LearnInserts estimates the library from those of the first LearningPairs
// pairs whose mates each have one clear place. With too few it returns a wide
// FR model whose Pairs is 0. It does not change the model that m uses.
//
// It keeps only the commonest orientation; LearnLibrary keeps all common ones.
func (m *Mapper) LearnInserts(reads []seqio.Read) InsertModel {
	var commonest []sighting
	for _, group := range m.survey(reads).byOrientation() {
		if len(group) > len(commonest) {
			commonest = group
		}
	}
	if len(commonest) < minInserts {
		return unknownInserts
	}
	return fitInserts(commonest)
}

// LearnLibrary is like LearnInserts, but returns a model for each kind of
// fragment that is common among the reads or fills a stretch of them, the
// commonest first. There are none if too few pairs map. It also returns how many
// pairs it measured, whether or not they fit a model.
//
// The reads may come in any order, and their order is taken into account: the
// pairs over one structural variant in sorted reads do not become a model.
//
// Helpers share the work, each on a goroutine of its own, and do not change the
// result. They must be idle, and have m's genome, options and insert models.
func (m *Mapper) LearnLibrary(reads []seqio.Read, helpers ...*Mapper) (models []InsertModel, measured int) {
	s := m.survey(reads, helpers...)
	return s.modes(), len(s.sightings)
}

// sighting is a pair whose mates each have one clear place.
type sighting struct {
	orientation Orientation
	size        int
	left        int64 // where it starts in the whole reference
	number      int   // how many pairs come before it in the input
	rank        int   // how many of those are sightings
}

// survey is what a quick look tells of some pairs.
type survey struct {
	sightings []sighting // in input order
	pairs     int        // how many were looked at
}

// survey measures pairs from the start of reads until it has enough.
func (m *Mapper) survey(reads []seqio.Read, helpers ...*Mapper) *survey {
	pairs := make([]seqio.Read, 0, min(len(reads), 2*LearningPairs))
	for i := 0; i < len(reads) && len(pairs) < 2*LearningPairs; i++ {
		if startsPair(reads, i) {
			pairs = append(pairs, reads[i], reads[i+1])
		}
	}
	batches := slices.Collect(slices.Chunk(pairs, tuning.BatchReads))
	found, counts := make([][]sighting, len(batches)), make([]atomic.Int32, len(batches))
	mappers := append([]*Mapper{m}, helpers...)
	parallel.For(len(mappers), len(batches), func(worker, i int) {
		before := 0 // too low while earlier batches are under way, which only costs time
		for j := range i {
			before += int(counts[j].Load())
		}
		if before < enoughInserts {
			found[i] = mappers[worker].sightAll(batches[i])
			counts[i].Store(int32(len(found[i])))
		}
	})

	s := new(survey)
	for i := 0; i < len(batches) && len(s.sightings) < enoughInserts; i++ {
		for _, seen := range found[i] {
			seen.number, seen.rank = s.pairs+seen.number, len(s.sightings)
			s.sightings = append(s.sightings, seen)
		}
		s.pairs += len(batches[i]) / 2
	}
	return s
}

// sightAll measures those of the pairs that it can, and numbers them among these pairs.
func (m *Mapper) sightAll(pairs []seqio.Read) (sightings []sighting) {
	defer func(watch stopwatch) { m.watch = watch }(m.watch)
	for done := 0; done < len(pairs); {
		batch := m.loader.load(pairs[done:])
		m.seedAndExtend(m.rounds[0], batch)
		for mates := range slices.Chunk(batch, 2) {
			if seen, ok := sight(mates[0], mates[1]); ok {
				seen.number = done / 2
				sightings = append(sightings, seen)
			}
			done += 2
		}
	}
	return sightings
}

// sight measures a pair if neither mate has a rival place, or is likely to.
func sight(a, b *read) (seen sighting, ok bool) {
	for _, r := range []*read{a, b} {
		if !r.mapped() || r.contenders() > 1 || r.mayBeChance(r.top()) || r.inRepeat() && !r.sure(r.top()) {
			return seen, false
		}
	}
	p, q := a.top(), b.top()
	seen.orientation, seen.size = fragment(p, q)
	seen.left = min(p.start, q.start)
	return seen, p.contig == q.contig && seen.size <= maxInsert/2 && !spansOrigin(a, b, seen)
}

// spansOrigin reports whether a pair is better explained as a fragment across
// the ends of a circular contig. Such pairs come first in sorted reads.
func spansOrigin(a, b *read, seen sighting) bool {
	contig := &a.genome.Contigs()[a.top().contig]
	if 2*seen.size < contig.Len {
		// A mate that is cut at the origin makes the fragment seem shorter.
		return slices.ContainsFunc([]*read{a, b}, func(r *read) bool {
			p := r.top()
			return p.start-int64(p.from) < contig.Start || p.end+int64(r.n-p.to) > contig.Start+int64(contig.Len)
		})
	}
	around := contig.Len - seen.size + a.n + b.n
	if seen.orientation == FR { // RF the other way round, so a mate pair; or else a contig that is one amplicon
		return around > shortFragment/2 && 2*around < seen.size
	}
	return 2*around < seen.size || around < seen.size && around <= shortFragment/2
}

// byOrientation returns the sightings of each orientation, in order of size.
func (s *survey) byOrientation() (groups [len(orientationNames)][]sighting) {
	for _, seen := range s.sightings {
		groups[seen.orientation] = append(groups[seen.orientation], seen)
	}
	for _, group := range groups {
		slices.SortFunc(group, func(a, b sighting) int { return a.size - b.size })
	}
	return groups
}

// quartiles takes sightings in order of size.
func quartiles(group []sighting) (q1, median, q3 int) {
	return group[len(group)/4].size, group[len(group)/2].size, group[len(group)*3/4].size
}

// fitInserts fits a model to the sizes inside the quartile fences. The sightings
// have one orientation, and are in order of size.
func fitInserts(group []sighting) InsertModel {
	q1, _, q3 := quartiles(group)
	var n, sum, squares int64
	for _, seen := range group {
		if size := seen.size; size >= q1-2*(q3-q1) && size <= q3+2*(q3-q1) {
			n, sum, squares = n+1, sum+int64(size), squares+int64(size)*int64(size)
		}
	}
	model := NewInsertModel(float64(sum)/float64(n), math.Sqrt(float64(n*squares-sum*sum))/float64(n))
	slack := max(3*(q3-q1), minInsertSlack)
	model.Min = max(1, min(model.Min, q1-slack))
	model.Max = min(maxInsert, max(model.Max, q3+slack))
	model.Orientation, model.Pairs = group[0].orientation, int(n)
	return model
}
