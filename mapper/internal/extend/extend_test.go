package extend

import (
	"slices"
	"testing"

	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/alntest"
	"github.com/strmap/strmap/mapper/internal/effort"
	"github.com/strmap/strmap/mapper/internal/seed"
)

func TestShortPartsAreNotFilteredOutByCopiesOfLongerOnes(t *testing.T) {
	random := alntest.Seeded(41)
	text, bases := alntest.DNA(random, 200_000), alntest.DNA(random, 220)
	parts := [][2]int{{0, 36}, {36, 146}, {146, 220}}
	for i := range 40 {
		for k, part := range parts {
			copy(text[2000*i+500*k+part[0]:], bases[part[0]:part[1]])
		}
	}

	params := alntest.Params(t, text)
	batch, _ := (&effort.Loader{Params: params}).Load(alntest.Single(bases))
	r := batch[0]
	r.Budget = &params.Tune.Single
	for k, part := range parts {
		r.Seeds.All = append(r.Seeds.All, seed.Seed{Piece: fmindex.Piece{From: part[0] + 8, To: part[0] + 28}})
		for i := range 40 {
			r.Seeds.Anchors = append(r.Seeds.Anchors, seed.NewAnchor(aln.NewDiagonal(aln.Forward, int64(2000*i+500*k)), k))
		}
	}
	NewExtender(NewUngapped(params), NewBanded(&params.Scores)).Extend([]*effort.Read{r})
	for k, part := range parts {
		if !slices.ContainsFunc(r.Found.All, func(a aln.Alignment) bool { return a.Diagonal.Start()%2000 == int64(500*k) }) {
			t.Errorf("the bases %v have no alignment", part)
		}
	}
}
