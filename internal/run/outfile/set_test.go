package outfile

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"sync"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// startRun writes a text as out.bam, as a table, and if wanted as the index.
func startRun(ctx context.Context, t *testing.T, dir, text string, indexed bool) *Set {
	t.Helper()
	paths := []string{filepath.Join(dir, "out.bam"), filepath.Join(dir, "table.txt")}
	set, err := CreateSet(ctx, paths, nil)
	must(t, err)
	t.Cleanup(set.Discard)
	files := []*File{set.File(paths[0]), set.File(paths[1])}
	if indexed {
		index, err := set.CreateIndex(ctx, paths[0]+".bai")
		must(t, err)
		files = append(files, index)
	}
	for _, file := range files {
		_, err := file.Write([]byte(text))
		must(t, err)
	}
	return set
}

func TestRunsAtOnceLeaveTheFilesOfOne(t *testing.T) {
	for range 15 {
		dir := t.TempDir()
		var runs sync.WaitGroup
		for _, set := range []*Set{
			startRun(t.Context(), t, dir, "one", true), startRun(t.Context(), t, dir, "two", true),
			startRun(t.Context(), t, dir, "three", true), startRun(t.Context(), t, dir, "unsorted", false),
		} {
			runs.Go(func() {
				if err := set.Commit(); err != nil {
					t.Error(err)
				}
			})
		}
		runs.Wait()
		left, err := os.ReadDir(dir)
		must(t, err)
		main, err := os.ReadFile(filepath.Join(dir, "out.bam"))
		must(t, err)
		for _, entry := range left {
			if text, _ := os.ReadFile(filepath.Join(dir, entry.Name())); string(text) != string(main) {
				t.Fatalf("out.bam holds %q, but %s holds %q", main, entry.Name(), text)
			}
		}
	}
}

// waitingContext tells when somebody starts to wait for it.
type waitingContext struct {
	context.Context
	waits func()
}

func (c waitingContext) Done() <-chan struct{} {
	c.waits()
	return c.Context.Done()
}

func TestRunWaitsForTheLockUntilItIsStopped(t *testing.T) {
	dir := t.TempDir()
	unlock, err := lock(t.Context(), filepath.Join(dir, "out.bam"))
	must(t, err)
	defer unlock()
	set := startRun(t.Context(), t, dir, "late", true)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	set.ctx = waitingContext{ctx, cancel}
	if err := set.Commit(); !errors.Is(err, context.Canceled) || statOutput(filepath.Join(dir, "table.txt")) != nil {
		t.Errorf("did not wait: %v", err)
	}
}
