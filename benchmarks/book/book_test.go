package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strmap/strmap/benchmarks/internal/plot"
)

func TestRunWritesEveryFigure(t *testing.T) {
	folder := t.TempDir()
	if err := run(newBench(minLetters, 0), folder); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"construction.svg": "McCreight", "scanning.svg": "Horspool", "lookup.svg": "FM-index",
		"approximate.svg": "Li-Durbin", "lazy.svg": "lazy tree", "mismatches.svg": "kangaroo",
	} {
		if text, err := os.ReadFile(filepath.Join(folder, name)); err != nil || !strings.Contains(string(text), want) {
			t.Errorf("%s lacks %q (error: %v)", name, want, err)
		}
	}
}

func TestRaceRefusesSearchersThatDisagree(t *testing.T) {
	err := newBench(minLetters, 0).race(&plot.Chart{}, 1, 1, []searcher{
		{"one", func() int { return 1 }}, {"two", func() int { return 2 }},
	})
	if err == nil || !strings.Contains(err.Error(), "two finds 2") {
		t.Errorf("got %v, want an error that names the searcher", err)
	}
}
