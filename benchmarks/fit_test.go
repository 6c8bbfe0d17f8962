package main

import (
	"go/format"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/strmap/strmap/internal/mapq"
)

func TestFitRecoversTheWeightsThatMadeTheErrors(t *testing.T) {
	truth := firstGuess
	truth.Weights = mapq.Features{mapq.Base: 6, mapq.Margin: 5, mapq.Copies: -2}
	random := rand.New(rand.NewPCG(1, 0))
	outcomes := make([]outcome, 20_000)
	for i := range outcomes {
		o := &outcomes[i]
		o.evidence.Own.Features = mapq.Features{mapq.Base: 1, mapq.Margin: 3 * random.Float64(), mapq.Copies: 3 * random.Float64()}
		odds := truth.Rivals(&o.evidence)
		o.right = random.Float64() > odds/(1+odds)
	}
	got := fitModel(outcomes).Weights
	truth.Weights[mapq.Base] += mapq.Phred(caution(mapq.LongSingle))
	for _, feature := range []mapq.Feature{mapq.Base, mapq.Margin, mapq.Copies} {
		if math.Abs(got[feature]-truth.Weights[feature]) > 0.5 {
			t.Errorf("%s has the weight %.2f, want %.2f", mapq.FeatureNames[feature], got[feature], truth.Weights[feature])
		}
	}
}

func TestFitPrintsAModelAndItsRecord(t *testing.T) {
	out, err := benchmarks("fit", "-w", t.TempDir(), "--megabases", "0.2", "-n", "120", "repeat-rich")
	if err != nil {
		t.Fatal(err)
	}
	source, report, _ := strings.Cut(out, "\n\n")
	if _, err := format.Source([]byte(source)); err != nil || strings.Contains(source, "NaN") {
		t.Errorf("the model is not Go (%v):\n%s", err, source)
	}
	if rows := strings.Count(report, "| repeat-rich"); rows != len(fitSets) {
		t.Errorf("the report has %d rows for %d sets:\n%s", rows, len(fitSets), report)
	}
}

func TestFitPrintsAModelOfLongReads(t *testing.T) {
	out, err := benchmarks("fit", "--long", "-w", t.TempDir(), "--megabases", "0.3", "-n", "1000", "repeat-rich")
	if err != nil {
		t.Fatal(err)
	}
	source, report, _ := strings.Cut(out, "\n\n")
	if _, err := format.Source([]byte(source)); err != nil || strings.Contains(source, "NaN") || !strings.Contains(source, "FittedLong") {
		t.Errorf("the model is not Go (%v):\n%s", err, source)
	}
	if rows := strings.Count(report, "| repeat-rich"); rows != len(longScenarios) {
		t.Errorf("the report has %d rows for %d sets:\n%s", rows, len(longScenarios), report)
	}
}

func TestLongFitLearnsWhatPredictsAnError(t *testing.T) {
	var trial longTrial
	for i := range 4000 {
		e := mapq.LongEvidence{Anchored: 1024, RivalAnchored: 500, Chained: 1, Aligned: 1, Presence: 1, Repeated: float64(i % 2)}
		trial.fitted = append(trial.fitted, longOutcome{e, i%10 != 1})
	}
	model := fitLongModel([]longTrial{trial})
	unique, repeated := model.Quality(&trial.fitted[0].evidence), model.Quality(&trial.fitted[1].evidence)
	if unique < 25 || repeated != 5 { // a fifth are wrong, and caution counts them as 27%
		t.Errorf("MAPQ is %d for reads that are never wrong, and %d for those that often are", unique, repeated)
	}
}
