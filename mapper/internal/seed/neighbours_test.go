package seed

import (
	"slices"
	"testing"

	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/alntest"
)

// nearDiagonals lists by brute force where the bases match a text with at most one substitution.
func nearDiagonals(bases, text []byte) (found []aln.Diagonal) {
	for s, letters := range [][]byte{bases, alntest.Flipped(bases)} {
		for start := range len(text) - len(letters) + 1 {
			wrong := 0
			for i := 0; i < len(letters) && wrong <= 1; i++ {
				if letters[i] != text[start+i] {
					wrong++
				}
			}
			if wrong <= 1 {
				found = append(found, aln.NewDiagonal(aln.Strand(s), int64(start)))
			}
		}
	}
	return found
}

func TestEachAlignmentWithinOneSubstitutionHasOneAnchor(t *testing.T) {
	random := alntest.Seeded(41)
	unit, text := alntest.DNA(random, 70), alntest.DNA(random, 200)
	for i := range 40 {
		relative := alntest.Substituted(unit, random.IntN(70), random.IntN(70), random.IntN(70))
		if i%2 == 0 {
			relative = alntest.Flipped(relative)
		}
		text = slices.Concat(text, relative, alntest.DNA(random, 60))
	}
	var reads [][]byte
	for range 200 {
		n := 10 + random.IntN(41)
		bases := unit[random.IntN(70-n):][:n]
		reads = append(reads, alntest.Substituted(bases, []int{random.IntN(n), random.IntN(n)}[:random.IntN(3)]...))
	}

	params := alntest.Params(t, text)
	wide := params.Tune.Single.Widened(500)
	neighbours, sets := NewNeighbours(params.Ref.Genome.Index(), OneSubstitution), make([]Set, len(reads))
	for i, bases := range reads {
		sets[i].Reset(alntest.List(params, bases), new(Pool))
		sets[i].query.Budget = &wide
		neighbours.Plan(&sets[i])
	}
	neighbours.Find()
	for i, bases := range reads {
		var got []aln.Diagonal
		for _, a := range sets[i].Anchors {
			got = append(got, a.Diagonal())
		}
		slices.Sort(got)
		if want := nearDiagonals(bases, text); !slices.Equal(got, want) || sets[i].Proved != 2 {
			t.Fatalf("%s: proved %d with anchors on %v, want %v", bases, sets[i].Proved, got, want)
		}
	}
}
