package mapper_test

import (
	"fmt"
	"testing"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/testkit/accuracy"
	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/mapper"
)

// figures are defined in package accuracy. The first two are percentages of all reads.
type figures struct{ correct, safe, overclaim float64 }

// limits holds the least correct% and safe%, and the most overclaim, for each read set. They sit
// just short of what is measured, so tighten them when the mapper improves. This prints new rows:
//
//	go test ./mapper -run Accuracy -v
var limits = map[string]figures{
	"paired":           {97.39, 95.00, 0.47},
	"single":           {92.70, 89.09, 0.35},
	"short":            {81.21, 71.17, 0.31},
	"short-paired":     {94.70, 89.82, 0.30},
	"divergent-paired": {97.07, 93.60, 0.55},
	"divergent-single": {85.43, 52.37, 0.46},
	"poor-quality":     {91.30, 81.35, 0.37},
}

// slack is the room that a new row leaves for changes that only break ties another way.
var slack = figures{correct: 0.15, safe: 0.3, overclaim: 0.1}

var readSets = []struct {
	name      string
	fragments int
	options   simulate.Options
}{
	{"paired", 6000, simulate.Options{ReadLen: 150, Divergence: 0.001, Paired: true, InsertMean: 420, InsertStdDev: 80}},
	{"single", 12_000, simulate.Options{ReadLen: 100, Divergence: 0.001}},
	{"short", 12_000, simulate.Options{ReadLen: 36, Divergence: 0.001}},
	{"short-paired", 6000, simulate.Options{ReadLen: 50, Divergence: 0.001, Paired: true, InsertMean: 300, InsertStdDev: 40}},
	{"divergent-paired", 2000, simulate.Options{ReadLen: 150, Divergence: 0.05, Paired: true, InsertMean: 420, InsertStdDev: 80}},
	{"divergent-single", 4000, simulate.Options{ReadLen: 100, Divergence: 0.08}},
	{"poor-quality", 4000, simulate.Options{ReadLen: 100, Divergence: 0.001, Quality: simulate.Poor}},
}

func TestAccuracy(t *testing.T) {
	layout := simulate.RepeatRich(1, 3_000_000)
	layout.Contigs = 2
	reference := simulate.RandomGenome(layout)
	g := indexed(t, reference)
	for _, set := range readSets {
		t.Run(set.name, func(t *testing.T) {
			t.Parallel()
			checkLimits(t, set.name, measure(t, g, reference, set.options, set.fragments), limits[set.name])
		})
	}
}

func checkLimits(t *testing.T, name string, got, limit figures) {
	t.Helper()
	t.Logf("%v; as a row: %q: {%.2f, %.2f, %.2f},", got, name,
		got.correct-slack.correct, got.safe-slack.safe, got.overclaim+slack.overclaim)
	if got.correct < limit.correct || got.safe < limit.safe || got.overclaim > limit.overclaim {
		t.Errorf("got %v; the limits are %v", got, limit)
	}
}

func (f figures) String() string {
	return fmt.Sprintf("correct %.2f%%, safe %.2f%%, overclaim %.2f", f.correct, f.safe, f.overclaim)
}

// measure maps simulated reads as the command does: with default options, and what can be learned from them.
func measure(t *testing.T, g *genome.Genome, reference []simulate.Contig, library simulate.Options, fragments int) figures {
	t.Helper()
	reads := simulated(t, reference, library, fragments)
	o := mapper.DefaultOptions()
	o.Bisulfite = library.Bisulfite.Converted
	m := newMapper(t, g, o)
	protocol, _ := mapper.LearnProtocol(reads)
	m.ExpectProtocol(protocol)
	if err := m.SetInserts(m.LearnInserts(reads)); err != nil {
		t.Fatal(err)
	}
	var tally accuracy.Tally
	if err := tally.Add(m.Map(reads), reference); err != nil {
		t.Fatal(err)
	}
	if tally.Reads != len(reads) {
		t.Fatalf("%d primary records for %d reads", tally.Reads, len(reads))
	}
	return figures{tally.Correct(), tally.Safe(), tally.Overclaim()}
}
