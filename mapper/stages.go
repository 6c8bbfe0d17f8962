package mapper

import (
	"slices"
	"time"

	"github.com/strmap/strmap/mapper/internal/effort"
)

// Stage says how many reads entered one stage of mapping, and how long it
// took. The names are for people, and may change.
type Stage struct {
	Name  string
	Reads int64
	Time  time.Duration
}

type stage int

const (
	loading stage = iota
	firstSeeds
	fewCopies
	backtracking
	manyCopies
	lastResorts
	extending
	rescuing
	settling
	pairing
	polishing
	clipping
	choosing
	scoring
	unclipping
	longReads
	recording
	stageCount
)

var stageNames = [stageCount]string{
	"load", "seed: first seeds", "seed: few copies", "seed: backtracking", "seed: many copies", "seed: last resorts",
	"extend", "rescue", "settle", "pair", "polish", "clip adapters", "choose", "score", "unclip", "long reads", "record",
}

// Stages returns the work that m has done so far.
func (m *Mapper) Stages() []Stage {
	stages := slices.Clone(m.watch.stages[:])
	for i := range stages {
		stages[i].Name = stageNames[i]
	}
	return stages
}

// stopwatch books time to stages.
type stopwatch struct {
	stages [stageCount]Stage
	since  time.Time
}

// book gives the time since the last booking to a stage that so many reads have entered.
func (w *stopwatch) book(s stage, reads int) {
	spent := time.Since(w.since)
	w.stages[s].Reads += int64(reads)
	w.stages[s].Time += spent
	w.since = w.since.Add(spent)
}

// run takes the reads through a stage.
func (w *stopwatch) run(s stage, step func([]*effort.Read), reads []*effort.Read) {
	step(reads)
	w.book(s, len(reads))
}
