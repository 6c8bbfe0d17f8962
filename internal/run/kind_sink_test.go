package run

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/strmap/strmap/internal/format/output"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/mapper"
)

// warningLog keeps the warnings of a run.
type warningLog struct {
	report.Silent
	warnings []string
}

func (l *warningLog) Warn(message string) { l.warnings = append(l.warnings, message) }

// kindLab makes reads of several kinds from one small genome.
type kindLab struct {
	*rand.Rand
	t         *testing.T
	genome    string
	reference string
}

func newKindLab(t *testing.T) *kindLab {
	l := &kindLab{Rand: rand.New(rand.NewPCG(5, 6)), t: t}
	l.genome = l.letters("ACGT", 40_000)
	l.reference = l.file(">c\n" + l.genome + "\n")
	return l
}

func (l *kindLab) letters(alphabet string, n int) string {
	letters := make([]byte, n)
	for i := range letters {
		letters[i] = alphabet[l.IntN(len(alphabet))]
	}
	return string(letters)
}

func (l *kindLab) stretch(n int) string { return l.genome[l.IntN(len(l.genome)-n):][:n] }

// skipping returns a read that leaves out a gap of the genome.
func (l *kindLab) skipping(at, gap int) string { return l.genome[at:][:55] + l.genome[at+55+gap:][:45] }

func (l *kindLab) file(text string) string {
	path := filepath.Join(l.t.TempDir(), "file.fa")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		l.t.Fatal(err)
	}
	return path
}

func (l *kindLab) lane(reads int, name func(int) string, bases func() string) Input {
	var text strings.Builder
	for i := range reads {
		fmt.Fprintf(&text, ">%s\n%s\n", name(i), bases())
	}
	return Input{Paths: []string{l.file(text.String())}}
}

func (l *kindLab) config(threads int, out Output, log *warningLog, lanes ...Input) Config {
	program := Program{Version: "1", Args: []string{"strmap"}}
	return Config{Reference: l.reference, Inputs: lanes, Output: out, Program: program, Threads: threads, Reporter: log}
}

func (l *kindLab) warnings(threads int, out Output, lanes ...Input) []string {
	var log warningLog
	out.Path, out.Finishing.TmpDir = os.DevNull, l.t.TempDir()
	if _, err := Map(l.t.Context(), l.config(threads, out, &log, lanes...), MapOptions{Mapper: mapper.DefaultOptions()}); err != nil {
		l.t.Fatal(err)
	}
	return log.warnings
}

func numbered(i int) string { return fmt.Sprint("r", i) }

func TestReadsOfTheWrongKindAreWarnedOf(t *testing.T) {
	l := newKindLab(t)
	ordinary := func() string { return l.stretch(100) }
	foreign := func() string { return l.letters("ACGT", 100) }
	withUMI := func(i int) string { return fmt.Sprintf("r:%d:%s", i, l.letters("ACGT", 8)) }
	marking := Output{Finishing: Finishing{MarkDuplicates: true}}
	for _, c := range []struct {
		kind, want string
		name       func(int) string
		bases      func() string
		output     Output
	}{
		{"ordinary", "", numbered, ordinary, marking},
		{"C to T", "--meth", numbered, func() string { return strings.ReplaceAll(ordinary(), "C", "T") }, Output{}},
		{"G to A", "--meth", numbered, func() string { return strings.ReplaceAll(ordinary(), "G", "A") }, Output{}},
		{"foreign", "reference", numbered, foreign, Output{}},
		{"foreign and rich in A and T", "reference", numbered, func() string { return l.letters("AAAATTTTCG", 100) }, Output{}},
		{"foreign and wanted", "", numbered, foreign, Output{UnmappedPaths: []string{os.DevNull}}},
		{"spliced", "splice", numbered, func() string { return l.skipping(l.IntN(30_000), 100+l.IntN(5000)) }, Output{}},
		{"over one deletion", "", numbered, func() string { return l.skipping(1000, 500) }, Output{}},
		{"chimeric", "", numbered, func() string { return l.stretch(55) + l.stretch(45) }, Output{}},
		{"interleaved", "give -p", func(i int) string { return fmt.Sprintf("r%d/%d", i/2, 1+i%2) }, ordinary, Output{}},
		{"all of one name", "", func(int) string { return "r" }, ordinary, Output{}},
		{"UMIs in names", "give --umi", withUMI, ordinary, marking},
		{"UMIs in comments", "give -C --umi", func(i int) string { return numbered(i) + " RX:Z:ACGT" }, ordinary, marking},
		{"UMIs, but no marking", "", withUMI, ordinary, Output{}},
		{"a sample's barcode", "", func(i int) string { return numbered(i) + ":ACGTAC" + l.letters("ACGTN", 1) }, ordinary, marking},
	} {
		got := l.warnings(1, c.output, l.lane(200, c.name, c.bases))
		if len(got) != min(1, len(c.want)) || !strings.Contains(strings.Join(got, ""), c.want) {
			t.Errorf("%s: the warnings are %q, want %q", c.kind, got, c.want)
		}
	}
}

