package simulate

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestLongReadsComeFromWhereTheirNamesSay(t *testing.T) {
	reference := []Contig{{"a:b", RandomBases(rand.New(rand.NewPCG(1, 1)), 100_000, 0.5)}}
	simulator, err := NewLong(reference, LongOptions{Seed: 1, MedianLen: 6000, LenSpread: 0.5, Structural: 0.0003})
	if err != nil {
		t.Fatal(err)
	}
	reads, err := simulator.Reads(200)
	if err != nil {
		t.Fatal(err)
	}
	kinds, lengths := map[byte]bool{}, []int{}
	for _, read := range reads {
		truth, err := LongTruth(string(read.Name))
		if err != nil || truth.Contig != "a:b" {
			t.Fatalf("%s: %v", read.Name, err)
		}
		got, want := read.Bases, reference[0].Letters[truth.Start:truth.End]
		if truth.Reverse {
			got = ReverseComplement(got)
		}
		wantLen, flank := len(want), min(len(want), variantFlank)
		for _, v := range truth.Variants {
			kinds[v.Kind] = true
			wantLen += v.Len * map[byte]int{Deletion: -1, Insertion: 1, Transposed: 1, Duplication: 1}[v.Kind]
		}
		if len(got) != wantLen || !bytes.HasPrefix(got, want[:flank]) || !bytes.HasSuffix(got, want[len(want)-flank:]) ||
			bytes.Equal(got, want) != (len(truth.Variants) == 0) {
			t.Errorf("%s is not what its name says", read.Name)
		}
		if span := len(want); !truth.Holds("a:b", truth.Start+span/2, truth.End, truth.Reverse) ||
			truth.Holds("a:b", truth.Start+300, truth.End+300, truth.Reverse) || truth.Holds("a:b", truth.Start, truth.End, !truth.Reverse) {
			t.Errorf("%s holds the wrong alignments", read.Name)
		}
		lengths = append(lengths, len(want))
	}
	if slices.Sort(lengths); len(kinds) != 5 || lengths[100] < 5000 || lengths[100] > 7000 || lengths[190] < 10_000 {
		t.Errorf("%d kinds of variant, and the lengths %v", len(kinds), lengths)
	}
}

// damagedShare returns the share of a template's pieces that a read of it lacks.
func damagedShare(model ErrorModel, template []byte, pieceLen int) float64 {
	read := model.read(rand.New(rand.NewPCG(2, 2)), template)
	found := map[string]bool{}
	for i := range len(read.Bases) - pieceLen {
		found[string(read.Bases[i:][:pieceLen])] = true
	}
	damaged := 0
	for piece := range slices.Chunk(template, pieceLen) {
		if !found[string(piece)] {
			damaged++
		}
	}
	return float64(damaged*pieceLen) / float64(len(template))
}

func TestLongErrorsClusterAndFavourHomopolymers(t *testing.T) {
	const pieceLen = 20
	plain := RandomBases(rand.New(rand.NewPCG(1, 1)), 60_000, 0.5)
	withRuns := slices.Clone(plain)
	for piece := range slices.Chunk(withRuns, pieceLen) {
		copy(piece[7:], "AAAAAA")
	}
	bursty := Nanopore
	bursty.ReadSpread = 0
	even := bursty
	even.BurstBases = 0
	got, want := damagedShare(even, plain, pieceLen), 1-math.Pow(1-even.Rate, pieceLen)
	if math.Abs(got/want-1) > 0.15 {
		t.Errorf("%.3f of the pieces have errors, want about %.3f", got, want)
	}
	if clustered := damagedShare(bursty, plain, pieceLen); clustered > 0.9*got {
		t.Errorf("%.3f of the pieces have errors with bursts, and %.3f without", clustered, got)
	}
	if slipping := damagedShare(even, withRuns, pieceLen); slipping < 1.3*got {
		t.Errorf("%.3f of the pieces have errors with homopolymers, and %.3f without", slipping, got)
	}
}
