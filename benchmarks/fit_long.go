package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/mapq"
	"github.com/strmap/strmap/internal/testkit/accuracy"
	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/internal/tuning"
	ours "github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

// longCaution is how many errors a wrong long read counts as; see caution.
const longCaution = 1.5

// longVariations are what each kind of long read is fitted on, in turn. Shorter reads
// and more variants make the errors that the fit learns from.
var longVariations = []struct {
	shortened              int
	divergence, structural float64
}{
	{1, 5 * humanDivergence, 2 * humanStructural},
	{4, humanDivergence, humanStructural},
	{4, 5 * humanDivergence, 2 * humanStructural},
	{10, 3 * humanDivergence, humanStructural},
}

var firstLongGuess = mapq.LongModel{
	Seen:   [...]float64{20, -2, -5, -1},
	Unseen: [...]float64{10, 2, 3, 10, 2, 3, -3, -10, -5, 10, 15},
}

type longOutcome struct {
	evidence mapq.LongEvidence
	right    bool
}

// longTrial is the long reads of one kind on one genome.
type longTrial struct {
	genome, set   string
	fitted, aside []longOutcome
}

// fitLong fits the model of long reads, and prints it with its record on the reads kept aside.
func (s *sample) fitLong(ctx context.Context, genomes []string) ([]byte, error) {
	var trials []longTrial
	for _, s.genome = range genomes {
		more, err := s.longTrials(ctx)
		if err != nil {
			return nil, err
		}
		trials = append(trials, more...)
	}
	model := fitLongModel(trials)
	out := fmt.Appendf(nil, "var FittedLong = LongModel{\n\tSeen:   %s,\n\tUnseen: %s,\n}\n\n", weightsLiteral(model.Seen[:]), weightsLiteral(model.Unseen[:]))
	results := table{{"genome", "reads", "kept aside", "correct%", "safe% in use", "safe% fitted", "overclaim in use", "overclaim fitted"}}
	for _, t := range trials {
		var before, after accuracy.Tally
		for _, o := range t.aside {
			before.Count(o.right, mapq.FittedLong.Quality(&o.evidence))
			after.Count(o.right, model.Quality(&o.evidence))
		}
		results = append(results, []string{
			t.genome, t.set, fmt.Sprint(len(t.aside)), fixed(after.Correct(), 2),
			fixed(before.Safe(), 2), fixed(after.Safe(), 2), fixed(before.Overclaim(), 2), fixed(after.Overclaim(), 2),
		})
	}
	return append(out, results.markdown()...), nil
}

func weightsLiteral(weights []float64) string {
	var words []string
	for _, weight := range weights {
		words = append(words, fixed(weight, 2))
	}
	return "[...]float64{" + strings.Join(words, ", ") + "}"
}

func fitLongModel(trials []longTrial) mapq.LongModel {
	var evidence []mapq.LongEvidence
	r := regression[mapq.LongModel]{
		guess: firstLongGuess,
		odds:  func(m *mapq.LongModel, i int) float64 { return m.Rivals(&evidence[i]) },
		parameters: func(m *mapq.LongModel) (all []*float64) {
			for _, weights := range [][]float64{m.Seen[:], m.Unseen[:]} {
				for i := range weights {
					all = append(all, &weights[i])
				}
			}
			return all
		},
	}
	for _, t := range trials {
		for _, o := range t.fitted {
			if o.evidence.Tied() {
				continue
			}
			if evidence, r.errors = append(evidence, o.evidence), append(r.errors, 0); !o.right {
				r.errors[len(r.errors)-1] = longCaution
			}
		}
	}
	return r.solve()
}

// longTrials maps each kind of long read on s's genome.
func (s *sample) longTrials(ctx context.Context) (trials []longTrial, err error) {
	g, err := s.indexed(ctx, false)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, g.Close()) }()
	reference := contigsOf(g)
	for i, set := range names(longScenarios) {
		t := longTrial{genome: s.genome, set: set}
		for j, v := range longVariations {
			o := longScenarios[set].options(s.seed<<16 + uint64(i*len(longVariations)+j))
			o.MedianLen, o.Divergence, o.Structural = o.MedianLen/v.shortened, v.divergence, v.structural
			outcomes, err := observeLong(g, reference, o, (s.count(set)+len(longVariations)-1)/len(longVariations))
			if err != nil {
				return nil, fmt.Errorf("%s on %s: %w", set, s.genome, err)
			}
			split := len(outcomes) * 2 / 3
			t.fitted, t.aside = append(t.fitted, outcomes[:split]...), append(t.aside, outcomes[split:]...)
		}
		trials = append(trials, t)
	}
	return trials, nil
}

// observeLong maps simulated reads, and returns the evidence about each that mapped as a long one.
func observeLong(g *genome.Genome, reference []simulate.Contig, o simulate.LongOptions, n int) (outcomes []longOutcome, err error) {
	simulator, err := simulate.NewLong(reference, o)
	if err != nil {
		return nil, err
	}
	reads, err := simulator.Reads(n)
	if err != nil {
		return nil, err
	}
	evidence := map[*seqio.Read]mapq.LongEvidence{}
	tuning.Current.ObserveLong = func(r *seqio.Read, e mapq.LongEvidence) { evidence[r] = e }
	defer func() { tuning.Current.ObserveLong = nil }()
	m, err := ours.New(g, ours.DefaultOptions())
	if err != nil {
		return nil, err
	}
	for _, record := range m.Map(reads) {
		if e, seen := evidence[record.Read]; seen && record.Flags&seqio.Supplementary == 0 {
			truth, err := simulate.LongTruth(string(record.Read.Name))
			if err != nil {
				return nil, err
			}
			if right := sharesAnEnd(&record, reference, truth); right || !isMostlyVariant(&record, truth) {
				outcomes = append(outcomes, longOutcome{e, right})
			}
		}
	}
	return outcomes, nil
}

// sharesAnEnd reports whether a record lies within its read's origin, or starts or ends where
// that does. Beyond a structural variant in a satellite, the rest may fit as well a unit further on.
func sharesAnEnd(record *seqio.Record, reference []simulate.Contig, truth simulate.LongOrigin) bool {
	const tolerance = 50
	contig, start, end, reverse := reference[record.Contig].Name, record.Pos, record.Pos+record.Cigar.ReferenceLen(), record.Flags&seqio.Reverse != 0
	near := func(a, b int) bool { return max(a-b, b-a) <= tolerance }
	return truth.Holds(contig, start, end, reverse) ||
		contig == truth.Contig && reverse == truth.Reverse && (near(start, truth.Start) || near(end, truth.End))
}

// isMostlyVariant reports whether a record aligns about as many bases as its read has in one
// structural variant. It then shows where an insertion or inversion came from, which is no error.
func isMostlyVariant(record *seqio.Record, truth simulate.LongOrigin) bool {
	span := record.Cigar.ReferenceLen()
	return slices.ContainsFunc(truth.Variants, func(v simulate.StructuralVariant) bool { return 10*max(v.Len-span, span-v.Len) < span })
}