func TestIntronsBetweenShortMatesAreWarnedOf(t *testing.T) {
	l := newKindLab(t)
	complement := strings.NewReplacer("A", "T", "C", "G", "G", "C", "T", "A")
	for _, c := range []struct {
		kind   string
		spread int
		facing bool
	}{{"RNA", 25_000, true}, {"Hi-C", 25_000, false}, {"long inserts", 1000, true}} {
		var reads []string
		for i := range 300 {
			at, gap := l.IntN(10_000), 200+l.IntN(50)
			if i%6 == 0 {
				gap = 2000 + l.IntN(c.spread)
			}
			mate := []byte(l.genome[at+gap:][:50])
			if c.facing || i%12 != 0 {
				mate = []byte(complement.Replace(string(mate)))
				slices.Reverse(mate)
			}
			reads = append(reads, fmt.Sprintf(">r%d\n%s\n>r%[1]d\n%[3]s\n", i, l.genome[at:][:50], mate))
		}
		lane := Input{Paths: []string{l.file(strings.Join(reads, ""))}}
		lane.Options.Interleaved = true
		if got := l.warnings(1, Output{}, lane); strings.Contains(strings.Join(got, ""), "splice") != (c.kind == "RNA") {
			t.Errorf("%s: the warnings are %q", c.kind, got)
		}
	}
}

func TestMergeWarnsOfUnusedUMIs(t *testing.T) {
	l := newKindLab(t)
	lane := l.lane(200, func(i int) string { return numbered(i) + "_" + l.letters("ACGT", 8) }, func() string { return l.stretch(50) })
	var log warningLog
	shard := filepath.Join(t.TempDir(), "shard.bam")
	config := l.config(1, Output{Path: shard, Format: output.BAM}, &log, lane)
	if _, err := Map(t.Context(), config, MapOptions{Mapper: mapper.DefaultOptions()}); err != nil {
		t.Fatal(err)
	}
	config.Reference, config.Output = "", Output{Path: shard + ".sam", Finishing: Finishing{MarkDuplicates: true}}
	for _, used := range []bool{false, true} {
		config.Output.Finishing.Duplicates.UMI = used
		if _, err := Merge(t.Context(), config, []string{shard}, time.Now()); err != nil || len(log.warnings) != 1 {
			t.Errorf("with UMI=%v, the error is %v, and the warnings so far %q", used, err, log.warnings)
		}
	}
}

func TestEachLaneIsJudgedByItsStartOnAnyThreads(t *testing.T) {
	l := newKindLab(t)
	ordinary := func() string { return l.stretch(30) }
	mates := func(i int) string { return numbered(i / 2) }
	lanes := []Input{l.lane(100, mates, ordinary), l.lane(100, numbered, ordinary), l.lane(40_000, mates, ordinary)}
	got := l.warnings(1, Output{}, lanes...)
	if len(got) != 2 || !strings.HasPrefix(got[0], lanes[0].Paths[0]) || !strings.HasPrefix(got[1], lanes[2].Paths[0]) || strings.Contains(got[1], "40,000") {
		t.Errorf("the warnings are %q", got)
	}
	if other := l.warnings(4, Output{}, lanes...); !slices.Equal(got, other) {
		t.Errorf("one thread says %q, and four say %q", got, other)
	}
}
