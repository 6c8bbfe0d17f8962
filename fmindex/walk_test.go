package fmindex

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strmap/strmap/remap"
)

// slowCut follows Walk's description, with a fresh search for every base.
func slowCut(x naiveIndex, k int, pattern []byte, w Walk) (pieces []Piece) {
	for to := w.To; to-k >= w.From && len(pieces) < w.MaxPieces; {
		p := Piece{From: to - k, To: to}
		for {
			rows := x.rows(pattern[p.From:to])
			p.Before = p.Rows.Len()
			if p.Absent = rows.Len() == 0; !p.Absent {
				p.Rows = rows
			}
			if rows.Len() <= 1 || p.From == w.From || to-p.From >= w.MinLen && int(rows.Len()) <= w.MaxRows {
				break
			}
			p.From--
		}
		pieces, to = append(pieces, p), p.From
	}
	return pieces
}

func TestCutAgreesWithSlowCut(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for range 12 {
		codes := repetitive(random, 1+random.IntN(6000))
		x, naive := buildCodes(t, codes), newNaiveIndex(codes)
		walks := make([]Walk, random.IntN(3*cutLanes))
		patterns := make([][]byte, len(walks))
		for i := range walks {
			start := random.IntN(len(naive.text))
			pattern := slices.Clone(naive.text[start:min(start+1+random.IntN(150), len(naive.text))])
			for range random.IntN(4) {
				pattern[random.IntN(len(pattern))] = byte(random.IntN(4))
			}
			patterns[i], walks[i] = pattern, Walk{
				Pattern: remap.Pack(pattern).Words(), From: random.IntN(1 + len(pattern)/4), To: len(pattern),
				MinLen: random.IntN(50), MaxRows: 1 << random.IntN(6), MaxPieces: random.IntN(20),
			}
		}
		x.Cut(walks)
		for i, w := range walks {
			for j := range w.Pieces {
				if w.Pieces[j].Rows.Len() == 0 {
					w.Pieces[j].Rows = Interval{}
				}
			}
			if want := slowCut(naive, x.K(), patterns[i], w); !slices.Equal(w.Pieces, want) {
				t.Fatalf("pattern %v, walk %+v: want %+v", patterns[i], w, want)
			}
		}
	}
}
