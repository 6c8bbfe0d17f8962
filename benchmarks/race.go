package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strmap/strmap/internal/testkit/accuracy"
)

type race struct {
	sample
	threads, rounds  int
	peers            []string
	strmap, baseline string
	description      string // of a FASTA file, in place of its name
	// patience, if positive, is the seconds after which a mapper gets no more rounds of a scenario.
	patience float64
	leftOut  func(m mapper, scenario string) bool // nil to run every mapper on all that suits it
}

// result is the outcome of a race.
type result struct {
	conditions []string // sentences that say what was measured
	heats      []heat
}

// heat is the outcome of one scenario. Its first entry is strmap's.
type heat struct {
	scenario string
	entries  []*entry
}

type entry struct {
	mapper
	values values
	costs  []cost // one for each round
	tally  *accuracy.Tally
}

func raceCommand() *cobra.Command {
	var r race
	var svg string
	c := &cobra.Command{
		Use:   "race [SCENARIO...]",
		Short: "Simulate reads, run strmap and the peers on PATH, and print Markdown tables",
		RunE:  func(c *cobra.Command, _ []string) error { return r.print(c.OutOrStdout(), svg) },
	}
	r.addFlags(c)
	f := c.Flags()
	f.IntVarP(&r.threads, "threads", "t", runtime.GOMAXPROCS(0), "threads for each mapper")
	f.IntVar(&r.rounds, "rounds", 3, "runs of each mapper; the median counts")
	f.StringSliceVar(&r.peers, "peers", peerFamilies(), "peers to run; --peers= runs none")
	f.StringVar(&r.strmap, "strmap", "", "strmap binary to run (default: build this checkout)")
	f.StringVar(&r.baseline, "baseline", "", "a second strmap binary to compare with")
	f.StringVar(&svg, "svg", "", "draw speed against accuracy in this file")
	return c
}

// print writes each table as soon as it is known, and draws the picture if svg names a file.
func (r *race) print(out io.Writer, svg string) error {
	res, err := r.run(func(h heat) error {
		_, err := fmt.Fprintf(out, "%s\n", h.table().markdown())
		return err
	})
	if err != nil {
		return err
	}
	if _, err := fmt.Fprintln(out, strings.Join(res.conditions, "\n")); err != nil || svg == "" {
		return err
	}
	return os.WriteFile(svg, res.picture(), 0o644)
}

// run runs every scenario, and calls finished after each.
func (r *race) run(finished func(heat) error) (result, error) {
	if r.threads < 1 || r.rounds < 1 {
		return result{}, errors.New("--threads and --rounds must be positive")
	}
	mappers, err := r.findMappers()
	if err != nil {
		return result{}, err
	}
	if err := r.simulateApart(); err != nil {
		return result{}, err
	}
	res := result{conditions: r.conditions(mappers)}
	for _, scenario := range r.scenarios {
		h, err := r.runHeat(scenario, mappers)
		if err != nil {
			return result{}, err
		}
		if err := finished(h); err != nil {
			return result{}, err
		}
		res.heats = append(res.heats, h)
	}
	return res, nil
}

// simulateApart simulates in another process. Linux starts a child's peak memory
// at its parent's, so this process must never hold the reference.
func (r *race) simulateApart() error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	_, err = measure(self, r.commandLine(), os.DevNull)
	return err
}

func (r *race) findMappers() ([]mapper, error) {
	if err := checkNames("peer", r.peers, peerFamilies()); err != nil {
		return nil, err
	}
	if r.strmap == "" {
		r.strmap = filepath.Join(r.dir, "strmap")
		if _, err := measure("go", []string{"build", "-o", r.strmap, "github.com/strmap/strmap/cmd/strmap"}, os.DevNull); err != nil {
			return nil, err
		}
	}
	var mappers []mapper
	for _, build := range []struct{ name, program string }{{"strmap", r.strmap}, {"baseline", r.baseline}} {
		if build.program == "" {
			continue
		}
		path, err := exec.LookPath(build.program)
		if err != nil {
			return nil, err
		}
		m := strmap
		m.name, m.program = build.name, path
		mappers = append(mappers, m)
	}
	for _, peer := range peers {
		if !slices.Contains(r.peers, peer.family()) {
			continue
		}
		var err error
		if peer.program, err = exec.LookPath(peer.program); err != nil {
			log.Printf("%s is not on PATH, and is left out", peer.name)
			continue
		}
		mappers = append(mappers, peer)
	}
	return mappers, nil
}

// runHeat lets the mappers take turns in each round, so that a busy spell slows all alike.
func (r *race) runHeat(scenario string, mappers []mapper) (heat, error) {
	h := heat{scenario: scenario}
	for _, m := range mappers {
		if !m.takes(scenario) || r.leftOut != nil && r.leftOut(m, scenario) {
			continue
		}
		e := &entry{mapper: m, values: newValues(r.threads, scenario, r.fastqs(scenario))}
		if err := r.ensureIndex(m, e.values); err != nil {
			return h, err
		}
		h.entries = append(h.entries, e)
	}
	for range r.rounds {
		for _, e := range h.entries {
			if r.patience > 0 && e.spent() > r.patience {
				continue
			}
			if err := e.runRound(r.folder(), r.count(scenario)*len(r.fastqs(scenario))); err != nil {
				return h, err
			}
		}
	}
	return h, nil
}

func (e *entry) spent() (seconds float64) {
	for _, c := range e.costs {
		seconds += c.seconds
	}
	return seconds
}

// runRound maps the reads once, and scores the output if this is the first round.
func (e *entry) runRound(dir string, reads int) (err error) {
	var total cost
	var output string
	for i, step := range e.steps {
		e.values["{previous}"] = []string{output}
		output = filepath.Join(dir, fmt.Sprint("output", i+1))
		took, err := measure(e.program, e.values.fill(step), output)
		if err != nil {
			return err
		}
		total = cost{total.seconds + took.seconds, max(total.peakMB, took.peakMB)}
	}
	e.costs = append(e.costs, total)
	if e.tally == nil {
		if e.tally, err = scoreFile(output, io.Discard); err != nil {
			return fmt.Errorf("%s: %w", e.name, err)
		}
		if e.tally.Reads != reads {
			return fmt.Errorf("%s wrote %d primary records for %d reads", e.name, e.tally.Reads, reads)
		}
	}
	// Removed at once, the output is not written to disk while the next mapper is timed.
	return os.Remove(output)
}
