package mapper

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/strmap/strmap/internal/mapq"
	"github.com/strmap/strmap/seqio"
)

func TestAlignments(t *testing.T) {
	random := seeded(4)
	a, b := dna(random, 6000), dna(random, 3000)
	copy(a[2000:], "GCAAAAAAAAGC")
	copy(a[3049:], "AC")
	copy(a[3109:], "TG")
	copy(a[4050:], "NNR")
	w := newWorld(t, a, b)
	shorterRun := slices.Concat(a[1950:2005], a[2006:2051])
	adapter := flipped(slices.Clone(a[570:600]))
	for i := range adapter {
		adapter[i] = substituted(a[570+i:571+i], 0)[0]
	}
	for _, test := range []struct {
		name string
		read []byte
		want []string
	}{
		{"exact", a[100:200], []string{"0 c0:100 100M"}},
		{"reverse", flipped(b[100:200]), []string{"16 c1:100 100M"}},
		{"substituted at both ends", substituted(a[100:200], 0, 50, 99), []string{"0 c0:100 100M"}},
		{"25 bases", substituted(a[100:125], 12), []string{"0 c0:100 25M"}},
		{"gap in a run", shorterRun, []string{"0 c0:1950 52M1D48M"}},
		{"gap in a run, reversed", flipped(shorterRun), []string{"16 c0:1950 52M1D48M"}},
		{"long deletion", slices.Concat(a[2950:3050], a[3110:3210]), []string{"0 c0:2950 100M60D100M"}},
		{"adapter", slices.Concat(a[500:570], adapter), []string{"0 c0:500 70M30S"}},
		{"over the start", slices.Concat(dna(random, 20), a[:80]), []string{"0 c0:0 20S80M"}},
		{"over the end", slices.Concat(b[2920:], dna(random, 20)), []string{"0 c1:2920 80M20S"}},
		{"across two contigs", slices.Concat(a[5940:], b[:40]), []string{"0 c0:5940 60M40S", "2048 c1:0 60H40M"}},
		{"over unknown bases", slices.Concat(a[4000:4050], []byte("ACG"), a[4053:4100]), []string{"0 c0:4000 100M"}},
		{"with unknown bases", slices.Concat(a[100:140], []byte("NN"), a[142:200]), []string{"0 c0:100 100M"}},
		{"both ends on one diagonal", slices.Concat(a[700:760], substituted(a[760:790], 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19), a[790:791]), []string{"0 c0:700 60M31S"}},
		{"empty", nil, []string{"4 c-1:-1 *"}},
		{"one base", []byte("A"), []string{"4 c-1:-1 *"}},
		{"all unknown", bytes.Repeat([]byte("N"), 100), []string{"4 c-1:-1 *"}},
		{"foreign", dna(random, 100), []string{"4 c-1:-1 *"}},
		{"too long", bytes.Repeat(b, 3334), []string{"4 c-1:-1 *"}},
	} {
		t.Run(test.name, func(t *testing.T) { expect(t, w.run(t, single(test.read)), test.want...) })
	}
}

func TestLongAndDivergentReads(t *testing.T) {
	random := seeded(5)
	text := dna(random, 60_000)
	w := newWorld(t, text)
	for _, n := range []int{150, 1000, 5000, 40_000} {
		for _, percent := range []int{1, 8} {
			r := &w.run(t, single(damaged(random, text[7000:7000+n], n*percent/100)))[0]
			if span := r.Cigar.ReferenceLen(); r.Pos < 7000 || r.Pos+span > 7005+n || span < n*9/10 {
				t.Errorf("%d bases with %d%% of edits are at %d, over %d bases", n, percent, r.Pos, span)
			}
		}
	}
}

func TestSplitReads(t *testing.T) {
	random := seeded(6)
	a, b := dna(random, 2000), dna(random, 2000)
	// No base beyond either part matches by chance.
	copy(a[150:], substituted(flipped(b[594:600]), 0, 1, 2, 3, 4, 5))
	copy(b[600:], flipped(substituted(a[144:150], 0, 1, 2, 3, 4, 5)))
	w, read := newWorld(t, a, b), single(slices.Concat(a[100:150], flipped(b[500:600])))

	records := w.run(t, read)
	expect(t, records, "16 c1:500 100M50S", "2048 c0:100 50M100H")
	if got := textTag(&records[0], "SA") + textTag(&records[1], "SA"); got != "c0,101,+,50M100S,60,0;c1,501,-,100M50S,60,0;" {
		t.Errorf("the SA tags are %s", got)
	}
	expect(t, w.run(t, read, func(o *Options) { o.SplitAsSecondary, o.SoftClipSplits = true, true }), "16 c1:500 100M50S", "256 c0:100 50M100S")
	expect(t, w.run(t, read, func(o *Options) { o.FivePrimePrimary = true }), "0 c0:100 50M100S", "2064 c1:500 100M50H")
	expect(t, w.run(t, read, func(o *Options) { o.MinScore = 51 }), "16 c1:500 100M50S")
}

