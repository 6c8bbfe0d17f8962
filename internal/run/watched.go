package run

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/klauspost/compress/gzip"

	"github.com/strmap/strmap/internal/finish"
	"github.com/strmap/strmap/internal/format/bed"
	"github.com/strmap/strmap/internal/run/stats"
	"github.com/strmap/strmap/internal/system/memory"
	"github.com/strmap/strmap/internal/watch"
	"github.com/strmap/strmap/internal/watch/coverage"
	"github.com/strmap/strmap/internal/watch/methylation"
	"github.com/strmap/strmap/internal/watch/qc"
	"github.com/strmap/strmap/seqio"
)

// callsMemory sorts the calls of methylation, unless --memory is small. They are about
// a tenth of the size of their records, so more would save little.
const callsMemory = 256 * memory.MB

// Watching says what is made of the records as they are written. An empty path asks for nothing.
type Watching struct {
	StatsPath    string
	CoveragePath string
	TargetsPath  string // a BED file to read

	Bisulfite               bool // the reads are; the paths of calls need that
	CallsPaths              [methylation.Contexts]string
	IgnoreFirst, IgnoreLast [2]int // as in methylation.Options
}

// WritesCalls reports whether methylation is called into any file.
func (o Watching) WritesCalls() bool { return o.CallsPaths != [methylation.Contexts]string{} }

func (o Watching) paths() (paths []string) {
	if o.StatsPath != "" {
		paths = stats.ReportPaths(o.StatsPath, o.Bisulfite)
	}
	for _, path := range append(o.CallsPaths[:], o.CoveragePath) {
		if path != "" {
			paths = append(paths, path)
		}
	}
	return paths
}

// watched is what counts a job's records. Each part is nil unless it is wanted.
type watched struct {
	targets     *bed.File
	tallies     []*stats.Tally // for each thread, in a job whose records come from no placer
	qc          *qc.Counter
	coverage    *coverage.Counter
	methylation *methylation.Caller

	makers []func() watch.Watcher // one for each part
	memory int64                  // that they will hold
}

// readTargets comes before any slow work, so that a bad file costs no time.
func (j *job) readTargets() (err error) {
	if path := j.Output.Watching.TargetsPath; path != "" {
		j.watched.targets, err = bed.Read(path)
	}
	return err
}

// startWatching comes before the sinks are made.
func (j *job) startWatching(ctx context.Context, header *seqio.Header) error {
	o, w := j.Output.Watching, &j.watched
	if len(o.paths()) == 0 {
		return nil
	}
	var contigs []seqio.Contig // as records number them
	for name, length := range finish.Header(header.AppendSAM(nil)).Contigs() {
		contigs = append(contigs, seqio.Contig{Name: string(name), Len: length})
	}
	if o.StatsPath != "" {
		w.qc = new(qc.Counter)
		w.makers = append(w.makers, w.qc.NewWatcher)
	}
	if o.CoveragePath != "" || w.targets != nil {
		if err := j.startCoverage(contigs); err != nil {
			return err
		}
	}
	if o.WritesCalls() || o.Bisulfite && o.StatsPath != "" {
		return j.startMethylation(ctx, contigs)
	}
	return nil
}

// tallyWatched has the watchers count the reads too, as the workers do where there are any.
func (w *watched) tallyWatched() {
	w.makers = append(w.makers, func() watch.Watcher {
		w.tallies = append(w.tallies, new(stats.Tally))
		return w.tallies[len(w.tallies)-1]
	})
}

func (j *job) startCoverage(contigs []seqio.Contig) (err error) {
	w := &j.watched
	var targets []coverage.Region
	if w.targets != nil {
		var warnings []string
		if targets, warnings, err = coverage.Targets(w.targets, contigs); err != nil {
			return err
		}
		for _, warning := range warnings {
			j.Reporter.Warn(warning)
		}
	}
	if w.coverage, err = coverage.New(contigs, targets); err != nil {
		return err
	}
	if needed, available := w.coverage.Memory(), memory.Available(); needed > available {
		return fmt.Errorf("counting coverage needs about %s of memory, but only %s is available; give more memory, or --targets with fewer bases",
			memory.Format(needed), memory.Format(available))
	}
	w.makers, w.memory = append(w.makers, w.coverage.NewWatcher), w.memory+w.coverage.Memory()
	return nil
}

