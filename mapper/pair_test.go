package mapper

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/strmap/strmap/internal/mapq"
	"github.com/strmap/strmap/seqio"
)

func knownInserts(o *Options) { o.Inserts = NewInsertModel(400, 30) }

func TestPairs(t *testing.T) {
	random := seeded(20)
	text := dna(random, 20_000)
	copy(text[9300:], text[5300:5400])
	w := newWorld(t, text)

	records := w.run(t, mates(text[1000:1100], flipped(text[1300:1400])), knownInserts)
	expect(t, records, "99 c0:1000 100M", "147 c0:1300 100M")
	if records[0].TemplateLen != 400 {
		t.Errorf("TLEN is %d", records[0].TemplateLen)
	}
	expect(t, w.run(t, mates(text[1000:1100], flipped(text[3300:3400])), knownInserts), "97 c0:1000 100M", "145 c0:3300 100M")
	expect(t, w.run(t, mates(text[1000:1100], text[1300:1400]), knownInserts), "65 c0:1000 100M", "129 c0:1300 100M")
	expect(t, w.run(t, mates(nil, text[1300:1400]), knownInserts), "69 c0:1300 *", "137 c0:1300 100M")
	expect(t, w.run(t, mates(nil, []byte("N")), knownInserts), "77 c-1:-1 *", "141 c-1:-1 *")

	for _, start := range []int{5000, 9000} {
		records = w.run(t, mates(text[start:start+100], flipped(text[5300:5400])), knownInserts)
		if r := &records[1]; r.Pos != start+300 || r.MapQ != mapq.Max {
			t.Errorf("the mate of a read at %d is at %s with MAPQ %d", start, where(r), r.MapQ)
		}
	}
}

func TestRescue(t *testing.T) {
	random := seeded(21)
	text := dna(random, 3000)
	// More exact copies of the mate than are ever located, and the true one differs.
	for range 400 {
		text = slices.Concat(text, substituted(text[1300:1400], 30, 70), dna(random, 100))
	}
	w := newWorld(t, text)
	reads := mates(text[1000:1100], flipped(substituted(text[1300:1400], 30, 70)))
	expect(t, w.run(t, reads, knownInserts), "99 c0:1000 100M", "147 c0:1300 100M")
	for _, option := range []func(*Options){func(o *Options) { o.NoRescue = true }, func(o *Options) { o.NoPairing = true }} {
		if r := w.run(t, reads, knownInserts, option)[1]; r.Pos < 3000 || r.Flags&seqio.ProperPair != 0 || r.MapQ > 3 {
			t.Errorf("on its own the mate is at %s with MAPQ %d", where(&r), r.MapQ)
		}
	}
}

func TestEquallyGoodPairs(t *testing.T) {
	random := seeded(22)
	segment := dna(random, 600)
	w := newWorld(t, slices.Concat(dna(random, 1000), segment, dna(random, 3000), segment))
	for _, r := range w.run(t, mates(segment[50:150], flipped(segment[350:450])), knownInserts) {
		if r.MapQ > 3 || r.Flags&seqio.ProperPair == 0 {
			t.Errorf("%s has MAPQ %d", where(&r), r.MapQ)
		}
	}
}

func TestLearnInserts(t *testing.T) {
	random := seeded(23)
	text, adapter := dna(random, 100_000), dna(random, 100)
	w := newWorld(t, text)
	for _, test := range []struct {
		name        string
		orientation Orientation
		mean, sd    float64
	}{
		{"ordinary", FR, 400, 50},
		{"no variance", FR, 300, 0},
		{"read through", FR, 70, 8},
		{"mate pairs", RF, 3000, 300},
		{"same strand", FF, 500, 40},
	} {
		var reads []seqio.Read
		for range 400 {
			start := random.IntN(90_000)
			fragment := text[start : start+int(test.mean+test.sd*random.NormFloat64())]
			first, second := slices.Concat(fragment, adapter)[:100], slices.Concat(flipped(fragment), adapter)[:100]
			if test.orientation != FR {
				second = flipped(second)
			}
			if test.orientation == RF {
				first = flipped(first)
			}
			reads = append(reads, mates(first, second)...)
		}
		model := w.mapper(t).LearnInserts(reads)
		if model.Orientation != test.orientation || math.Abs(model.Mean-test.mean) > 1+test.sd/5 || math.Abs(model.StdDev-test.sd) > test.sd/5 {
			t.Errorf("%s: learned %+v", test.name, model)
		}
		for _, r := range w.run(t, reads, func(o *Options) { o.Inserts = model }) {
			if r.Flags&seqio.ProperPair == 0 {
				t.Fatalf("%s: %s with TLEN %d is not proper under %+v", test.name, where(&r), r.TemplateLen, model)
			}
		}
		if model = w.mapper(t).LearnInserts(reads[:2*minInserts-2]); model != unknownInserts {
			t.Errorf("%s: learned %+v from too few pairs", test.name, model)
		}
	}
}

func TestRecordsDependOnTheirReadAlone(t *testing.T) {
	random := seeded(24)
	w := newWorld(t, treacherous(random)...)
	reads := awkwardReads(random, slices.Concat(w.letters...), 300)
	header, err := seqio.NewHeader([]seqio.Contig{{Name: "c0", Len: len(w.letters[0])}, {Name: "c1", Len: len(w.letters[1])}})
	if err != nil {
		t.Fatal(err)
	}
	m, encoder := w.mapper(t), seqio.Encoder{Header: header}
	inBatchesOf := func(n int) (sam []byte) {
		for batch := range slices.Chunk(reads, n) {
			for _, r := range m.Map(batch) {
				sam = encoder.AppendSAM(sam, &r)
			}
		}
		return sam
	}
	if whole := inBatchesOf(len(reads)); !bytes.Equal(whole, inBatchesOf(3)) || !bytes.Equal(whole, inBatchesOf(42)) {
		t.Error("the records depend on the batches")
	}
}

func TestOverlappingMatesMayBeOneChanceMatch(t *testing.T) {
	random := seeded(25)
	text := dna(random, 20_000)
	w := newWorld(t, text)
	foreign := slices.Concat(bytes.Repeat([]byte("N"), 60), text[5000:5022], bytes.Repeat([]byte("N"), 60))
	records := w.run(t, mates(foreign, flipped(foreign)))
	expect(t, records, "99 c0:5000 60S22M60S", "147 c0:5000 60S22M60S")
	if records[0].MapQ != 0 || records[1].MapQ != 0 {
		t.Errorf("one match of 22 bases gives MAPQ %d and %d", records[0].MapQ, records[1].MapQ)
	}
	expect(t, w.run(t, mates(foreign, flipped(foreign)), func(o *Options) { o.MinScore = 30 }), "77 c-1:-1 *", "141 c-1:-1 *")
}
