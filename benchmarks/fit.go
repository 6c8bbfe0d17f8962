package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/mapq"
	"github.com/strmap/strmap/internal/testkit/accuracy"
	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/internal/tuning"
	ours "github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

// fitSets are the kinds of read that MAPQ must be honest about.
var fitSets = []string{"pe100", "pe150", "pe250", "pe50", "se30", "se36", "se50", "se100", "divergent2", "divergent5", "divergent10", "divergent-se100", "low-quality"}

// fitLabels are the ways in which each set's qualities are written, in equal shares.
var fitLabels = []simulate.Labels{simulate.Exact, simulate.TooKind, simulate.Binned, simulate.Constant}

// fitMethylation are the shares of methylated CpGs that bisulfite reads have, in turn.
var fitMethylation = []float64{0.05, 0.7, 0.9}

// trial is the reads of one set on one genome.
type trial struct {
	genome, set   string
	fitted, aside []outcome
}

func fitCommand() *cobra.Command {
	var s sample
	var meth, long bool
	c := &cobra.Command{
		Use:   "fit [GENOME...]",
		Short: "Derive the constants of MAPQ from simulated reads, and show how they hold on others",
		Long: "Derive the constants of MAPQ from simulated reads, and show how they hold on others.\n\n" +
			"A genome is a FASTA file, an index that ends in .smi or .smb, or one of " + strings.Join(names(syntheticGenomes), ", ") + ".",
		RunE: func(c *cobra.Command, genomes []string) error {
			if len(genomes) == 0 {
				genomes = []string{"repeat-rich", "human-like"}
			}
			if err := s.check(nil); err != nil {
				return err
			}
			if long {
				report, err := s.fitLong(c.Context(), genomes)
				if err == nil {
					_, err = c.OutOrStdout().Write(report)
				}
				return err
			}
			var trials []trial
			for _, s.genome = range genomes {
				more, err := s.trials(c.Context(), meth)
				if err != nil {
					return err
				}
				trials = append(trials, more...)
			}
			_, err := c.OutOrStdout().Write(fitReport(trials, meth))
			return err
		},
	}
	s.addSizeFlags(c)
	c.Flags().BoolVar(&meth, "meth", false, "fit the model for bisulfite reads")
	c.Flags().BoolVar(&long, "long", false, "fit the model for long reads")
	c.MarkFlagsMutuallyExclusive("meth", "long")
	return c
}

