package main

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"syscall"
	"time"

	"github.com/strmap/strmap/benchmarks/internal/plot"
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/remap"
)

// minLetters is the length of the shortest text.
const minLetters = 1000

// bench makes seeded inputs and takes times.
type bench struct {
	letters  int           // of the longest text
	duration time.Duration // spent on each point, at least
	rng      *rand.Rand
}

func newBench(letters int, duration time.Duration) *bench {
	return &bench{letters: letters, duration: duration, rng: rand.New(rand.NewPCG(1, 1))}
}

// nanoseconds returns the mean processor time of work, garbage collection included.
func (b *bench) nanoseconds(work func()) float64 {
	runtime.GC()
	started, runs := cpuTime(), 0
	for batch := 1; ; batch = max(1, runs/2) {
		for range batch {
			work()
		}
		runs += batch
		if spent := cpuTime() - started; spent > b.duration {
			return float64(spent) / float64(runs)
		}
	}
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only on wrong arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// A searcher counts what it finds of some patterns.
type searcher struct {
	name  string
	count func() int
}

// race adds each searcher's nanoseconds, over units, to a chart. Searchers that
// find different things cannot be compared, so that is an error.
func (b *bench) race(chart *plot.Chart, x, units int, searchers []searcher) error {
	counts := make([]int, len(searchers))
	for i, s := range searchers {
		addPoint(chart, s.name, x, b.nanoseconds(func() { counts[i] = s.count() })/float64(units))
		if counts[i] != counts[0] {
			return fmt.Errorf("%s, at %d: %s finds %d, but %s finds %d", chart.Title, x, s.name, counts[i], searchers[0].name, counts[0])
		}
	}
	return nil
}

func addPoint(chart *plot.Chart, name string, x int, y float64) {
	if !slices.Contains(chart.X.Ticks, float64(x)) {
		chart.X.Ticks = append(chart.X.Ticks, float64(x))
	}
	i := slices.IndexFunc(chart.Series, func(s plot.Series) bool { return s.Name == name })
	if i < 0 {
		i, chart.Series = len(chart.Series), append(chart.Series, plot.Series{Name: name})
	}
	chart.Series[i].Points = append(chart.Series[i].Points, plot.Point{X: float64(x), Y: y})
}

func logAxis(label string) plot.Axis { return plot.Axis{Label: label, Log: true} }

func (b *bench) textLengths() (lengths []int) {
	for n := minLetters; n <= b.letters; n *= 10 {
		lengths = append(lengths, n)
	}
	return lengths
}

func (b *bench) randomText(n, alphabet int) []byte {
	text := make([]byte, n)
	for i := range text {
		text[i] = byte(b.rng.IntN(alphabet))
	}
	return text
}

// piece returns a copy of a random stretch of text.
func (b *bench) piece(text []byte, n int) []byte {
	return slices.Clone(text[b.rng.IntN(len(text)-n+1):][:n])
}

// indexedDNA returns random DNA as a genome, and the n letters that its FM-index
// holds: one strand and then the other.
func (b *bench) indexedDNA(n int) (*genome.Genome, []byte, error) {
	text, letters := b.randomText(n/2, remap.Ambiguous), make([]byte, n/2)
	for i := n/2 - 1; i >= 0; i-- {
		letters[i], text = "ACGT"[text[i]], append(text, text[i]^3)
	}
	g, err := genome.New([]string{"random"}, [][]byte{letters})
	return g, text, err
}
