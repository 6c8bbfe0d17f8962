package kmer

import (
	"slices"
	"testing"

	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/alntest"
)

func TestProbeFindsMatchesOf19Bases(t *testing.T) {
	random := alntest.Seeded(31)
	text := alntest.DNA(random, 3000)
	params := alntest.Params(t, text)
	var x Prober
	missed := 0
	for range 2000 {
		at, offset := 1000+random.IntN(600), random.IntN(80)
		bases := alntest.DNA(random, 100)
		copy(bases[offset:], text[at:at+ProbeLen+ProbeStride-1])
		x.Forget()
		found := x.Probe(alntest.List(params, bases).Query, aln.Window{From: 1000, To: 1620})
		if !slices.ContainsFunc(found, func(c aln.Target) bool { return c.Diagonal.Start() == int64(at-offset) }) {
			missed++
		}
	}
	// A k-mer is lost if a later one of the read takes its slot.
	if missed > 2000*100/probeSlots {
		t.Errorf("%d of 2,000 matches were missed", missed)
	}
}
