package align

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/genome"
)

const never = 1 << 20

func editsBetween(read, text []byte, hamming bool) int {
	return editsToPrefixes(read, text, hamming)[len(text)]
}

// editsToPrefixes is the plain dynamic program, with no deletion at either end.
func editsToPrefixes(read, text []byte, hamming bool) []int {
	row, next := slices.Repeat([]int{never}, len(text)+1), make([]int, len(text)+1)
	row[0] = 0
	for i, code := range read {
		for j := range next {
			next[j] = never
			if !hamming {
				next[j] = row[j] + 1
			}
			if j > 0 && code == text[j-1] {
				next[j] = min(next[j], row[j-1])
			} else if j > 0 {
				next[j] = min(next[j], row[j-1]+1)
			}
			if !hamming && j > 0 && i < len(read)-1 {
				next[j] = min(next[j], next[j-1]+1)
			}
		}
		row, next = next, row
	}
	return row
}

func randomCodes(r *rand.Rand, n, alphabet int) []byte {
	codes := make([]byte, n)
	for i := range codes {
		codes[i] = byte(r.IntN(alphabet))
	}
	return codes
}

// indexOf returns the index of a text, and the two strands that it holds.
func indexOf(tb testing.TB, codes []byte) (index *fmindex.Index, doubled []byte) {
	tb.Helper()
	letters := make([]byte, len(codes))
	doubled = slices.Clone(codes)
	for i, code := range codes {
		letters[i] = "ACGT"[code]
		doubled = append(doubled, complement(codes[len(codes)-1-i]))
	}
	g, err := genome.New([]string{"text"}, [][]byte{letters})
	if err != nil {
		tb.Fatal(err)
	}
	return g.Index(), doubled
}

func locate(index *fmindex.Index, interval fmindex.Interval) []int64 {
	var rows []fmindex.Row
	for row := interval.Lo; row < interval.Hi; row++ {
		rows = append(rows, row)
	}
	return index.Locate(nil, rows)
}

type stretch struct{ start, length int }

// stretchesNear returns the edits of every stretch of a text that is near a read.
func stretchesNear(read, text []byte, d Distance) map[stretch]int {
	near := map[stretch]int{}
	for start := range text {
		for length, edits := range editsToPrefixes(read, text[start:min(len(text), start+len(read)+d.Edits)], d.Hamming) {
			if length > 0 && edits <= d.Edits {
				near[stretch{start, length}] = edits
			}
		}
	}
	return near
}

func TestBacktrackerFindsEveryStretchOnce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for trial := range 300 {
		index, text := indexOf(t, randomCodes(r, 20+r.IntN(40), 2+trial%3))
		read := slices.Clone(text[r.IntN(len(text)-12):][:1+r.IntN(12)])
		read[r.IntN(len(read))] = byte(r.IntN(unknown + 1))
		d := Distance{Edits: r.IntN(4), Hamming: trial%5 == 0}
		b := NewBacktracker(index)
		b.NoTable = trial%4 == 0

		matches, complete := b.Search([]Match{{Len: -1}}, read, d, 0)
		got, count := map[stretch]int{}, 0
		for _, m := range matches[1:] {
			for _, start := range locate(index, m.Rows) {
				got[stretch{int(start), m.Len}] = m.Edits
				count++
			}
		}
		if want := stretchesNear(read, text, d); !complete || matches[0].Len != -1 || count != len(want) || !maps.Equal(got, want) {
			t.Fatalf("%v in %v within %+v:\n got %v\nwant %v", read, text, d, got, want)
		}
	}
}

func TestTableSavesSteps(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	index, _ := indexOf(t, randomCodes(r, 5000, bases))
	b, absent := NewBacktracker(index), randomCodes(r, 60, bases)
	if _, complete := b.Search(nil, absent, Distance{Edits: 3}, 2*len(absent)); !complete {
		t.Error("the D table did not rule out a random read")
	}
	b.NoTable = true
	if _, complete := b.Search(nil, absent, Distance{Edits: 3}, 2*len(absent)); complete {
		t.Error("a search with no table claims to be complete within a tiny budget")
	}
}

// everyString calls f with each string of bases from 1 to n long.
func everyString(prefix []byte, n int, f func([]byte)) {
	for base := range byte(bases) {
		if s := append(prefix, base); n > 0 {
			f(s)
			everyString(s, n-1, f)
		}
	}
}

// editsOf counts the edits of a variant's CIGAR, which must fit both strings.
func editsOf(pattern []byte, v Variant) (edits int) {
	codes := v.Codes
	for i, op := range v.Cigar {
		n := op.Len()
		switch op.Kind() {
		case cigar.Insertion:
			pattern, edits = pattern[n:], edits+n
		case cigar.Deletion:
			if i == 0 || i == len(v.Cigar)-1 {
				return never
			}
			codes, edits = codes[n:], edits+n
		default:
			pattern, codes, edits = pattern[n:], codes[n:], edits+editsBetween(pattern[:n], codes[:n], true)
		}
	}
	return edits + never*(len(pattern)+len(codes))
}

func TestCloudHoldsEveryNearString(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	var cloud Cloud
	for trial := range 200 {
		d := Distance{Edits: trial % 4, Hamming: trial%5 == 0}
		pattern := randomCodes(r, 1+r.IntN(6-d.Edits), 1+r.IntN(unknown+1))
		want, got, count := map[string]int{}, map[string]int{}, 0
		everyString(nil, len(pattern)+d.Edits, func(s []byte) {
			if edits := editsBetween(pattern, s, d.Hamming); edits <= d.Edits {
				want[string(s)] = edits
			}
		})
		for v := range cloud.Variants(pattern, d) {
			if editsOf(pattern, v) != v.Edits {
				t.Fatalf("%v: %+v is untrue", pattern, v)
			}
			if edits, seen := got[string(v.Codes)]; !seen || v.Edits < edits {
				got[string(v.Codes)] = v.Edits
			}
			count++
		}
		if !maps.Equal(got, want) {
			t.Fatalf("%v within %+v: got %d strings, want %d", pattern, d, len(got), len(want))
		}
		if (d.Edits <= 1 || d.Hamming) && count != len(want) {
			t.Fatalf("%v within %+v: %d variants of %d strings", pattern, d, count, len(want))
		}
		if !hasUnknown(pattern) && float64(count) > CloudSize(len(pattern), d) {
			t.Fatalf("%v within %+v: %d variants exceed CloudSize", pattern, d, count)
		}
	}
}

func TestWarmSearchesAllocateNothing(t *testing.T) {
	index, text := indexOf(t, randomCodes(rand.New(rand.NewPCG(7, 8)), 2000, bases))
	reads, d := [][]byte{text[100:130]}, Distance{Edits: 2}
	b, s := NewBacktracker(index), NewSchemes(index, d)
	var (
		cloud    Cloud
		matches  []Match
		anchors  []Anchor
		variants int
	)
	allocations := testing.AllocsPerRun(3, func() {
		matches, _ = b.Search(matches[:0], reads[0], d, 0)
		anchors = s.Search(anchors[:0], reads)
		for range cloud.Variants(reads[0], d) {
			variants++
		}
	})
	if allocations > 0 || len(matches) == 0 || len(anchors) == 0 || variants == 0 {
		t.Errorf("%v allocations for %d matches, %d anchors and %d variants", allocations, len(matches), len(anchors), variants)
	}
}
