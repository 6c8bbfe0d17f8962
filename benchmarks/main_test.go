package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const asProgram = "BENCHMARKS_TEST_AS_PROGRAM"

// TestMain lets the test binary stand in for the program, which starts itself to simulate.
func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
		return
	}
	os.Exit(m.Run())
}

func benchmarks(args ...string) (string, error) {
	cmd := exec.Command(os.Args[0], args...)
	cmd.Env = append(os.Environ(), asProgram+"=1")
	out, err := cmd.CombinedOutput()
	return string(out), err
}

func TestRaceComparesTwoBuildsAndKeepsIndexes(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "with space")
	svg, built := filepath.Join(dir, "race.svg"), filepath.Join(dir, "strmap")
	race := func(more ...string) string {
		t.Helper()
		out, err := benchmarks(append([]string{"race", "-w", dir, "-n", "50", "--rounds", "1", "--peers=", "-g", "gene-dense"}, more...)...)
		if err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		return out
	}
	out := race("--megabases", "0.02", "--baseline", built, "--svg", svg, "pe150", "se100")
	accurate := regexp.MustCompile(`\| (strmap|baseline) +\|(?:[ \d.]+\|){4} +(100|9\d)\.\d+ \|`)
	if rows := accurate.FindAllString(out, -1); len(rows) != 4 {
		t.Errorf("want 4 rows with 90%% correct or more:\n%s", out)
	}
	if picture, err := os.ReadFile(svg); err != nil || !strings.Contains(string(picture), ">baseline<") {
		t.Errorf("the picture lacks the baseline: %v\n%s", err, picture)
	}
	if out := race("--megabases", "0.02", "--strmap", built); strings.Contains(out, "indexed") {
		t.Errorf("the same reference was indexed again:\n%s", out)
	}
	if out := race("--megabases", "0.03", "--strmap", built); !strings.Contains(out, "indexed") {
		t.Errorf("a new reference was not indexed:\n%s", out)
	}
}

func TestEveryScenarioRunsOnAFASTAFile(t *testing.T) {
	out, err := benchmarks("simulate", "-g", "../testdata/lambda.fa", "-w", t.TempDir(), "-n", "7", "all")
	if err != nil || strings.Count(out, "\n") != len(scenarioNames()) {
		t.Fatalf("%v\n%s", err, out)
	}
	for line := range strings.Lines(out) {
		for _, path := range strings.Fields(line)[1:] {
			want := 7
			if isLong(strings.TrimSuffix(filepath.Base(path), ".fq")) {
				want = 1
			}
			if text, err := os.ReadFile(path); err != nil || strings.Count(string(text), ":NC_001416.1:") != want {
				t.Errorf("%s does not hold %d reads: %v", path, want, err)
			}
		}
	}
}

func TestBadArgumentsAreNamed(t *testing.T) {
	for args, want := range map[string]string{
		"race pe151":            `no scenario is called "pe151"`,
		"race --peers bwt":      `no peer is called "bwt"`,
		"race --rounds 0":       "must be positive",
		"simulate -n 0":         "must be positive",
		"score scenarios.go":    "scenarios.go: line 1: not a SAM record",
		"score no-such-file.gz": "no-such-file.gz",
	} {
		if out, err := benchmarks(strings.Fields(args)...); err == nil || !strings.Contains(out, want) {
			t.Errorf("%s: %v\n%s", args, err, out)
		}
	}
}

func TestEveryTemplateWordIsKnown(t *testing.T) {
	v := newValues(2, "pe150", []string{"a.fq", "b.fq"})
	v["{index}"], v["{fasta}"], v["{previous}"] = nil, nil, nil
	for _, m := range append(slices.Clone(peers), strmap) {
		args := v.fill(m.index + " " + strings.Join(m.steps, " "))
		if strings.Contains(strings.Join(args, " "), "{") || !slices.Contains(args, "b.fq") {
			t.Errorf("%s gets %q", m.name, args)
		}
	}
}
