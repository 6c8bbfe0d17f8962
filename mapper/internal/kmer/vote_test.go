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
		probed, voted := new(Prober).Probe(found.Query, w), new(Voter).Vote(found.Query, 0, 100, w)
		if len(probed) == 0 || probed[0].Diagonal.Start() != 1000 || probed[0].Votes < 10 || len(voted) == 0 || voted[0].Votes < 90 {
			t.Errorf("strand %d: long k-mers give %+v, and short ones %+v", strand, probed, voted)
		}
	}
}
