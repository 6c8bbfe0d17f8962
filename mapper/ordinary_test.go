package mapper_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

func TestUniqueReadWithAFewVariantsGetsFullMapQ(t *testing.T) {
	s := newScene()
	m, random := s.mapper(t), rand.New(rand.NewPCG(3, 0))
	for range 2000 {
		n := 100 + random.IntN(150)
		bases := slices.Clone(s.at(random.IntN(290_000), n+40))
		spread := 25 + random.IntN(n-35) // from a tight cluster to the whole read
		first := 5 + random.IntN(n-spread-5)
		for range 1 + random.IntN(4) {
			switch at := first + random.IntN(spread); random.IntN(6) {
			case 0:
				bases = slices.Delete(bases, at, at+1+random.IntN(6))
			case 1:
				bases = slices.Insert(bases, at, s.dna(1+random.IntN(6))...)
			default:
				bases = changedAt(bases, at)
			}
		}
		if r := &m.Map(lone("r", bases[:n]))[0]; r.MapQ != 60 {
			t.Errorf("%v has MAPQ %d and tags %v", r.Cigar, r.MapQ, r.Tags)
		}
	}
}

// covered returns which of a read's bases the records align.
func covered(records []seqio.Record) []bool {
	aligned := make([]bool, len(records[0].Read.Bases))
	for _, r := range records {
		at := 0
		for _, op := range r.Cigar {
			if op.Kind() == cigar.Deletion {
				continue
			}
			for range op.Len() {
				i := at
				if r.Flags&seqio.Reverse != 0 {
					i = len(aligned) - 1 - at
				}
				aligned[i], at = aligned[i] || op.Kind() == cigar.Match, at+1
			}
		}
	}
	return aligned
}

func TestPartThatScoresEnoughIsNeverDropped(t *testing.T) {
	s := newScene()
	m := s.mapper(t)
	for tail := 30; tail <= 60; tail += 3 {
		for gap := 20; gap <= 130; gap++ {
			at := 1000 * (gap + tail)
			for kind, bases := range map[string][]byte{
				"deletion":    slices.Concat(s.at(at, 100), s.at(at+100+gap, tail)),
				"duplication": slices.Concat(s.at(at, 100), s.at(at+100-gap, tail)),
				"insertion":   slices.Concat(s.at(at, 100), s.dna(gap), s.at(at+100, tail)),
				"replacement": slices.Concat(s.at(at, 100), s.dna(gap), s.at(at+100+gap, tail)),
			} {
				middle := len(bases) - tail/2
				if gap%2 == 1 {
					bases, middle = simulate.ReverseComplement(bases), tail/2
				}
				if records := m.Map(lone("r", bases)); !covered(records)[middle] {
					t.Fatalf("%d bases behind a %s of %d are lost: %v", tail, kind, gap, records[0].Cigar)
				}
			}
		}
	}
}

func TestClipPenaltyOnlyLengthensAlignments(t *testing.T) {
	for _, penalty := range []int{5, 9, 30, 100, 200} {
		s := newScene()
		chimera := s.chimera(100_000, 90, 200_000, 60)
		s.options.Clip5, s.options.Clip3 = penalty, 5
		m := s.mapper(t)
		wantPlaces(t, m.Map(chimera), "100000 90M60S", "200000 90H60M")

		// Three substitutions in the first five bases cost 15, and a clip costs 5 and its penalty.
		want := "1000 100M"
		if penalty < 10 {
			want = "1005 5S95M"
		}
		wantPlaces(t, m.Map(lone("r", changedAt(s.at(1000, 100), 0, 2, 4))), want)

		for n := 30; n < 100; n++ {
			junk := s.at(5000-(150-n), 150-n)
			if n%2 == 0 { // an end that costs little, but too much for so short a match
				junk = junk[len(junk)-2:]
			}
			bases := slices.Concat(changedAt(junk, everyOffset(len(junk))...), s.at(5000, n), bytes.Repeat([]byte("N"), 40))
			if r := &m.Map(lone("r", bases))[0]; r.Flags&seqio.Unmapped != 0 {
				t.Errorf("with a penalty of %d, a match of %d bases is unmapped", penalty, n)
			}
		}
	}
}

func everyOffset(n int) (offsets []int) {
	for i := range n {
		offsets = append(offsets, i)
	}
	return offsets
}

func TestRandomReadsStayUnmapped(t *testing.T) {
	for _, size := range []int{2000, 50_000, 2_000_000} {
		dna := randomDNA(4)
		letters := dna(size)
		m := newMapper(t, indexed(t, []simulate.Contig{{Name: "c", Letters: letters}}), mapper.DefaultOptions())
		for _, n := range []int{10, 13, 16, 18, 20, 23, 26, 32, 50, 150} {
			var reads []seqio.Read
			for range 300 {
				overlapping := dna(n)
				reads = append(reads, slices.Concat(lone("single", dna(n)), facing("apart", dna(n), dna(n)), facing("overlapping", overlapping, overlapping))...)
			}
			mapped := 0
			for _, r := range m.Map(reads) {
				if score, ok := r.Tag("AS"); ok && int(score.Int) < n && r.Flags&seqio.Supplementary == 0 {
					mapped++
				}
			}
			if 100*mapped >= len(reads) {
				t.Errorf("%d of %d random reads of %d bases map inexactly to %d bases", mapped, len(reads), n, size)
			}
			if r := &m.Map(lone("r", letters[700:700+n]))[0]; r.Cigar.String() != fmt.Sprint(n, "M") {
				t.Errorf("an exact read of %d bases is %v on %d bases", n, r.Cigar, size)
			}
		}
	}
}

func TestChanceMatchesTeachNoLibrary(t *testing.T) {
	s := newScene()
	var reads []seqio.Read
	for i := range 2000 {
		reads = append(reads, facing("r", s.dna(16), s.at(100*i, 100))...)
	}
	if models, _ := s.mapper(t).LearnLibrary(reads); len(models) > 0 {
		t.Errorf("learned %+v", models)
	}
}

// The survey stops once it has enough, and the sizes drift: a batch too
// many, or one out of order, would show.
func TestHelpersDoNotChangeTheLibrary(t *testing.T) {
	s := newScene()
	var reads []seqio.Read
	for i := range mapper.LearningPairs {
		start, size := 37*i%200_000, 250+i%41+i/40
		reads = append(reads, facing("r", s.at(start, 60), s.at(start+size-60, 60))...)
	}
	want, wantMeasured := s.mapper(t).LearnLibrary(reads)
	got, measured := s.mapper(t).LearnLibrary(reads, s.mapper(t), s.mapper(t))
	if len(want) == 0 || !slices.Equal(got, want) || measured != wantMeasured {
		t.Errorf("with helpers %+v from %d pairs, and without %+v from %d", got, measured, want, wantMeasured)
	}
}