func (j *job) startMethylation(ctx context.Context, contigs []seqio.Contig) (err error) {
	o, f, w := j.Output.Watching, j.Output.Finishing, &j.watched
	options := methylation.Options{
		IgnoreFirst: o.IgnoreFirst, IgnoreLast: o.IgnoreLast, Counted: o.StatsPath != "",
		Memory: max(min(callsMemory, cmp.Or(f.Memory, memory.Available())/4), finish.LeastMemory/4),
		Dir:    f.TmpDir, Threads: j.Threads,
	}
	for context, path := range o.CallsPaths {
		if path != "" {
			options.Outputs[context] = methylation.Output{Writer: j.files.File(path), Gzipped: isGzipName(path)}
		}
	}
	if w.methylation, err = methylation.New(j.genome, contigs, options); err != nil {
		return err
	}
	if w.makers = append(w.makers, func() watch.Watcher { return w.methylation.NewWatcher(ctx) }); o.WritesCalls() {
		w.memory += options.Memory
	}
	return nil
}

func isGzipName(path string) bool { return strings.HasSuffix(strings.ToLower(path), ".gz") }

func (w *watched) isWanted() bool { return len(w.makers) > 0 }

// newShow returns what shows one thread's records to the watchers, or nil if there are none.
func (w *watched) newShow() finish.Show {
	if !w.isWanted() {
		return nil
	}
	group := new(watch.Group)
	for _, newWatcher := range w.makers {
		group.Watchers = append(group.Watchers, newWatcher())
	}
	return group.Show
}

// finishWatching completes the summary of a run whose sinks are finished, and writes what was asked for.
func (j *job) finishWatching(ctx context.Context, run *stats.Run, started time.Time) error {
	o, w := j.Output.Watching, &j.watched
	for _, tally := range w.tallies {
		run.Tally.Add(tally)
	}
	if w.qc != nil {
		run.QC = w.qc.Counts()
	}
	if w.coverage != nil {
		table := w.coverage.Table(j.Threads)
		if run.Coverage = &table.Summary; o.CoveragePath != "" {
			if err := j.writeText(o.CoveragePath, table.Write); err != nil {
				return err
			}
		}
	}
	if w.methylation != nil {
		if run.Methylation = w.methylation.Counts(); o.WritesCalls() {
			if err := j.writeCalls(ctx); err != nil {
				return err
			}
		}
	}
	run.Duplicates, run.Elapsed, run.PeakMemory = j.duplicates(), time.Since(started), stats.PeakMemory()
	if o.StatsPath == "" {
		return nil
	}
	return j.writeStats(*run)
}

// writeText has write fill one of the job's files, through gzip if the name promises that.
func (j *job) writeText(path string, write func(io.Writer) error) error {
	if !isGzipName(path) {
		return write(j.files.File(path))
	}
	packed := gzip.NewWriter(j.files.File(path))
	if err := write(packed); err != nil {
		return err
	}
	return packed.Close()
}

func (j *job) writeCalls(ctx context.Context) error {
	stages := j.Reporter.StartStages()
	defer stages.Stop()
	stages.Begin("calling methylation")
	return j.watched.methylation.Write(ctx, stages.Advance)
}

func (j *job) writeStats(run stats.Run) error {
	o := j.Output.Watching
	contents, err := run.Report(o.StatsPath)
	if err != nil {
		return err
	}
	for i, path := range stats.ReportPaths(o.StatsPath, o.Bisulfite) {
		if _, err := j.files.File(path).Write(contents[i]); err != nil {
			return err
		}
	}
	if !strings.HasSuffix(o.StatsPath, stats.MultiQCSuffix) {
		j.Reporter.Note("for MultiQC to find the report, and for its plots, give --stats a name that ends in " + stats.MultiQCSuffix)
	}
	return nil
}

func (w *watched) close() {
	if w.coverage != nil {
		w.coverage.Close()
	}
	if w.methylation != nil {
		w.methylation.Close()
	}
}
