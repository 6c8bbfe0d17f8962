package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/strmap/strmap/internal/testkit/accuracy"
)

func mustRead(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestPageRewritesItsTablesAndNothingElse(t *testing.T) {
	dir := t.TempDir()
	path, before := filepath.Join(dir, pageName), mustRead(t, filepath.Join("..", "docs", pageName))
	if err := os.WriteFile(path, []byte(before), 0o600); err != nil {
		t.Fatal(err)
	}
	if out, err := benchmarks("page", "--docs", dir, "-w", dir, "-n", "21", "--megabases", "0.05", "--peers=",
		"--fasta", "../testdata/lambda.fa", "--describe", "*phage* <!-- end real -->"); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	after := mustRead(t, path)
	generated := regexp.MustCompile(`(?s)<!-- begin .*?<!-- end `)
	if generated.ReplaceAllString(before, "") != generated.ReplaceAllString(after, "") {
		t.Errorf("text outside the markers changed:\n%s", after)
	}
	tables, sections := generated.FindAllString(after, -1), (&page{fasta: "any"}).sections()
	if len(tables) != len(sections) {
		t.Fatalf("%d tables for %d races", len(tables), len(sections))
	}
	for i, s := range sections {
		for _, scenario := range s.race.scenarios {
			row := regexp.MustCompile("\n\\| `" + scenario + "` +\\| \\*\\*strmap\\*\\* \\|( +[\\d.]+ \\|){5}\n")
			if !row.MatchString(tables[i]) || !strings.Contains(tables[i], " 21 reads") {
				t.Errorf("%s has no new row for %s:\n%s", s.name, scenario, tables[i])
			}
		}
	}
	if picture := mustRead(t, filepath.Join(dir, pictureName)); !strings.Contains(picture, " 21 reads") || !strings.Contains(picture, "repeat-rich") {
		t.Errorf("the picture does not say what was measured:\n%s", picture)
	}
}

func TestPageWithoutMarkersIsRefusedBeforeAnyRace(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, pageName), []byte("<!-- begin repeat-rich -->\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := benchmarks("page", "--docs", dir, "-w", dir, "--strmap", "no-such-program")
	if err == nil || !strings.Contains(out, "<!-- end repeat-rich -->") {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestOnlyAPeerThatLeadsIsListed(t *testing.T) {
	placing := func(name, position string) *entry {
		tally, err := accuracy.Score(strings.NewReader("r1:c:100+\t0\tc\t"+position+"\t60\t9M\t*\n"), new(strings.Builder))
		if err != nil {
			t.Fatal(err)
		}
		return &entry{mapper: mapper{name: name}, tally: tally}
	}
	wins := result{heats: []heat{
		{"won", []*entry{placing("strmap", "100"), placing("peer", "900")}},
		{"lost", []*entry{placing("strmap", "900"), placing("equal", "900"), placing("peer", "100")}},
	}}.peerWins()
	if got, want := strings.Join(wins, ""), "- `correct%`: peer on `lost` by 100.00.\n- `safe%`: peer on `lost` by 100.00.\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
