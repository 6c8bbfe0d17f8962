package mapper

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strmap/strmap/seqio"
)

// fewestEdits returns the edit distance of a whole read to any stretch of text.
func fewestEdits(read, text []byte) int {
	column := make([]int, len(read)+1)
	for i := range column {
		column[i] = i
	}
	fewest := len(read)
	for _, letter := range text {
		diagonal := 0
		for i, base := range read {
			if base != letter || base == 'N' {
				diagonal++
			}
			diagonal, column[i+1] = column[i+1], min(diagonal, column[i]+1, column[i+1]+1)
		}
		fewest = min(fewest, column[len(read)])
	}
	return fewest
}

// editsElsewhere is the true value that ZK must not exceed.
func (w world) editsElsewhere(r *seqio.Record) int {
	fewest := len(r.Read.Bases)
	for i, contig := range w.letters {
		stretches := [][]byte{contig}
		if i == r.Contig && r.Flags&seqio.Unmapped == 0 {
			stretches = [][]byte{contig[:r.Pos], contig[r.Pos+r.Cigar.ReferenceLen():]}
		}
		for _, text := range stretches {
			fewest = min(fewest, fewestEdits(r.Read.Bases, text), fewestEdits(flipped(r.Read.Bases), text))
		}
	}
	return fewest
}

// treacherous returns contigs full of near copies, tandem repeats and Ns.
func treacherous(random *rand.Rand) [][]byte {
	text := dna(random, 300)
	for len(text) < 1800 {
		start := random.IntN(len(text) - 100)
		copied := damaged(random, text[start:min(start+60+random.IntN(300), len(text))], random.IntN(8))
		switch random.IntN(8) {
		case 0:
			text = append(text, bytes.Repeat(dna(random, 1+random.IntN(12)), 3+random.IntN(15))...)
		case 1:
			text = append(text, bytes.Repeat([]byte("N"), 1+random.IntN(30))...)
		case 2, 3:
			text = append(text, dna(random, 150)...)
		case 4, 5:
			text = append(text, flipped(copied)...)
		default:
			text = append(text, copied...)
		}
	}
	cut := 1 + random.IntN(len(text)-1)
	return [][]byte{text[:cut], text[cut:]}
}

// awkwardReads returns pairs and single reads with edits, adapters and chimeras.
func awkwardReads(random *rand.Rand, text []byte, pairs int) (reads []seqio.Read) {
	take := func(start int) []byte {
		bases := damaged(random, text[start:start+20+random.IntN(80)], random.IntN(1+random.IntN(9)))
		switch other := random.IntN(len(text) - 50); random.IntN(10) {
		case 0:
			return append(bases, dna(random, 25)...)
		case 1:
			return append(bases, text[other:other+50]...)
		}
		return bases
	}
	for range pairs {
		start := random.IntN(len(text) - 400)
		reads = append(reads, mates(take(start), flipped(take(start+random.IntN(300))))...)
		reads = append(reads, single(take(start))...)
	}
	return reads
}

func TestBoundIsTrue(t *testing.T) {
	random := seeded(1)
	total, proved, tight := 0, 0, 0
	for round := range 24 {
		w := newWorld(t, treacherous(random)...)
		records := w.run(t, awkwardReads(random, slices.Concat(w.letters...), 16), func(o *Options) {
			o.Wide, o.FivePrimePrimary = round%4 == 0, round%3 == 0
		})
		for i := range records {
			r := &records[i]
			if !isPrimary(r) {
				continue
			}
			bound, truth := intTag(r, "ZK"), w.editsElsewhere(r)
			if bound > truth {
				t.Fatalf("%s at %s has ZK %d, but another locus has %d edits", r.Read.Bases, where(r), bound, truth)
			}
			total++
			if r.Flags&seqio.Unmapped == 0 && bound > intTag(r, "NM") {
				proved++
			}
			if bound == truth && bound > 0 {
				tight++
			}
		}
	}
	// A bound of 0 is always true, so make sure that the test has something to catch.
	if proved < total/4 || tight < total/10 {
		t.Errorf("of %d bounds, only %d prove an alignment and %d are tight", total, proved, tight)
	}
}

func FuzzMap(f *testing.F) {
	random := seeded(2)
	text := dna(random, 400)
	f.Add(text, text[50:150], flipped(text[200:300]), uint16(300), uint8(0))
	f.Add(text, damaged(random, text[:90], 5), slices.Concat(text[10:60], text[300:350]), uint16(40), uint8(0xff))
	f.Add(bytes.Repeat([]byte("AC"), 100), []byte("ACACACACACACACNACACACACAC"), []byte{}, uint16(4), uint8(0x15))
	f.Fuzz(func(t *testing.T, text, first, second []byte, cut uint16, flags uint8) {
		if len(text) < 2 || len(text) > 3000 || len(first)+len(second) > 600 {
			t.Skip()
		}
		text, at := asLetters(text), 1+int(cut)%(len(text)-1)
		w := newWorld(t, text[:at], text[at:])
		reads := append(mates(asLetters(first), asLetters(second)), single(asLetters(first))...)
		records := w.run(t, reads, func(o *Options) {
			o.All, o.Wide, o.FivePrimePrimary, o.NoRescue, o.NoPairing = flags&1 != 0, flags&2 != 0, flags&4 != 0, flags&8 != 0, flags&16 != 0
			o.Alt = []bool{false, flags&32 != 0}
			if flags&64 != 0 {
				o.Match, o.Mismatch, o.InsertOpen, o.DeleteExtend, o.Clip5 = 2, 1, 0, 3, 40
			}
			if flags&128 != 0 {
				o.MinScore = 0
			}
		})
		for i := range records {
			if r := &records[i]; isPrimary(r) && intTag(r, "ZK") > w.editsElsewhere(r) {
				t.Fatalf("%s has ZK %d, but another locus has %d edits", where(r), intTag(r, "ZK"), w.editsElsewhere(r))
			}
		}
	})
}

// asLetters keeps the letters of DNA, and turns any other byte into one.
func asLetters(data []byte) []byte {
	letters := slices.Clone(data)
	for i, b := range letters {
		if bytes.IndexByte([]byte("ACGTN"), b) < 0 {
			letters[i] = "ACGT"[b%4]
		}
	}
	return letters
}
