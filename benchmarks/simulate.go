package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/seqio"
)

// sample is a reference and the read sets to draw from it.
type sample struct {
	genome    string // a FASTA file, or the name of a synthetic genome
	megabases float64
	fragments int
	seed      uint64
	scenarios []string
	dir       string
}

func (s *sample) addSizeFlags(c *cobra.Command) {
	f := c.Flags()
	f.Float64Var(&s.megabases, "megabases", 20, "length of a synthetic genome")
	f.IntVarP(&s.fragments, "reads", "n", 100_000, "reads or pairs in each scenario; those of long reads have a fiftieth")
	f.Uint64Var(&s.seed, "seed", 1, "seed of the donor and the reads")
	f.StringVarP(&s.dir, "work", "w", filepath.Join("build", "benchmarks"), "folder for reads, indexes and output")
}

func (s *sample) addFlags(c *cobra.Command) {
	s.addSizeFlags(c)
	c.Flags().StringVarP(&s.genome, "genome", "g", "repeat-rich", "a FASTA file, or one of "+strings.Join(names(syntheticGenomes), ", "))
	c.Long = c.Short + ".\n\nScenarios: " + strings.Join(scenarioNames(), ", ") + ", or all. The default is pe150."
	c.Args = func(_ *cobra.Command, args []string) error { return s.check(args) }
}

// commandLine is the arguments that make this program simulate s.
func (s *sample) commandLine() []string {
	return append([]string{
		"simulate", "--genome", s.genome, "--megabases", fmt.Sprint(s.megabases),
		"--reads", fmt.Sprint(s.fragments), "--seed", fmt.Sprint(s.seed), "--work", s.dir,
	}, s.scenarios...)
}

func (s *sample) check(args []string) error {
	switch s.scenarios = args; strings.Join(args, " ") {
	case "":
		s.scenarios = []string{"pe150"}
	case "all":
		s.scenarios = scenarioNames()
	}
	if s.fragments < 1 || !(s.megabases > 0) {
		return errors.New("--reads and --megabases must be positive")
	}
	return checkNames("scenario", s.scenarios, scenarioNames())
}

// folder holds everything that belongs to one reference.
func (s *sample) folder() string {
	return filepath.Join(s.dir, filepath.Base(s.genome))
}

func (s *sample) fasta() string {
	if _, ok := syntheticGenomes[s.genome]; ok {
		return filepath.Join(s.folder(), "reference.fa")
	}
	return s.genome
}

func (s *sample) fastqs(scenario string) []string {
	prefix := filepath.Join(s.folder(), scenario)
	if scenarios[scenario].Paired {
		return []string{prefix + "_1.fq", prefix + "_2.fq"}
	}
	return []string{prefix + ".fq"}
}

func simulateCommand() *cobra.Command {
	var s sample
	c := &cobra.Command{
		Use:   "simulate [SCENARIO...]",
		Short: "Simulate reads, and print the paths of the reference and reads",
		RunE:  func(c *cobra.Command, _ []string) error { return s.write(c.OutOrStdout()) },
	}
	s.addFlags(c)
	return c
}

func (s *sample) write(out io.Writer) error {
	if err := os.MkdirAll(s.folder(), 0o755); err != nil {
		return err
	}
	reference, err := s.reference()
	if err != nil {
		return err
	}
	for _, scenario := range s.scenarios {
		if err := s.writeReads(reference, scenario); err != nil {
			return fmt.Errorf("%s: %w", scenario, err)
		}
		if _, err := fmt.Fprintln(out, s.fasta(), strings.Join(s.fastqs(scenario), " ")); err != nil {
			return err
		}
	}
	return nil
}

// reference reads the FASTA file, or writes it if the genome is synthetic.
func (s *sample) reference() ([]simulate.Contig, error) {
	o, ok := syntheticGenomes[s.genome]
	if !ok {
		return readFASTA(s.genome)
	}
	o.Len, o.Contigs = int(s.megabases*1e6), 4
	contigs := simulate.RandomGenome(o)
	return contigs, os.WriteFile(s.fasta(), simulate.FASTA(contigs), 0o644)
}

func readFASTA(path string) (contigs []simulate.Contig, err error) {
	r, err := seqio.OpenFASTA(path)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, r.Close()) }()
	for {
		name, err := r.Next()
		if errors.Is(err, io.EOF) {
			return contigs, nil
		} else if err != nil {
			return nil, err
		}
		letters, err := io.ReadAll(r)
		if err != nil {
			return nil, err
		}
		contigs = append(contigs, simulate.Contig{Name: name, Letters: letters})
	}
}

// A readSimulator gives the next n reads or pairs.
type readSimulator interface {
	Reads(n int) ([]seqio.Read, error)
}

func (s *sample) simulator(reference []simulate.Contig, scenario string) (readSimulator, error) {
	if long, ok := longScenarios[scenario]; ok {
		return simulate.NewLong(reference, long.options(s.seed))
	}
	o := scenarios[scenario]
	o.Seed = s.seed
	return simulate.New(reference, o)
}

func (s *sample) writeReads(reference []simulate.Contig, scenario string) (err error) {
	const batch = 10_000
	simulator, err := s.simulator(reference, scenario)
	if err != nil {
		return err
	}
	var files []*os.File
	defer func() {
		for _, file := range files {
			err = errors.Join(err, file.Close())
		}
	}()
	for _, path := range s.fastqs(scenario) {
		file, err := os.Create(path)
		if err != nil {
			return err
		}
		files = append(files, file)
	}
	for left := s.count(scenario); left > 0; left -= batch {
		reads, err := simulator.Reads(min(left, batch))
		if err != nil {
			return err
		}
		texts := simulate.FASTQ(reads)
		for i, file := range files {
			if _, err := file.Write(texts[i]); err != nil {
				return err
			}
		}
	}
	return nil
}
