package kmer

import (
	"bytes"
	"slices"
	"testing"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/alntest"
)

func TestTargetsKnowOfTheGapBetweenThem(t *testing.T) {
	text := alntest.DNA(alntest.Seeded(1), 3000)
	q := alntest.List(alntest.Params(t, text), slices.Concat(text[1000:1060], text[1090:1130])).Query
	targets := new(Voter).Vote(q, 0, q.Len, aln.Window{From: 800, To: 1400})
	if len(targets) != 2 || targets[0].Diagonal.Start() != 1000 || targets[0].Above != 30 || targets[1].Below != 30 {
		t.Errorf("a deletion of 30 bases gives the targets %+v", targets)
	}
}

func TestConvertedReadSharesItsKmersOnEitherStrand(t *testing.T) {
	text := alntest.DNA(alntest.Seeded(2), 3000)
	params := alntest.BisulfiteParams(t, text)
	for strand, bases := range [][]byte{text[1000:1100], alntest.Flipped(text[1000:1100])} {
		found := alntest.List(params, bytes.Replace(bases, []byte("C"), []byte("T"), 15))
		found.Query.Convert(twobit.CToT, found.Pool)
		w := aln.Window{Strand: aln.Strand(strand), From: 811, To: 1400}
		if voted := new(Voter).Vote(found.Query, 0, 100, w); len(voted) == 0 || voted[0].Diagonal.Start() != 1000 || voted[0].Votes < 90 {
			t.Errorf("strand %d: the targets are %+v", strand, voted)
		}
	}
}

func TestMatchOf15BasesIsFoundAnywhereInTheWindow(t *testing.T) {
	random := alntest.Seeded(31)
	text := alntest.DNA(random, 700)
	params := alntest.Params(t, text)
	var v Voter
	for at := range len(text) - 15 {
		bases, offset := alntest.DNA(random, 60), random.IntN(46)
		copy(bases[offset:], text[at:at+15])
		targets := v.Vote(alntest.List(params, bases).Query, 0, len(bases), aln.Window{To: int64(len(text))})
		if !slices.ContainsFunc(targets, func(c aln.Target) bool { return c.Diagonal.Start() == int64(at-offset) }) {
			t.Errorf("the match of base %d at %d is not among %+v", offset, at, targets)
		}
	}
}

func TestVotesAreTheSharedKmers(t *testing.T) {
	random := alntest.Seeded(32)
	text := alntest.DNA(random, 3000)
	params := alntest.Params(t, text)
	for range 300 {
		at, n := 1000+random.IntN(300), 80+random.IntN(200)
		bases := slices.Clone(text[at : at+n])
		for range n / 20 {
			bases[random.IntN(n)] = 'A'
		}
		first, last, want := random.IntN(20), n-random.IntN(20), 0
		for i := first; i+VoteLen <= last; i++ {
			if bytes.Equal(bases[i:i+VoteLen], text[at+i:at+i+VoteLen]) {
				want++
			}
		}
		targets := new(Voter).Vote(alntest.List(params, bases).Query, first, last, aln.Window{From: 900, To: 1700})
		if len(targets) == 0 || targets[0].Diagonal.Start() != int64(at) || targets[0].Votes != want {
			t.Fatalf("bases %d to %d share %d k-mers at %d, but the targets are %+v", first, last, want, at, targets)
		}
	}
}

func TestAllOfALongMateVotes(t *testing.T) {
	random := alntest.Seeded(33)
	text := alntest.DNA(random, 3000)
	params := alntest.Params(t, text)
	for _, shared := range [][2]int{{0, 100}, {600, 700}, {1100, 1200}, {0, 1200}} {
		bases := alntest.DNA(random, 1200)
		copy(bases[shared[0]:shared[1]], text[1000+shared[0]:])
		targets := new(Voter).Vote(alntest.List(params, bases).Query, 0, len(bases), aln.Window{From: 700, To: 2500})
		if len(targets) != 1 || targets[0].Diagonal.Start() != 1000 {
			t.Errorf("with bases %v shared, the targets are %+v", shared, targets)
		}
	}
}
