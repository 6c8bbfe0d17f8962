package mapper_test

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

// These cases are too rare among simulated reads for TestAccuracy to notice their penalty.

// scene is a contig of random bases, into which a test copies what it needs. It is long enough
// that a match of a few bases does not find an alignment.
type scene struct {
	letters []byte
	options mapper.Options
	dna     func(n int) []byte
}

func newScene() *scene {
	s := &scene{dna: randomDNA(1), options: mapper.DefaultOptions()}
	s.letters, s.options.Inserts = s.dna(300_000), mapper.NewInsertModel(400, 50)
	return s
}

func (s *scene) at(start, n int) []byte { return s.letters[start : start+n] }

// repeat copies bases to the given number of loci, 2,000 apart.
func (s *scene) repeat(bases []byte, first, copies int) {
	for i := range copies {
		copy(s.letters[first+2000*i:], bases)
	}
}

func (s *scene) mapper(t *testing.T) *mapper.Mapper {
	t.Helper()
	return newMapper(t, indexed(t, []simulate.Contig{{Name: "c", Letters: s.letters}}), s.options)
}

// wantPlaces compares each record's position and CIGAR.
func wantPlaces(t *testing.T, records []seqio.Record, want ...string) {
	t.Helper()
	var got []string
	for _, r := range records {
		got = append(got, fmt.Sprint(r.Pos, " ", r.Cigar))
	}
	if !slices.Equal(got, want) {
		t.Fatalf("got %q, want %q", got, want)
	}
}

func TestInsertSizeChoosesBetweenTandemCopies(t *testing.T) {
	s := newScene()
	copy(s.letters[1480:], s.at(1300, 100)) // inserts of 400 and 580 are both proper
	records := s.mapper(t).Map(facing("r", s.at(1000, 100), s.at(1300, 100)))
	wantPlaces(t, records, "1000 100M", "1300 100M")
	if q := records[1].MapQ; q < 10 || q > 40 {
		t.Errorf("MAPQ is %d; an insert 3.6 deviations long is unlikely, but not impossible", q)
	}
}

func TestSeedlessMateIsSoughtNearEveryCopyOfARead(t *testing.T) {
	const copies = 8
	s := newScene()
	s.repeat(s.dna(100), 1000, copies)
	m := s.mapper(t)
	for start := 1000; start < 1000+2000*copies; start += 2000 {
		// No 8 bases in a row match.
		mate := changedAt(s.at(start+300, 100), 7, 15, 23, 31, 39, 46, 53, 60, 68, 76, 84, 92)
		wantPlaces(t, m.Map(facing("r", s.at(start, 100), mate)), fmt.Sprint(start, " 100M"), fmt.Sprint(start+300, " 100M"))
	}
}

func TestGapIsPreferredToTheSubstitutionsThatItExplains(t *testing.T) {
	s := newScene()
	copy(s.letters[1091:], "TAAACCGGGGG")
	// Without the gap, the read has just two substitutions, and no clip.
	wantPlaces(t, s.mapper(t).Map(lone("r", slices.Concat(s.at(1000, 92), s.at(1093, 8)))), "1000 92M1D8M")
}

func TestGapMustDoBetterThanAClip(t *testing.T) {
	s := newScene()
	copy(s.letters[1094:], "TAAACGCGCGT")
	m := s.mapper(t)
	wantPlaces(t, m.Map(lone("r", slices.Concat(s.at(1000, 95), s.at(1098, 4)))), "1000 95M4S")
	wantPlaces(t, m.Map(lone("r", slices.Concat(s.at(1000, 95), s.at(1098, 5)))), "1000 95M3D5M")
}

func TestTwoGapsThatCancelAreFound(t *testing.T) {
	s := newScene()
	copy(s.letters[1069:], "TACGCGA")
	read := slices.Concat(s.at(1000, 70), s.at(1071, 4), []byte("T"), s.at(1075, 75))
	wantPlaces(t, s.mapper(t).Map(lone("r", read)), "1000 70M1D4M1I75M")
}

func TestShortReadWithAGapIsFoundThoughBothHalvesAreRepeats(t *testing.T) {
	s := newScene()
	copy(s.letters[1016:], "ACGT")
	read := slices.Concat(s.at(1000, 18), s.at(1019, 18))
	for at := 10_000; at < 290_000; at += 100 {
		copy(s.letters[at:], s.at(990, 28))
		copy(s.letters[at+50:], s.at(1019, 28))
	}
	wantPlaces(t, s.mapper(t).Map(lone("r", read)), "1000 18M1D18M")
}

// chimera joins the bases at two loci, which it first makes differ where they would run on into each other.
func (s *scene) chimera(first, firstLen, second, secondLen int) []seqio.Read {
	copy(s.letters[first+firstLen:], bytes.Repeat([]byte("A"), 4))
	copy(s.letters[second-4:], "GGGGCCCC")
	copy(s.letters[first+firstLen-4:], "TTTT")
	return lone("r", slices.Concat(s.at(first, firstLen), s.at(second, secondLen)))
}

func TestSplitPartIsNoSurerThanItsPrimary(t *testing.T) {
	s := newScene()
	read := s.chimera(1000, 90, 100_000, 60)
	s.repeat(s.at(990, 110), 5000, 1)
	for _, keep := range []bool{false, true} {
		s.options.KeepSplitMapQ = keep
		records := s.mapper(t).Map(read)
		if len(records) != 2 {
			t.Fatalf("got %d records, want 2", len(records))
		}
		if primary, part := records[0].MapQ, records[1].MapQ; primary > 3 || (part > primary) != keep {
			t.Errorf("KeepSplitMapQ %v: MAPQ is %d for the repeated primary and %d for the unique part", keep, primary, part)
		}
	}
}

func TestSplitPartInARepeatIsReported(t *testing.T) {
	s := newScene()
	read := s.chimera(1000, 100, 100_000, 50)
	s.repeat(s.at(99_990, 70), 5000, 20)
	records := s.mapper(t).Map(read)
	if len(records) != 2 || records[1].Cigar.String() != "100H50M" || records[1].MapQ > 3 {
		t.Errorf("got %+v, want a second part of 50 bases with a low MAPQ", records)
	}
}

func TestXAListsAlignmentsWithFourFifthsOfTheScore(t *testing.T) {
	s := newScene()
	s.repeat(changedAt(s.at(1000, 100), 40, 50, 60), 5000, 1)
	s.repeat(changedAt(s.at(1000, 100), 40, 45, 50, 55, 60), 9000, 1)
	s.options.Wide = true
	records := s.mapper(t).Map(lone("r", s.at(1000, 100)))
	if xa, _ := records[0].Tag("XA"); string(xa.Text) != "c,+5001,100M,3;" {
		t.Errorf("XA is %q, want only the copy that scores 85", xa.Text)
	}
}

func TestChimericPairsDoNotStretchTheInsertModel(t *testing.T) {
	s := newScene()
	var reads []seqio.Read
	for i := range 400 {
		start, size := 500*i, 380+i%41
		if i%20 == 0 {
			size = 10_000
		}
		reads = append(reads, facing("r", s.at(start, 100), s.at(start+size-100, 100))...)
	}
	if model := s.mapper(t).LearnInserts(reads); math.Abs(model.Mean-400) > 2 || model.Max > 600 {
		t.Errorf("learned %+v from inserts of 380 to 420", model)
	}
}
