package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/strmap/strmap/internal/testkit/simulate"
)

// mapper says how to run a program. A template is its arguments, with words in braces to fill in.
type mapper struct {
	name    string
	program string // a path, once found
	version string // the template that prints it
	index   string
	// steps map the reads. The last prints SAM; {previous} is a file with what the one before printed.
	steps []string
	suits func(simulate.Options) bool // nil for all short reads
	long  bool                        // it maps long reads too
}

var strmap = mapper{
	name: "strmap", version: "--version", long: true,
	index: "index {meth} -t {threads} -p {index} {fasta}",
	steps: []string{"map {meth} -t {threads} {index} {reads}"},
}

// peers run with their defaults, or with their preset for the reads. Bowtie 2 is also told
// to clip and to allow long inserts, as the others do by themselves.
var peers = []mapper{
	{
		name: "minibwa", program: "minibwa", version: "version", long: true,
		index: "index {meth} -t {threads} {fasta} {index}",
		steps: []string{"map {meth} -t {threads} {index} {reads}"},
	},
	{
		name: "strobealign", program: "strobealign", version: "--version",
		index: "-t {threads} -r {length} --create-index {fasta}",
		steps: []string{"-t {threads} -r {length} --use-index {fasta} {reads}"},
	},
	{
		name: "bwa mem", program: "bwa",
		index: "index -p {index} {fasta}",
		steps: []string{"mem -t {threads} {index} {reads}"},
	},
	{
		name: "bwa aln", program: "bwa",
		index: "index -p {index} {fasta}",
		steps: []string{"aln -t {threads} {index} {reads}", "samse {index} {previous} {reads}"},
		suits: func(o simulate.Options) bool { return !o.Paired && o.ReadLen < 70 },
	},
	{
		name: "bwa-mem2", program: "bwa-mem2", version: "version",
		index: "index -p {index} {fasta}",
		steps: []string{"mem -t {threads} {index} {reads}"},
	},
	{
		name: "minimap2", program: "minimap2", version: "--version", long: true,
		index: "-x {preset} -t {threads} -d {index} {fasta}",
		steps: []string{"-a -x {preset} -t {threads} {index} {reads}"},
	},
	{
		name: "bowtie2", program: "bowtie2", version: "--version",
		index: "--threads {threads} {fasta} {index}",
		steps: []string{"--local -X 1000 -p {threads} -x {index} {flagged-reads}"},
	},
}

// family names a peer on the command line; bwa's two algorithms are one family.
func (m mapper) family() string {
	return strings.Fields(m.name)[0]
}

func peerFamilies() []string {
	var families []string
	for _, peer := range peers {
		families = append(families, peer.family())
	}
	return slices.Compact(families)
}

func (m mapper) indexer() string {
	if m.name == "bowtie2" {
		return m.program + "-build"
	}
	return m.program
}

// values are what the words of a template stand for.
type values map[string][]string

func newValues(threads int, scenario string, fastqs []string) values {
	v := values{
		"{threads}":       {fmt.Sprint(threads)},
		"{length}":        {fmt.Sprint(scenarios[scenario].ReadLen)},
		"{preset}":        {cmp.Or(longScenarios[scenario].preset, "sr")},
		"{meth}":          nil,
		"{reads}":         fastqs,
		"{flagged-reads}": {"-U", fastqs[0]},
	}
	if scenarios[scenario].Bisulfite.Converted {
		v["{meth}"] = []string{"--meth"}
	}
	if len(fastqs) == 2 {
		v["{flagged-reads}"] = []string{"-1", fastqs[0], "-2", fastqs[1]}
	}
	return v
}

func (v values) fill(template string) (args []string) {
	for word := range strings.FieldsSeq(template) {
		if words, ok := v[word]; ok {
			args = append(args, words...)
		} else {
			args = append(args, word)
		}
	}
	return args
}
