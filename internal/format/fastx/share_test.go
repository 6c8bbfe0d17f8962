package fastx

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// The seed's qualities start with '@', and edits give records of other layouts and faults.
func TestSharingChangesNoReadAndNoError(t *testing.T) {
	defer func() { fedThreads = 1 }()
	random := rand.New(rand.NewPCG(9, 10))
	for round := range 60 {
		var text string
		for range 150 {
			text += seeds[random.IntN(20)/19] + "\n"[:random.IntN(2)]
			text = strings.TrimSuffix(text, "\n") + "\n"
		}
		if round%2 == 1 {
			at := len(text)/2 + random.IntN(len(text)/2)
			text = text[:at] + text[at+1:]
		}
		shrink(t, 1+random.IntN(1000), 4)
		fedThreads = 1
		want := read(t, Options{}, text)
		fedThreads = 16
		if got := read(t, Options{}, text); !slices.Equal(got.reads, want.reads) || fmt.Sprint(got.err) != fmt.Sprint(want.err) {
			t.Fatalf("round %d: got %d reads, %v; want %d, %v", round, len(got.reads), got.err, len(want.reads), want.err)
		}
	}
}

func TestOnlyManyThreadsGetOutlines(t *testing.T) {
	shrink(t, 4000, 4)
	var stored bytes.Buffer
	w := gzip.NewWriter(&stored)
	if _, err := w.Write([]byte(strings.Repeat(seeds[0], 1000))); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	for _, threads := range []int{2, 64} {
		s, err := newSource(Options{}, bytes.NewReader(stored.Bytes()))
		if err != nil {
			t.Fatal(err)
		}
		s.Feed(threads)
		outlined, reads := 0, 0
		for c := s.Next(); c != nil; c = s.Next() {
			if o := s.readers[0].(*scanner); o.outline != nil && o.outline.next > 0 && o.outline.left == len(o.text) {
				outlined += len(c.reads)
			}
			reads += len(c.reads)
		}
		if err := s.Close(); err != nil || reads != 3000 || (outlined > reads*8/10) != (threads > 2) {
			t.Errorf("%d threads: about %d of %d reads were outlined; error %v", threads, outlined, reads, err)
		}
	}
}
