package main

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

const (
	pageName    = "performance.md"
	pictureName = "race.svg"
	// pagePatience keeps the page's races to a few minutes: only quick runs, whose times are
	// the noisiest, are repeated.
	pagePatience = 2.5
)

// page rewrites the measured parts of the performance page.
type page struct {
	race        // what all of its races share
	docs        string
	fasta, what string
}

// section is the part of the page between two markers, and the race that fills it.
type section struct {
	name string
	race race
}

func pageCommand() *cobra.Command {
	var p page
	c := &cobra.Command{
		Use:   "page",
		Short: "Run the races of docs/performance.md, and rewrite its tables and its picture",
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return p.write() },
	}
	p.addSizeFlags(c)
	f := c.Flags()
	f.IntVarP(&p.threads, "threads", "t", runtime.GOMAXPROCS(0), "threads for each mapper")
	f.StringSliceVar(&p.peers, "peers", []string{"minibwa", "strobealign", "bwa"}, "peers to run, if they are on PATH; --peers= runs none")
	f.StringVar(&p.strmap, "strmap", "", "strmap binary to run (default: build this checkout)")
	f.StringVar(&p.docs, "docs", "docs", "folder that holds "+pageName)
	f.StringVar(&p.fasta, "fasta", "", "a real genome to race on as well (default: leave that table as it is)")
	f.StringVar(&p.what, "describe", "", "what the page calls that genome (default: the file's name)")
	return c
}

// sections lists the races. The first is drawn in the picture. bwa takes as long as all the
// others together, to index and to map, so it runs only in that one, and not on divergent reads.
func (p *page) sections() []section {
	base := p.race
	base.rounds, base.patience = 3, pagePatience
	base.leftOut = func(m mapper, scenario string) bool {
		return m.family() == "bwa" && scenarios[scenario].Divergence > humanDivergence
	}
	quick := slices.DeleteFunc(slices.Clone(p.peers), func(peer string) bool { return peer == "bwa" })
	on := func(name, genome string, peers []string, scenarios ...string) section {
		r := base
		r.genome, r.peers, r.scenarios = genome, peers, scenarios
		return section{name, r}
	}
	sections := []section{
		on("repeat-rich", "repeat-rich", p.peers, "pe150", "se100", "se36", "divergent5"),
		on("at-rich", "at-rich", quick, "pe150"),
	}
	if p.fasta != "" {
		s := on("real", p.fasta, quick, "pe150", "pe250", "se100", "se36", "overlapping", "low-quality", "divergent10")
		s.race.description = p.what
		sections = append(sections, s)
	}
	return sections
}

func (p *page) write() error {
	path, sections := filepath.Join(p.docs, pageName), p.sections()
	// Whatever would fail at the end fails now, before minutes are spent.
	if _, err := filled(path, sections, make([]string, len(sections))); err != nil {
		return err
	}
	for _, s := range sections {
		if err := s.race.check(s.race.scenarios); err != nil {
			return err
		}
	}
	if p.fasta != "" {
		if _, err := os.Stat(p.fasta); err != nil {
			return err
		}
	}

	var results []result
	var texts []string
	for _, s := range sections {
		res, err := s.race.run(func(h heat) error {
			log.Printf("%s:\n%s", s.name, h.table().markdown())
			return nil
		})
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		results, texts = append(results, res), append(texts, res.markdown())
	}
	// The page is read again, so that edits made during the races are kept.
	text, err := filled(path, sections, texts)
	if err != nil {
		return err
	}
	if err := os.WriteFile(path, text, 0o644); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(p.docs, pictureName), results[0].picture(), 0o644)
}

// filled returns the page at path, with a text between the markers of each section.
func filled(path string, sections []section, texts []string) ([]byte, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	for i, s := range sections {
		begin, end := "<!-- begin "+s.name+" -->", "<!-- end "+s.name+" -->"
		before, rest, _ := bytes.Cut(text, []byte(begin))
		_, after, ok := bytes.Cut(rest, []byte(end))
		if !ok {
			return nil, fmt.Errorf("%s: no place for a table; add the lines %s and %s", path, begin, end)
		}
		text = slices.Concat(before, []byte(begin+"\n\n"+texts[i]+"\n"+end), after)
	}
	return text, nil
}

// markdown gives the conditions, one table for all scenarios, and the peers' wins. It leaves out
// seconds, which hold for one race only, and mapped%, which says less than correct%.
func (r result) markdown() string {
	var all table
	for _, h := range r.heats {
		for i, row := range h.table().without("seconds", "mapped%") {
			switch {
			case i == 1:
				all = append(all, append([]string{"`" + h.scenario + "`", "**" + row[0] + "**"}, row[1:]...))
			case i > 1:
				all = append(all, append([]string{""}, row...))
			case len(all) == 0:
				all = append(all, append([]string{"Scenario", "Mapper"}, row[1:]...))
			}
		}
	}
	text := literal(strings.Join(r.conditions, "\n")) + "\n\n" + string(all.labelled(2))
	if wins := r.peerWins(); len(wins) > 0 {
		text += "\nWhere a peer is more accurate, in percentage points:\n\n" + strings.Join(wins, "")
	}
	return text
}

// peerWins lists, for each measure of accuracy, the scenarios in which a peer leads strmap.
func (r result) peerWins() (items []string) {
	const least = 0.005 // less would be written as 0.00
	for _, measure := range []struct {
		name string
		of   func(*entry) float64
	}{
		{"correct%", func(e *entry) float64 { return e.tally.Correct() }},
		{"safe%", func(e *entry) float64 { return e.tally.Safe() }},
	} {
		var wins []string
		for _, h := range r.heats {
			for _, e := range h.entries[1:] {
				if lead := measure.of(e) - measure.of(h.entries[0]); lead >= least {
					wins = append(wins, fmt.Sprintf("%s on `%s` by %.2f", e.name, h.scenario, lead))
				}
			}
		}
		if len(wins) > 0 {
			items = append(items, fmt.Sprintf("- `%s`: %s.\n", measure.name, strings.Join(wins, ", ")))
		}
	}
	return items
}

// literal keeps a file's name or a description from being read as Markdown or as a marker.
var literal = strings.NewReplacer(
	"&", "&amp;", "<", "&lt;", `\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "|", `\|`, "~", `\~`,
).Replace
