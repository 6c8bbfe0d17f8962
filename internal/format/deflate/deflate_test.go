package deflate

import (
	"bytes"
	"compress/flate"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
)

// roundTrip deflates text with the hints of point, and holds the result against the standard library.
func roundTrip(t *testing.T, b *Block, text []byte, point func()) []byte {
	t.Helper()
	b.Reset(text)
	point()
	packed := b.Append([]byte("before"))[len("before"):]
	rest := bytes.NewReader(packed)
	if got, err := io.ReadAll(flate.NewReader(rest)); err != nil || !bytes.Equal(got, text) || rest.Len() > 0 {
		t.Fatalf("%d bytes came back as %d others, with %d unread: %v", len(text), len(got), rest.Len(), err)
	}
	return packed
}

// repetitive returns text of a few letters, with copies of all lengths and distances.
func repetitive(r *rand.Rand, size int) (text []byte, distances []int) {
	letters := 1 + r.IntN(256)>>r.IntN(9)
	for len(text) < size {
		text = append(text, byte(r.IntN(letters)))
		distance := 1 + r.IntN(len(text))>>r.IntN(12)
		for range r.IntN(1000) >> r.IntN(16) {
			text = append(text, text[len(text)-distance])
		}
		distances = append(distances, distance)
	}
	return text[:size], append(distances, -1, 0, 1, maxDistance, maxDistance+1)
}

func TestAnyHintsGiveTheText(t *testing.T) {
	r, b := rand.New(rand.NewPCG(1, 2)), new(Block)
	for round := range 400 {
		size := []int{round, maxText - round/2}[round%2]
		text, distances := repetitive(r, size)
		roundTrip(t, b, text, func() {
			for from := 0; from < size; {
				to := from + r.IntN(300)
				if r.IntN(2) == 0 {
					b.Search(from, to)
				} else {
					b.Compare(from, to, distances[r.IntN(len(distances))])
				}
				from = max(0, to-r.IntN(20))
			}
		})
	}
}

func TestEveryLengthAndTheFarthestDistanceAreMatched(t *testing.T) {
	noise := make([]byte, maxDistance+1)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise) // it cannot fail
	b := new(Block)
	for length := leastMatch; length < 3*maxMatch; length++ {
		distance := []int{800, maxDistance}[length%2]
		text := slices.Concat(noise[:distance], noise[:length], []byte{^noise[length]})
		roundTrip(t, b, text, func() {
			if b.Compare(distance, len(text), distance); b.Done() != distance+length {
				t.Errorf("a match of %d at %d ends at %d", length, distance, b.Done())
			}
		})
	}
	text := slices.Concat(noise, noise[:100])
	roundTrip(t, b, text, func() { b.Compare(0, len(text), len(noise)); b.Search(0, len(text)) })
}

func TestEarlierTextsChangeNothing(t *testing.T) {
	r, used := rand.New(rand.NewPCG(3, 4)), new(Block)
	for range 50 {
		text, _ := repetitive(r, r.IntN(maxText))
		fresh := new(Block)
		want := roundTrip(t, fresh, text, func() { fresh.Search(0, len(text)) })
		if got := roundTrip(t, used, text, func() { used.Search(0, len(text)) }); !bytes.Equal(got, want) {
			t.Fatal("a used block writes other bytes than a new one")
		}
	}
}

// Counts that follow Fibonacci's numbers make the deepest tree.
func TestCodesKeepToTheLimitAndAreComplete(t *testing.T) {
	for _, limit := range []int{maxLengthLen, maxCodeLen} {
		for symbols := range 23 {
			counts, codes := make([]uint32, 30), make([]code, 30)
			for i, a, b := 0, uint32(1), uint32(1); i < symbols; i, a, b = i+1, b, a+b {
				counts[i] = a
			}
			makeCodes(codes, counts, limit)
			space := 0
			for i, c := range codes {
				if int(c.len) > limit || counts[i] > 0 && c.len == 0 {
					t.Fatalf("symbol %d of %d has %d bits", i, symbols, c.len)
				}
				if c.len > 0 {
					space += 1 << (limit - int(c.len))
				}
			}
			if space != 1<<limit {
				t.Errorf("the codes of %d symbols fill %d of %d", symbols, space, 1<<limit)
			}
		}
	}
}
