package insert

import (
	"slices"
	"testing"

	"github.com/strmap/strmap/mapper/internal/aln"
)

func TestOverlappingModelsShareAWindow(t *testing.T) {
	var l Library
	l.Set(Model{Min: 300, Max: 600}, Model{Min: 2000, Max: 2500}, Model{Min: 100, Max: 400}, Model{Min: 350, Max: 450})
	got := slices.Collect(l.Windows(&aln.Alignment{Start: 1000, End: 1100}, 100))
	if want := []aln.Window{{Strand: aln.Reverse, From: 1000, To: 1600}, {Strand: aln.Reverse, From: 2900, To: 3500}}; !slices.Equal(got, want) || l.longest != 2500 {
		t.Errorf("got the windows %v and a longest size of %d, want %v", got, l.longest, want)
	}
}

func TestMatesOnNeighbouringContigsAreNoPair(t *testing.T) {
	var l Library
	l.Set(Model{Mean: 400, StdDev: 50, Min: 200, Max: 600})
	a := &aln.Alignment{Start: 900, End: 1000}
	for contig, proper := range []bool{true, false} {
		b := &aln.Alignment{Start: 1200, End: 1300, Strand: aln.Reverse, Contig: contig}
		if fits, weight := l.Fits(a, b), l.Weight(a, b); fits != proper || (weight > 0) != proper {
			t.Errorf("a mate on contig %d fits: %v, with the weight %g", contig, fits, weight)
		}
	}
}
