package mapper

import (
	"cmp"
	"slices"

	"github.com/strmap/strmap/mapper/internal/insert"
)

// This file finds the kinds of fragment in a survey. It takes the largest cluster
// of sizes again and again, and keeps those that say something about the library.
//
// The hard case is sorted reads. There the pairs over a deletion or an inversion
// come one after another, as those of an amplicon or of a new library do. What
// marks them is that they lie at one locus, with ragged ends, among other pairs.

const (
	// maxModes bounds the modes of one survey, and so the cost of testing a pair.
	maxModes = 16

	// A cluster is common if it has one in commonShare of the observations. Chimeras
	// and other artefacts are rarer than that in a usable library.
	commonShare = 20

	// A cluster makes a run if it has runPairs of runSpan observations in a row. One
	// with 3% of shuffled pairs does so by chance in 1 survey of 300.
	runPairs, runSpan = 5, 8

	// locusLen holds the starts of the pairs over one breakpoint. An inversion has
	// two, and manyLoci are more than neighbouring variants make up.
	locusLen, manyLoci = 1000, 4

	// A cluster pervades the input if it is in manyStretches of stretchPairs each.
	// At 30-fold cover, the pairs over a variant are in two to five.
	stretchPairs, manyStretches = 32, 12

	// The pairs of one amplicon have their ends within stackSlack bases, and are
	// more than the stackPairs copies that PCR makes of a random fragment.
	stackSlack, stackPairs = 8, 4
)

// sizeCluster is the observations that fit a model, in order of size.
type sizeCluster []observation

// modes returns a model for each kind of fragment, the commonest first.
func (s *survey) modes() (models []InsertModel) {
	groups := s.byOrientation()
	for len(models) < maxModes {
		var o, from, to int
		for i, group := range groups {
			if f, t := densestSizes(group); t-f > to-from {
				o, from, to = i, f, t
			}
		}
		if to-from < runPairs {
			break
		}
		model, from, to := growCluster(groups[o], from, to)
		if s.believes(groups[o][from:to], &model) {
			models = append(models, model)
		}
		groups[o] = slices.Delete(groups[o], from, to)
	}
	slices.SortStableFunc(models, func(a, b InsertModel) int { return b.Pairs - a.Pairs })
	return models
}

// densestSizes returns the longest part of group whose sizes are within a factor of two.
func densestSizes(group []observation) (from, to int) {
	for f, t := 0, 0; t < len(group); t++ {
		for 2*group[f].size < group[t].size {
			f++
		}
		if t+1-f > to-from {
			from, to = f, t+1
		}
	}
	return from, to
}

// growCluster fits a model to group[from:to], and again to all that it accepts, until
// those stay the same. It returns their bounds.
func growCluster(group []observation, from, to int) (model InsertModel, _, _ int) {
	const enoughRounds = 8 // two or three are usual, but the bounds can swing for ever
	bySize := func(seen observation, size int) int { return seen.size - size }
	for range enoughRounds {
		model = fitInserts(group[from:to])
		f, _ := slices.BinarySearchFunc(group, model.Min, bySize)
		t, _ := slices.BinarySearchFunc(group, model.Max+1, bySize)
		if f == from && t == to {
			break
		}
		from, to = f, t
	}
	return model, from, to
}

// believes reports whether a cluster is a kind of fragment, and not chimeras or a variant.
func (s *survey) believes(c sizeCluster, model *InsertModel) bool {
	q1, median, q3 := quartiles(c)
	short := model.Orientation == FR && median <= shortFragment
	common := len(c) >= minInserts && len(c)*commonShare >= len(s.observations)
	switch {
	case common && 2*len(c) > s.pairs:
		return true
	case !common && !c.hasRun(), q3-q1 > median && !short: // chimeras have any size
		return false
	}
	return c.pervades() || c.scattered() || short && c.stacked() || s.standsAlone(c, model)
}

func (c sizeCluster) sortedBy(key func(observation) int64) sizeCluster {
	return slices.SortedFunc(slices.Values(c), func(a, b observation) int { return cmp.Or(cmp.Compare(key(a), key(b)), a.rank-b.rank) })
}

func (c sizeCluster) byPosition() sizeCluster {
	return c.sortedBy(func(s observation) int64 { return s.left })
}

// hasRun reports whether c fills a stretch of the input, however short.
func (c sizeCluster) hasRun() bool {
	c = c.sortedBy(func(s observation) int64 { return int64(s.rank) })
	for i := runPairs; i <= len(c); i++ {
		if c[i-1].rank-c[i-runPairs].rank < runSpan {
			return true
		}
	}
	return false
}

// pervades reports whether c is found through a long stretch of the input, as a
// library is in reads so deep that they all come from one locus.
func (c sizeCluster) pervades() bool {
	stretches := map[int]bool{}
	for _, seen := range c {
		stretches[seen.number/stretchPairs] = true
	}
	return len(stretches) >= manyStretches
}

// scattered reports whether it takes many loci to hold three quarters of c.
func (c sizeCluster) scattered() bool {
	var loci []int // the pairs at each
	var end int64
	for _, seen := range c.byPosition() {
		if seen.left >= end {
			loci, end = append(loci, 0), seen.left+locusLen
		}
		loci[len(loci)-1]++
	}
	slices.Sort(loci)
	outside := 0 // the pairs that the largest few loci leave
	for _, pairs := range loci[:max(len(loci)-(manyLoci-1), 0)] {
		outside += pairs
	}
	return 4*outside > len(c)
}

// stacked reports whether the pairs of c share their ends, as those of amplicons do.
func (c sizeCluster) stacked() bool {
	var stacks []observation // the first pair of each
	for _, seen := range c.byPosition() {
		if !slices.ContainsFunc(stacks, func(first observation) bool {
			return seen.left-first.left <= stackSlack && max(seen.size-first.size, first.size-seen.size) <= stackSlack
		}) {
			stacks = append(stacks, seen)
		}
	}
	return len(c) > stackPairs*len(stacks)
}

// standsAlone reports whether few other pairs lie near c. So it is where one
// sorted library ends and the next starts, but not at a variant.
func (s *survey) standsAlone(c sizeCluster, model *InsertModel) bool {
	middle := c.byPosition()[len(c)/2].left
	accepted, near := model.internal(), 0
	for _, seen := range s.observations {
		if !accepted.Accepts(insert.Orientation(seen.orientation), seen.size) &&
			seen.left > middle-2*locusLen && seen.left < middle+int64(model.Max)+2*locusLen {
			near++
		}
	}
	return 4*near < len(c)
}
