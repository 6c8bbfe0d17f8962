package umi

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestSourceFindsTheUMI(t *testing.T) {
	long := strings.Repeat("A", maxBases/2)
	for _, c := range []struct{ tag, name, value, want string }{
		{"", "A1:7:FC:1:1101:5:6:ACGTN", "", "ACGTN"},
		{"", "SRR1.1_CCCC_acgt", "TT", "ACGT"},
		{"", "r:AAC+GGT", "", "AAC-GGT"},
		{"", "r:rAAC-rGGT", "", "AAC-GGT"},
		{"", "r:1", "AA+CC", "AA-CC"},
		{"", "r:" + long + "+" + long, "", long + "-" + long},
		{"UR", "r:AAAA", "CCCC", "CCCC"},
		{"", "ACGT", "", "error: has no UMI"},
		{"", "r:", "", "error: has no UMI"},
		{"", "r:r", "", "error: has no UMI"},
		{"", "r:AC+", "", "error: has no UMI"},
		{"", "r:+AC", "", "error: has no UMI"},
		{"", "r:A+C+G", "", "error: has no UMI"},
		{"", "r:" + long + "+A" + long, "", "error: has a UMI of 43 bases"},
		{"UR", "r:AAAA", "", "error: has no UMI: it lacks the text tag UR"},
		{"BX", "r", "ACGT-1", `error: has "ACGT-1" in its tag BX`},
	} {
		var source Source
		copy(source[:], c.tag)
		got, err := source.Append([]byte("x"), []byte(c.name), []byte(c.value))
		if words, fails := strings.CutPrefix(c.want, "error: "); fails != (err != nil) ||
			fails && !strings.HasPrefix(err.Error(), words) || !fails && string(got) != "x"+c.want {
			t.Errorf("%+v: got %q, %v", c, got, err)
		}
	}
}

// slowRoots compares every UMI with every other.
func slowRoots(texts []string, reads map[string]int64) map[string]string {
	roots := map[string]string{}
	var take func(root, taker string)
	take = func(root, taker string) {
		roots[taker] = root
		for _, other := range texts {
			mismatches := 0
			for i := range min(len(other), len(taker)) {
				if other[i] != taker[i] {
					mismatches++
				}
			}
			if mismatches == 1 && len(other) == len(taker) && roots[other] == "" && reads[taker] >= 2*reads[other]-1 {
				take(root, other)
			}
		}
	}
	for _, text := range slices.SortedStableFunc(slices.Values(texts), func(a, b string) int { return cmp.Compare(reads[b], reads[a]) }) {
		if roots[text] == "" {
			take(text, text)
		}
	}
	return roots
}

func TestJoinAgreesWithComparingAllPairs(t *testing.T) {
	const inOrder = "ACGTN" // of their codes
	random, joiner, joined := rand.New(rand.NewPCG(1, 2)), Joiner{}, 0
	for range 60 {
		// A shared start puts the mismatches into either word, or both.
		start, length, reads := strings.Repeat("G", []int{0, 18, maxBases - 6}[random.IntN(3)]), 2+random.IntN(5), map[string]int64{}
		for range 1 << random.IntN(11) {
			text := []byte(start)
			for range length - random.IntN(8)/7 {
				text = append(text, inOrder[random.IntN(21)/5])
			}
			reads[string(text)] += 1 << random.IntN(4) >> random.IntN(2)
		}
		texts := slices.SortedFunc(maps.Keys(reads), func(a, b string) int { return Pack([]byte(a)).Compare(Pack([]byte(b))) })
		var tallies []Tally
		for _, text := range texts {
			tallies = append(tallies, Tally{Pack([]byte(text)), reads[text]})
		}
		want := slowRoots(texts, reads)
		for i, root := range joiner.Join(tallies) {
			if texts[root] != want[texts[i]] {
				t.Fatalf("among %d UMIs, %s joins %s and not %s", len(texts), texts[i], texts[root], want[texts[i]])
			} else if int(root) != i {
				joined++
			}
		}
	}
	if joined < 1000 {
		t.Errorf("only %d UMIs joined another", joined)
	}
}
