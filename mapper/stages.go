package mapper

import (
	"slices"
	"time"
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
	anchoring stage = iota
	wideningToFew
	backtracking
	wideningToMany
	reseeding
	reporting
	stageCount
)

var stageNames = [stageCount]string{"unique pieces", "few copies", "backtracking", "many copies", "last resorts", "pairing and records"}

// Stages returns the work that m has done so far.
func (m *Mapper) Stages() []Stage {
	stages := slices.Clone(m.stages[:])
	for i := range stages {
		stages[i].Name = stageNames[i]
	}
	return stages
}

// count books the time since start to a stage, and returns the time now.
func (m *Mapper) count(s stage, reads int, start time.Time) time.Time {
	now := time.Now()
	m.stages[s].Reads += int64(reads)
	m.stages[s].Time += now.Sub(start)
	return now
}
