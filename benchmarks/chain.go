package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/spf13/cobra"
)

// A chain is the commands, as templates, that lead from pairs of reads to finished files.
type chain struct {
	name  string
	steps []string
}

const finishStep = "{strmap} map -t {threads} --sort --mark-duplicates -o {out.bam} {index} "

// chains are compared with the first. fastp drops no read, as strmap does not, and spares compressing.
var chains = []chain{
	{"strmap with --coverage and --stats", []string{finishStep + "{reads} {umi} --coverage {coverage.txt} --stats {out_mqc.json}"}},
	{"strmap without them", []string{finishStep + "{reads}"}},
	{"fastp, strmap, samtools coverage and stats", []string{
		"fastp -w {threads} -Q -L -i {first} -I {second} -o {1.fq} -O {2.fq} -j {fastp.json} -h {fastp.html}",
		finishStep + "{1.fq} {2.fq}",
		"samtools coverage {out.bam}",
		"samtools stats -@ {threads} -r {fasta} {out.bam}",
	}},
}

type chainRace struct {
	race
	fastqs []string
	umi    bool
}

func chainCommand() *cobra.Command {
	var r chainRace
	c := &cobra.Command{
		Use:   "chain [SCENARIO]",
		Short: "Race one run of strmap against fastp, strmap, samtools coverage and samtools stats",
		RunE:  func(c *cobra.Command, _ []string) error { return r.print(c.OutOrStdout()) },
	}
	r.addFlags(c)
	f := c.Flags()
	f.IntVarP(&r.threads, "threads", "t", runtime.GOMAXPROCS(0), "threads for each program")
	f.IntVar(&r.rounds, "rounds", 3, "runs of each chain; the median counts")
	f.StringVar(&r.strmap, "strmap", "", "strmap binary to run (default: build this checkout)")
	f.StringSliceVar(&r.fastqs, "fastq", nil, "two files of mates from the FASTA of -g, in place of a scenario")
	f.BoolVar(&r.umi, "umi", false, "their names end in UMIs, which the first row then uses")
	return c
}

// prepare makes the reads and the index, and returns what the words of the templates stand for.
func (r *chainRace) prepare(dir string) (values, error) {
	simulated := r.fastqs == nil
	if simulated {
		r.fastqs = r.sample.fastqs(r.scenarios[0])
	}
	if r.threads < 1 || r.rounds < 1 || len(r.fastqs) != 2 || len(r.scenarios) != 1 {
		return nil, errors.New("give one set of paired reads; --threads and --rounds must be positive")
	}
	mappers, err := r.findMappers()
	if err == nil && simulated {
		err = r.simulateApart()
	}
	if err != nil {
		return nil, err
	}
	v := newValues(r.threads, r.scenarios[0], r.fastqs)
	v["{strmap}"], v["{first}"], v["{second}"], v["{umi}"] = []string{mappers[0].program}, r.fastqs[:1], r.fastqs[1:], nil
	if r.umi {
		v["{umi}"] = []string{"--umi"}
	}
	for file := range strings.FieldsSeq("out.bam coverage.txt out_mqc.json 1.fq 2.fq fastp.json fastp.html") {
		v["{"+file+"}"] = []string{filepath.Join(dir, file)}
	}
	return v, r.ensureIndex(mappers[0], v)
}

func (r *chainRace) print(out io.Writer) error {
	dir := filepath.Join(r.folder(), "chain")
	v, err := r.prepare(dir)
	if err != nil {
		return err
	}
	seconds := make([][]float64, len(chains))
	for range r.rounds {
		for i, c := range chains {
			took, err := c.run(v, dir)
			if err != nil {
				return err
			}
			seconds[i] = append(seconds[i], took)
		}
	}
	rows := table{{"From reads to BAM, coverage and QC", "Seconds", "Time ratio"}}
	for i, c := range chains {
		own := median(seconds[i])
		rows = append(rows, []string{c.name, fmt.Sprintf("%.2f", own), fmt.Sprintf("%.2f", own/median(seconds[0]))})
	}
	_, err = out.Write(rows.markdown())
	return err
}

// run runs the steps with their files in dir, which it then removes.
func (c chain) run(v values, dir string) (seconds float64, err error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return 0, err
	}
	for _, step := range c.steps {
		args := v.fill(step)
		took, err := measure(args[0], args[1:], filepath.Join(dir, "printed"))
		if err != nil {
			return 0, err
		}
		seconds += took.seconds
	}
	return seconds, os.RemoveAll(dir)
}