// trials maps each of fitSets on s's genome.
func (s *sample) trials(ctx context.Context, meth bool) (trials []trial, err error) {
	g, err := s.indexed(ctx, meth)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, g.Close()) }()
	reference := contigsOf(g)
	for i, set := range fitSets {
		t, o := trial{genome: s.genome, set: set}, scenarios[set]
		// Short and single reads cost less, and are wrong more often.
		fragments := s.fragments * 100 / max(o.ReadLen, 50) / len(fitLabels)
		if o.Paired {
			fragments /= 2
		}
		if o.Divergence > humanDivergence { // few samples are, and their many errors would rule the fit
			fragments /= 4
		}
		for j, labels := range fitLabels {
			o.Labels, o.Seed = labels, s.seed<<16+uint64(i*len(fitLabels)+j)
			o.Bisulfite = simulate.Bisulfite{Converted: meth, Methylated: fitMethylation[(i+j)%len(fitMethylation)]}
			outcomes, err := observe(g, reference, o, max(fragments, 1))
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

func contigsOf(g *genome.Genome) (reference []simulate.Contig) {
	for _, c := range g.Contigs() {
		reference = append(reference, simulate.Contig{Name: c.Name, Letters: g.AppendLetters(nil, c.Start, c.Start+int64(c.Len))})
	}
	return reference
}

func (s *sample) indexed(ctx context.Context, meth bool) (*genome.Genome, error) {
	if strings.HasSuffix(s.genome, ".smi") || strings.HasSuffix(s.genome, ".smb") {
		return genome.Open(s.genome)
	}
	if _, ok := syntheticGenomes[s.genome]; ok {
		if err := os.MkdirAll(s.folder(), 0o755); err != nil {
			return nil, err
		}
		if _, err := s.reference(); err != nil {
			return nil, err
		}
	}
	return genome.Build(ctx, s.fasta(), genome.BuildOptions{Bisulfite: meth})
}

// observe maps simulated reads, and returns the evidence about each that mapped.
func observe(g *genome.Genome, reference []simulate.Contig, library simulate.Options, fragments int) ([]outcome, error) {
	simulator, err := simulate.New(reference, library)
	if err != nil {
		return nil, err
	}
	reads, err := simulator.Reads(fragments)
	if err != nil {
		return nil, err
	}
	evidence := map[*seqio.Read]mapq.Evidence{}
	tuning.Current.Observe = func(r *seqio.Read, e mapq.Evidence) { evidence[r] = e }
	defer func() { tuning.Current.Observe = nil }()
	o := ours.DefaultOptions()
	if library.Bisulfite.Converted {
		o.Bisulfite, o.Protocol = true, ours.Directional
	}
	if library.Paired {
		o.Inserts = ours.NewInsertModel(library.InsertMean, library.InsertStdDev)
	}
	m, err := ours.New(g, o)
	if err != nil {
		return nil, err
	}
	o.Inserts.Divergent = library.Paired && m.LearnInserts(reads).Divergent
	if err := m.SetInserts(o.Inserts); err != nil {
		return nil, err
	}
	var outcomes []outcome
	for _, record := range m.Map(reads) {
		if record.Flags&(seqio.Unmapped|seqio.Secondary|seqio.Supplementary) == 0 {
			right, err := accuracy.IsRight(&record, reference)
			if err != nil {
				return nil, err
			}
			outcomes = append(outcomes, outcome{evidence[record.Read], right})
		}
	}
	return outcomes, nil
}

// fitReport fits a model, and prints it with its record on the reads kept aside.
func fitReport(trials []trial, meth bool) []byte {
	outcomes := map[mapq.Kind][]outcome{}
	for _, t := range trials {
		for _, o := range t.fitted {
			outcomes[o.evidence.Kind] = append(outcomes[o.evidence.Kind], o)
		}
	}
	var model mapq.Models
	out, inUse := []byte("var Fitted = Models{\n"), &mapq.Fitted
	if meth {
		out, inUse = []byte("var FittedBisulfite = Models{\n"), &mapq.FittedBisulfite
	}
	for kind := range mapq.Kind(len(model)) {
		model[kind] = fitModel(outcomes[kind])
		out = appendModel(out, kind, &model[kind])
	}
	out = append(out, "}\n\n"...)

	results := table{{"genome", "reads", "kept aside", "safe% in use", "safe% fitted", "overclaim in use", "overclaim fitted"}}
	for _, t := range trials {
		before, after := tallyUnder(inUse, t.aside), tallyUnder(&model, t.aside)
		results = append(results, []string{
			t.genome, t.set, fmt.Sprint(len(t.aside)),
			fixed(before.Safe(), 2), fixed(after.Safe(), 2), fixed(before.Overclaim(), 2), fixed(after.Overclaim(), 2),
		})
	}
	return append(out, results.markdown()...)
}

func tallyUnder(model *mapq.Models, outcomes []outcome) *accuracy.Tally {
	var t accuracy.Tally
	for i := range outcomes {
		t.Count(outcomes[i].right, model.Quality(&outcomes[i].evidence))
	}
	return &t
}

func appendModel(out []byte, kind mapq.Kind, m *mapq.Model) []byte {
	out = fmt.Appendf(out, "\t%s: {\n\t\tWeights: Features{", mapq.KindNames[kind])
	for i, feature := range mapq.FeatureNames {
		const perLine = 6
		separator := " "
		if i%perLine == 0 {
			separator = "\n\t\t\t"
		}
		out = fmt.Appendf(out, "%s%s: %.2f,", separator, feature, m.Weights[i])
	}
	out = append(out, "\n\t\t},\n"...)
	if kind.Paired() {
		out = fmt.Appendf(out, "\t\tNearby: %.2f, RepeatNearby: %.2f, Tandem: %.2f,\n", m.Nearby, m.RepeatNearby, m.Tandem)
	}
	return fmt.Appendf(out, "\t\tEditDoubt: %.3f, CopiesDoubt: %.3f, CopiesShare: %.3f, DroppedShare: %.3f,\n\t},\n",
		m.EditDoubt, m.CopiesDoubt, max(m.CopiesShare, 0), max(m.DroppedShare, 0))
}
