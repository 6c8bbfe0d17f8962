package report

import "github.com/strmap/strmap/internal/system/progress"

// Silent is a Reporter that ignores everything.
type Silent struct{}

// Warn does nothing.
func (Silent) Warn(string) {}

// Note does nothing.
func (Silent) Note(string) {}

// StartStages returns stages that show nothing.
func (Silent) StartStages() Stages { return silentStages{} }

// Watch never polls.
func (Silent) Watch(func() progress.State) (stop func()) { return func() {} }

type silentStages struct{}

func (silentStages) Begin(string)       {}
func (silentStages) BeginOutput(string) {}
func (silentStages) Advance(float64)    {}
func (silentStages) Stop()              {}
