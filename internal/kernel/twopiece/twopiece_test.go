package twopiece

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strmap/strmap/cigar"
)

// related returns a text of few letters, and a read that has its share of every kind of edit.
func related(random *rand.Rand, n int) (read, text []byte) {
	letters := 2 + random.IntN(3)
	for range n {
		text = append(text, byte(random.IntN(letters)))
	}
	for j := 0; j < n; j++ {
		size := 1 + random.IntN(2)*random.IntN(2)*random.IntN(45)
		switch random.IntN(24) {
		case 0:
			read = append(read, byte(random.IntN(5)))
		case 1:
			j += size - 1
		case 2:
			for range size {
				read = append(read, byte(random.IntN(4)))
			}
		default:
			read = append(read, text[j])
		}
	}
	return read, text
}

// slowScores tries every gap at every cell of a band.
func slowScores(read, text []byte, low, high int) [][]int {
	const never = -1 << 30
	h := make([][]int, len(read)+1)
	for i := range h {
		h[i] = slices.Repeat([]int{never}, len(text)+1)
		for j := max(i+low, 0); j <= min(i+high, len(text)); j++ {
			if i+j == 0 {
				h[i][j] = 0
			} else if min(i, j) > 0 {
				h[i][j] = h[i-1][j-1] + Match - penalty(read[i-1], text[j-1])
			}
			for n := 1; n <= i; n++ {
				h[i][j] = max(h[i][j], h[i-n][j]-GapCost(n))
			}
			for n := 1; n <= j; n++ {
				h[i][j] = max(h[i][j], h[i][j-n]-GapCost(n))
			}
		}
	}
	return h
}

func follow(ops cigar.Cigar, read, text []byte) (e Extension) {
	for _, op := range ops {
		switch op.Kind() {
		case cigar.Match:
			for range op.Len() {
				e = Extension{e.Read + 1, e.Text + 1, e.Score + Match - penalty(read[e.Read], text[e.Text])}
			}
		case cigar.Insertion:
			e.Read, e.Score = e.Read+op.Len(), e.Score-GapCost(op.Len())
		default:
			e.Text, e.Score = e.Text+op.Len(), e.Score-GapCost(op.Len())
		}
	}
	return e
}

func TestAlignmentsAreTheBestInTheirBand(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	var a Aligner
	for trial := range 400 {
		read, text := related(random, random.IntN(1+trial/3))
		margin := random.IntN(40)
		ops, score, ok := a.Global(nil, read, text, margin)
		want := Extension{len(read), len(text), slowScores(read, text, a.low, a.high)[len(read)][len(text)]}
		if got := follow(ops, read, text); !ok || got != want || score != want.Score {
			t.Fatalf("trial %d: Global gives %v, worth %+v and said to score %d; want %+v", trial, ops, got, score, want)
		}

		ops, end := a.Extend(nil, read, text, margin, unreachable)
		best := 0
		for _, row := range slowScores(read[:a.n], text[:a.m], a.low, a.high) {
			best = max(best, slices.Max(row))
		}
		if got := follow(ops, read, text); got != end || end.Score != best {
			t.Fatalf("trial %d: Extend gives %v, worth %+v and said to be %+v; want a score of %d", trial, ops, got, end, best)
		}
	}
}

func TestBothFillsAgree(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	var a Aligner
	for trial := range 300 {
		read, text := related(random, 1+random.IntN(400))
		a.Global(nil, read, text, random.IntN(70))
		cells, least := slices.Clone(a.cells), slices.Clone(a.least)
		setUnreachable(a.gaps)
		clear(a.cells[(rowsBefore+1)*a.stride:])
		a.fillRowsPortable()
		if !slices.Equal(cells, a.cells) || !slices.Equal(least, a.least) {
			t.Fatalf("trial %d: the fills differ", trial)
		}
	}
}

func TestExtendStopsAtADrop(t *testing.T) {
	read := slices.Concat(make([]byte, 50), slices.Repeat([]byte{1}, 30), slices.Repeat([]byte{3}, 200))
	text := slices.Concat(make([]byte, 50), slices.Repeat([]byte{2}, 30), slices.Repeat([]byte{3}, 200))
	var a Aligner
	for drop, want := range map[int]int{50: 50, 200: 280} {
		if _, end := a.Extend(nil, read, text, 8, drop); end.Read != want {
			t.Errorf("with a drop of %d it aligns %d bases, want %d", drop, end.Read, want)
		}
	}
}

func TestGlobalRefusesWhatItCannotHold(t *testing.T) {
	var a Aligner
	if _, _, ok := a.Global(nil, make([]byte, 40_000), make([]byte, 1), 0); ok {
		t.Error("a penalty beyond 16 bits was accepted")
	}
	if _, _, ok := a.Global(nil, make([]byte, 20_000), make([]byte, 20_000), 5000); ok {
		t.Error("a matrix beyond the limit was accepted")
	}
}

func BenchmarkGlobal(b *testing.B) {
	read, _ := related(rand.New(rand.NewPCG(3, 0)), 300)
	var a Aligner
	b.SetBytes(int64(len(read)))
	for b.Loop() {
		a.Global(nil, read, read, 30)
	}
}