func TestTiesAreSpreadAndSaySo(t *testing.T) {
	random := seeded(7)
	repeat := dna(random, 100)
	w := newWorld(t, slices.Concat(dna(random, 500), repeat, dna(random, 500)), slices.Concat(dna(random, 300), repeat))
	var chosen [2]int
	for _, r := range w.run(t, single(slices.Repeat([][]byte{repeat}, 100)...)) {
		chosen[r.Contig]++
		other := []string{"c1,+301,100M,0;", "c0,+501,100M,0;"}[r.Contig]
		if r.MapQ != 0 || intTag(&r, "XS") != 100 || intTag(&r, "ZK") != 0 || textTag(&r, "XA") != other {
			t.Fatalf("a tie has MAPQ %d and tags %v", r.MapQ, r.Tags)
		}
	}
	if min(chosen[0], chosen[1]) < 30 {
		t.Errorf("the copies were chosen %v times", chosen)
	}
	if records := w.run(t, single(repeat), func(o *Options) { o.All, o.Wide = true, true }); len(records) != 2 || records[1].Flags != seqio.Secondary {
		t.Errorf("with All, the records are %+v", records)
	}
}

func TestBaseQualitiesDecide(t *testing.T) {
	random := seeded(8)
	bases := dna(random, 100)
	w := newWorld(t, slices.Concat(substituted(bases, 30), dna(random, 900)), slices.Concat(substituted(bases, 70), dna(random, 900)))
	for contig, poor := range []int{30, 70} {
		read := single(bases)
		read[0].Qualities[poor] = '!' + 5
		if r := w.run(t, read)[0]; r.Contig != contig || r.MapQ < 10 || r.MapQ > 30 {
			t.Errorf("with base %d in doubt, the read is at %s with MAPQ %d", poor, where(&r), r.MapQ)
		}
	}
}

func TestLowComplexityIsBounded(t *testing.T) {
	random := seeded(9)
	w := newWorld(t, slices.Concat(dna(random, 1000), bytes.Repeat([]byte("A"), 20_000), bytes.Repeat([]byte("CATTC"), 8000)))
	m := w.mapper(t)
	for _, unit := range []string{"A", "T", "CATTC"} {
		bases := []byte(strings.Repeat(unit, 150)[:150])
		reads := append(mates(bases, flipped(bases)), single(substituted(bases, 40, 90))...)
		records := m.Map(reads)
		w.check(t, m, reads, records)
		batch, _ := m.loader.Load(reads)
		m.mapBatch(batch)
		for i, r := range batch {
			if records[i].Flags&seqio.Unmapped != 0 || records[i].MapQ > 3 || r.Visited.Len() > 2000 || r.Aligned > 128 {
				t.Errorf("%s: %s with MAPQ %d after %d diagonals and %d alignments", unit, where(&records[i]), records[i].MapQ, r.Visited.Len(), r.Aligned)
			}
		}
	}
}

func TestAltContigs(t *testing.T) {
	random := seeded(10)
	primary := dna(random, 3000)
	w := newWorld(t, primary, substituted(primary[1000:2000], 520, 550, 580))
	alt := func(o *Options) { o.Alt = []bool{false, true} }

	shared := single(primary[1100:1200])
	if with, without := w.run(t, shared, alt), w.run(t, shared); len(with) != 1 || with[0].Contig != 0 || with[0].MapQ != mapq.Max || without[0].MapQ != 0 {
		t.Errorf("a read on both haplotypes gives %+v, and without ALT %+v", with, without)
	}
	records := w.run(t, single(w.letters[1][500:600]), alt)
	expect(t, records, "0 c0:1500 100M", "2048 c1:500 100M")
	if records[0].MapQ < 50 {
		t.Errorf("the better ALT alignment lowered MAPQ to %d", records[0].MapQ)
	}
}

