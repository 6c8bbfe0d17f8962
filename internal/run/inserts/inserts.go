// Package inserts decides which pairs are proper, in whatever order they come.
//
// A library is learned from the start of a source. The rest is mapped in blocks,
// each on its own (block.go). A watch (watch.go) looks at the block's records as
// they are made, and if too many pairs do not fit, the block's own kinds of
// fragment are learned and added until its end. So reads that fit cost no second
// look, no thread waits for another, and records do not depend on the threads.
package inserts

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/strmap/strmap/internal/run/pipeline"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/internal/system/progress"
	"github.com/strmap/strmap/mapper"
)

const (
	// quickPairs are looked at first, since no worker can start before the library
	// is known. They are enough if half of them can be measured.
	quickPairs = 1536

	// An addition is kept for the whole input if it has gained one in keptShare of the
	// mapped pairs. One block of a million that is misled must not widen a saved library.
	keptShare = 1000

	// closeSize is the longest fragment whose mates are said to face each other closely.
	closeSize = 2000

	// Missed pairs are worth a warning if they are so many, and one in missedShare
	// of those mapped. Chimeras and variants give far fewer.
	manyMissed, missedShare = 10, 25
)

// Library is what is known of the fragments of one source. Any goroutine may use it.
type Library struct {
	start   []mapper.InsertModel // hold for every read; none if too few pairs map
	given   bool                 // by the user
	paired  bool                 // the start has pairs
	oddRate float64              // the share of pairs at the start that fit no model

	mu     sync.Mutex
	later  map[kind]addition // what blocks have added
	counts counts
}

// kind gathers the models of different blocks that are much the same.
type kind struct {
	orientation mapper.Orientation
	halfOctave  int
}

// addition is a model that blocks have added.
type addition struct {
	model mapper.InsertModel
	gain  int64 // the pairs that it has made proper
}

// counts are of pairs.
type counts struct {
	mapped int64 // both mates are
	missed int64 // they face each other closely, and are not proper
}

// Given returns a library that is never added to.
func Given(models []mapper.InsertModel) *Library { return &Library{start: models, given: true} }

// Learn learns a library from the start of a source, which it leaves unread.
// The mappers share the work.
func Learn(source *pipeline.Source, mappers []*mapper.Mapper) (*Library, error) {
	for _, m := range mappers {
		if err := m.SetInserts(); err != nil { // forget an earlier source
			return nil, err
		}
	}
	l := &Library{later: map[kind]addition{}}
	measured := 0
	for _, n := range []int{quickPairs, mapper.LearningPairs} {
		pairs, err := source.PeekPairs(n)
		if err != nil {
			return nil, err
		}
		l.paired = len(pairs) > 0
		if l.start, measured = mappers[0].LearnLibrary(pairs, mappers[1:]...); measured >= quickPairs/2 {
			break
		}
	}
	if len(l.start) > 0 {
		odd := measured
		for _, model := range l.start {
			odd -= model.Pairs
		}
		l.oddRate = float64(max(odd, 0)) / float64(measured)
	}
	return l, nil
}

// record takes what a block has found. The result does not depend on the blocks' order.
func (l *Library) record(c counts, additions []addition) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.counts = counts{l.counts.mapped + c.mapped, l.counts.missed + c.missed}
	for _, a := range additions {
		key := kind{a.model.Orientation, math.Ilogb(a.model.Mean * a.model.Mean)}
		if other, ok := l.later[key]; ok {
			model := slices.MinFunc([]mapper.InsertModel{a.model, other.model}, commonestFirst)
			model.Min, model.Max = min(a.model.Min, other.model.Min), max(a.model.Max, other.model.Max)
			a = addition{model, a.gain + other.gain}
		}
		l.later[key] = a
	}
}

func commonestFirst(a, b mapper.InsertModel) int {
	return cmp.Or(b.Pairs-a.Pairs, cmp.Compare(a.Mean, b.Mean), cmp.Compare(a.StdDev, b.StdDev), cmp.Compare(a.Orientation, b.Orientation))
}

// laterModels returns the additions that matter, the commonest first.
func (l *Library) laterModels() (models []mapper.InsertModel) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, a := range l.later {
		if a.gain*keptShare >= l.counts.mapped {
			models = append(models, a.model)
		}
	}
	slices.SortFunc(models, commonestFirst)
	return models
}

// Models returns the models that suit all blocks so far. There may be none.
func (l *Library) Models() []mapper.InsertModel { return slices.Concat(l.start, l.laterModels()) }

// Learns reports whether blocks may add to the library.
func (l *Library) Learns() bool { return !l.given }

// Guessed reports whether there are pairs, but no model could be learned from them.
func (l *Library) Guessed() bool { return l.paired && len(l.Models()) == 0 }

// ReportStart tells what was learned from the start. Each message begins with prefix.
func (l *Library) ReportStart(reporter report.Reporter, prefix string) {
	switch {
	case len(l.start) > 0:
		for _, model := range l.start {
			reporter.Note(fmt.Sprintf("%slibrary: %s (learned from %s pairs)", prefix, describe(model), progress.Count(int64(model.Pairs))))
		}
		if l.start[0].Divergent {
			reporter.Note(prefix + "most pairs differ from the reference in 4% of their bases or more, so they are sought more widely")
		}
	case l.paired:
		reporter.Note(fmt.Sprintf("%stoo few of the first pairs map to learn the insert size from, so where that stays so, %v pairs of up to %d bases are proper; -I sets it",
			prefix, unknown.Orientation, unknown.Max))
	}
}

// ReportLater tells what the blocks have added.
func (l *Library) ReportLater(reporter report.Reporter, prefix string) {
	const shown = 3
	later := l.laterModels()
	for _, model := range later[:min(len(later), shown)] {
		reporter.Note(fmt.Sprintf("%sfurther on in the input: %s", prefix, describe(model)))
	}
	if len(later) > shown {
		reporter.Note(fmt.Sprintf("%sfurther on in the input: %s more; --save-inserts lists all", prefix, report.Counted(int64(len(later)-shown), "kind")))
	}
}

// WarnOfMissed warns if many pairs look sound but are not proper. No block may be under way.
func (l *Library) WarnOfMissed(reporter report.Reporter, prefix string) {
	if c := l.counts; c.missed >= manyMissed && c.missed*missedShare >= c.mapped {
		advice := "if they are sound, give a range that holds them, as in -I 400,200,2000,1"
		if l.given {
			advice = "the insert size that was given does not suit them: widen it, or leave out -I and --inserts to have it learned"
		}
		reporter.Warn(fmt.Sprintf("%s%s pairs (%.0f%% of those mapped) face each other within %s bases but are not proper; %s",
			prefix, progress.Count(c.missed), 100*float64(c.missed)/float64(c.mapped), progress.Count(closeSize), advice))
	}
}

func describe(m mapper.InsertModel) string {
	return fmt.Sprintf("%v, insert size %.0f ± %.0f, proper from %d to %d", m.Orientation, m.Mean, m.StdDev, m.Min, m.Max)
}

// unknown stands in where nothing could be learned. It is what LearnInserts returns then.
var unknown = mapper.InsertModel{Mean: 400, StdDev: 200, Min: 1, Max: 1200}
