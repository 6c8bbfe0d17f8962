package mapper

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/strmap/strmap/internal/system/parallel"
	"github.com/strmap/strmap/internal/tuning"
	"github.com/strmap/strmap/mapper/internal/effort"
	"github.com/strmap/strmap/mapper/internal/rank"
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
	// A sample is divergent if most of its clear pairs have the penalty of so many substitutions in 100 bases.
	divergentPercent = 4
)

// LearnInserts estimates the library from those of the first LearningPairs
// pairs whose mates each have one clear alignment. With too few it returns a wide
// FR model whose Pairs is 0. It does not change the model that m uses.
//
// It keeps only the commonest orientation; LearnLibrary keeps all common ones.
func (m *Mapper) LearnInserts(reads []seqio.Read) InsertModel {
	var commonest []observation
	s := m.survey(reads)
	for _, group := range s.byOrientation() {
		if len(group) > len(commonest) {
			commonest = group
		}
	}
	if len(commonest) < minInserts {
		return unknownInserts
	}
	model := fitInserts(commonest)
	model.Divergent = s.divergent()
	return model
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
	models, divergent := s.modes(), s.divergent()
	for i := range models {
		models[i].Divergent = divergent
	}
	return models, len(s.observations)
}

// observation is a pair whose mates each have one clear alignment.
type observation struct {
	orientation Orientation
	size        int
	left        int64 // where it starts in the whole reference
	number      int   // how many pairs come before it in the input
	rank        int   // how many of those are observations
	divergent   bool
}

// survey is what a quick look tells of some pairs.
type survey struct {
	observations []observation // in input order
	pairs        int           // how many were looked at
}

// survey measures pairs from the start of reads until it has enough.
func (m *Mapper) survey(reads []seqio.Read, helpers ...*Mapper) *survey {
	pairs := make([]seqio.Read, 0, min(len(reads), 2*LearningPairs))
	for i := 0; i < len(reads) && len(pairs) < 2*LearningPairs; i++ {
		if effort.StartsPair(reads, i) {
			pairs = append(pairs, reads[i], reads[i+1])
		}
	}
	batches := slices.Collect(slices.Chunk(pairs, tuning.BatchReads))
	found, counts := make([][]observation, len(batches)), make([]atomic.Int32, len(batches))
	mappers := append([]*Mapper{m}, helpers...)
	parallel.For(len(mappers), len(batches), func(worker, i int) {
		before := 0 // too low while earlier batches are under way, which only costs time
		for j := range i {
			before += int(counts[j].Load())
		}
		if before < enoughInserts {
			found[i] = mappers[worker].observeAll(batches[i])
			counts[i].Store(int32(len(found[i])))
		}
	})

	s := new(survey)
	for i := 0; i < len(batches) && len(s.observations) < enoughInserts; i++ {
		for _, seen := range found[i] {
			seen.number, seen.rank = s.pairs+seen.number, len(s.observations)
			s.observations = append(s.observations, seen)
		}
		s.pairs += len(batches[i]) / 2
	}
	return s
}

// observeAll measures those of the pairs that it can, and numbers them among these pairs.
func (m *Mapper) observeAll(pairs []seqio.Read) (observations []observation) {
	defer func(watch stopwatch) { m.watch = watch }(m.watch)
	for done := 0; done < len(pairs); {
		batch, _ := m.loader.Load(pairs[done:])
		m.seedAndExtend(m.rounds[0], batch)
		measured := false
		for mates := range slices.Chunk(batch, 2) {
			if !mates[0].Twin {
				done, measured = done+2, false
			}
			if seen, ok := observe(mates[0], mates[1]); ok && !measured {
				seen.number, measured = done/2-1, true
				observations = append(observations, seen)
			}
		}
	}
	return observations
}

// observe measures a pair if neither mate has a rival alignment, or is likely to.
func observe(a, b *effort.Read) (seen observation, ok bool) {
	for _, r := range []*effort.Read{a, b} {
		if !r.Found.Mapped() || r.Found.Contenders() > 1 || rank.MayBeChance(&r.Query, r.Found.Top()) || r.Seeds.Repeats.Any() && !r.Sure(r.Found.Top()) {
			return seen, false
		}
	}
	p, q := a.Found.Top(), b.Found.Top()
	orientation, size := a.Inserts.Fragment(p, q)
	seen.orientation, seen.size = Orientation(orientation), size
	seen.left = min(p.Start, q.Start)
	seen.divergent = 100*(a.Scores.EditPenalty(p)+a.Scores.EditPenalty(q)) >= divergentPercent*(p.Len()+q.Len())*a.Scores.Substitution
	return seen, p.Contig == q.Contig && seen.size <= maxInsert/2 && !spansOrigin(a, b, seen)
}

// spansOrigin reports whether a pair is better explained as a fragment across
// the ends of a contig that is circular, but not known to be. Such pairs come first in sorted reads.
func spansOrigin(a, b *effort.Read, seen observation) bool {
	contig := &a.Ref.Genome.Contigs()[a.Found.Top().Contig]
	if a.Ref.Circles.Len(a.Found.Top().Contig) > 0 {
		return false
	}
	if 2*seen.size < contig.Len {
		// A mate that is cut at the origin makes the fragment seem shorter.
		return slices.ContainsFunc([]*effort.Read{a, b}, func(r *effort.Read) bool {
			p := r.Found.Top()
			return p.Start-int64(p.From) < contig.Start || p.End+int64(r.Len-p.To) > contig.Start+int64(contig.Len)
		})
	}
	around := contig.Len - seen.size + a.Len + b.Len
	if seen.orientation == FR { // RF the other way round, so a mate pair; or else a contig that is one amplicon
		return around > shortFragment/2 && 2*around < seen.size
	}
	return 2*around < seen.size || around < seen.size && around <= shortFragment/2
}

// divergent reports whether most of the observations are.
func (s *survey) divergent() bool {
	n := 0
	for _, seen := range s.observations {
		if seen.divergent {
			n++
		}
	}
	return 2*n > len(s.observations)
}

// byOrientation returns the observations of each orientation, in order of size.
func (s *survey) byOrientation() (groups [len(orientationNames)][]observation) {
	for _, seen := range s.observations {
		groups[seen.orientation] = append(groups[seen.orientation], seen)
	}
	for _, group := range groups {
		slices.SortFunc(group, func(a, b observation) int { return a.size - b.size })
	}
	return groups
}

// quartiles takes observations in order of size.
func quartiles(group []observation) (q1, median, q3 int) {
	return group[len(group)/4].size, group[len(group)/2].size, group[len(group)*3/4].size
}

// fitInserts fits a model to the sizes inside the quartile fences. The observations
// have one orientation, and are in order of size.
func fitInserts(group []observation) InsertModel {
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
