package main

import (
	"github.com/strmap/strmap/internal/run/stats"
	"github.com/strmap/strmap/internal/system/memory"
	"github.com/strmap/strmap/internal/system/progress"
	"github.com/strmap/strmap/internal/watch/methylation"
	"github.com/strmap/strmap/mapper"
)

// notableAdapters is the percentage of reads from which the summary tells of an adapter.
const notableAdapters = 0.1

func (a *app) showSummary(r stats.Run) {
	t := r.Tally
	share := func(label string, part, whole int64) {
		a.notef("%-16s %13s %7.2f%%", label, progress.Count(part), stats.Percent(part, whole))
	}
	a.notef("%-16s %13s", "reads", progress.Count(t.Reads))
	share("mapped", t.Mapped, t.Reads)
	if r.ProvesUnique() {
		share("proved unique", t.ProvedUnique, t.Reads)
	}
	if t.CutShort > 0 {
		share("unlisted places", t.CutShort, t.Reads)
	}
	if t.Paired > 0 {
		share("properly paired", t.Proper, t.Paired)
	}
	if reads, name := t.Adapter(); stats.Percent(reads, t.Reads) >= notableAdapters {
		share(name+" adapter", reads, t.Reads)
	}
	if r.Duplicates != nil {
		share("duplicates", r.Duplicates.Reads, t.Mapped)
	}
	if t.Proper > 0 {
		mean, stdDev := t.InsertSize()
		a.notef("%-16s %13.0f ± %.0f", "insert size", mean, stdDev)
	}
	if c := r.Coverage; c != nil {
		if c.HasTargets {
			share("on target", c.ReadsOnTarget, c.Reads)
		}
		a.notef("%-16s %13.2f", "mean depth", c.MeanDepth())
	}
	if m := r.Methylation; m != nil {
		share("methylated CpG", m.Methylated[methylation.CpG], m.Calls[methylation.CpG])
	}
	a.notef("done in %.2f s, at %s reads/s, with %s of memory", r.Elapsed.Seconds(),
		progress.Count(int64(float64(t.Reads)/r.Elapsed.Seconds())), memory.Format(r.PeakMemory))
}

// showStages tells where the reads and the time went.
func (a *app) showStages(stages []mapper.Stage) {
	for _, stage := range stages {
		a.detailf("stage %-20s %13s reads %9.3f s", stage.Name, progress.Count(stage.Reads), stage.Time.Seconds())
	}
}