func TestBadOptions(t *testing.T) {
	w := newWorld(t, dna(seeded(11), 100))
	for want, change := range map[string]func(*Options){
		"match score is 0":       func(o *Options) { o.Match = 0 },
		"extension penalty is 0": func(o *Options) { o.DeleteExtend = 0 },
		"has 2 entries":          func(o *Options) { o.Alt = make([]bool, 2) },
		"they must rise":         func(o *Options) { o.Inserts = InsertModel{Mean: 300, Min: 400, Max: 200} },
	} {
		o := DefaultOptions()
		change(&o)
		if _, err := New(w.Genome, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestLowMinScoreReportsNoChanceMatch(t *testing.T) {
	random := seeded(12)
	text := dna(random, 200_000)
	var bases [][]byte
	for start := 0; start < 50_000; start += 1000 {
		bases = append(bases, slices.Concat(text[start:start+90], dna(random, 12)))
	}
	if records := newWorld(t, text).run(t, single(bases...), func(o *Options) { o.MinScore = 0 }); len(records) != len(bases) {
		t.Errorf("%d reads have %d records", len(bases), len(records))
	}
}

func TestShortReadsInRepeats(t *testing.T) {
	random := seeded(13)
	unit := dna(random, 36)
	// Each half of the read has too many copies to locate, and only one locus has both.
	var text []byte
	for range 600 {
		text = slices.Concat(text, unit[:18], dna(random, 40), unit[18:], dna(random, 40))
	}
	w := newWorld(t, text, slices.Concat(dna(random, 50), unit, dna(random, 50)))
	withUnknown := substituted(unit, 30)
	withUnknown[17] = 'N'
	for _, bases := range [][]byte{substituted(unit, 17), substituted(unit, 9, 27), withUnknown} {
		expect(t, w.run(t, single(bases)), "0 c1:50 36M")
	}
}

func TestCloudFindsAMateWithNoExactSeed(t *testing.T) {
	random := seeded(14)
	text := dna(random, 1<<19)
	var everyTenth []int
	for i := 7; i < 150; i += 10 {
		everyTenth = append(everyTenth, i)
	}
	w, far := newWorld(t, text), substituted(text[300_000:300_150], everyTenth...)
	expect(t, w.run(t, mates(text[1000:1150], far)), "65 c0:1000 150M", "129 c0:300000 150M")
}

func TestGappedReadsInExactDuplicates(t *testing.T) {
	random := seeded(15)
	copied := dna(random, 12_000)
	w := newWorld(t, slices.Concat(copied, dna(random, 2000), copied))
	var bases [][]byte
	for start := 0; start < 3000; start += 300 {
		bases = append(bases,
			slices.Concat(copied[start:start+120], copied[start+180:start+310]),
			damaged(random, copied[start:start+1000], 30))
	}
	bases = append(bases, damaged(random, copied[1000:9000], 240))
	for _, r := range w.run(t, single(bases...)) {
		if r.MapQ > 3 {
			t.Errorf("a read of %d bases with two equal alignments has MAPQ %d", len(r.Read.Bases), r.MapQ)
		}
	}
}

func TestPartInARepeatHasTheSameMapQAfterAnyRead(t *testing.T) {
	random := seeded(43)
	text := dna(random, 100_000)
	copy(text[50_000:], substituted(text[40_000:40_060], 30))
	copy(text[70_000:], substituted(text[60_000:60_150], 75))
	split := slices.Concat(text[1000:1090], text[40_000:40_060])
	rough := substituted(text[60_000:60_150], 10, 30, 50, 100, 120, 140)
	w := newWorld(t, text)
	alone, after := w.run(t, single(split)), w.run(t, single(rough, split))
	if len(alone) != 2 || len(after) != 3 || alone[1].MapQ == 0 || alone[1].MapQ != after[2].MapQ {
		t.Errorf("got %+v alone, and %+v after another read", alone, after)
	}
}

func TestOneSeedDoesNotHideACopyWithOneSubstitution(t *testing.T) {
	const n = 15 // too short for a second seed
	random := seeded(42)
	text := dna(random, 200_000)
	var reads [][]byte
	for range 50 {
		bases := dna(random, n)
		reads, text = append(reads, bases), slices.Concat(text, bases, dna(random, 50), substituted(bases, n-6), dna(random, 50))
	}
	m := newWorld(t, text).mapper(t)
	batch, _ := m.loader.Load(single(reads...))
	m.mapBatch(batch)
	for _, r := range batch {
		if max(r.Seeds.Complete, r.Seeds.Proved) < 2 {
			t.Errorf("%s was settled by %d seed", r.Read.Bases, r.Seeds.Complete)
		}
	}
}
