package mapper

import (
	"bytes"
	"runtime"
	"slices"
	"testing"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/seqio"
)

func TestLongReadsStartAt500Bases(t *testing.T) {
	text := dna(seeded(70), 2000)
	records := newWorld(t, text).run(t, single(text[:499], text[:500], text[:100]))
	expect(t, records, "0 c0:0 499M", "0 c0:0 500M", "0 c0:0 100M")
	if short, long := intTag(&records[0], "AS"), intTag(&records[1], "AS"); short != 499 || long != 1000 {
		t.Errorf("the scores are %d and %d", short, long)
	}
}

func TestLongReadsOnAltContigs(t *testing.T) {
	random := seeded(71)
	text, novel := dna(random, 6000), dna(random, 1000)
	variant := substituted(text[1000:3000], 200, 600, 1000, 1400, 1800)
	w := newWorld(t, text, variant, novel)
	alt := func(o *Options) { o.Alt = []bool{false, true, true} }
	expect(t, w.run(t, single(text[1000:3000]), alt), "0 c0:1000 2000M")

	records := w.run(t, single(variant), alt, func(o *Options) { o.All = true })
	expect(t, records, "0 c0:1000 2000M", "2048 c1:0 2000M")
	if records[0].MapQ < 30 || records[1].MapQ < 20 || intTag(&records[1], "XS") != intTag(&records[0], "AS") {
		t.Errorf("MAPQ is %d and %d, and the second has %v", records[0].MapQ, records[1].MapQ, records[1].Tags)
	}

	records = w.run(t, single(slices.Concat(novel, text[4000:])), alt, func(o *Options) { o.FivePrimePrimary = true })
	if len(records) != 2 || records[0].Contig != 0 {
		t.Errorf("with -5 there are %d records, and the primary is %s", len(records), where(&records[0]))
	}
}

func TestLongReadsWithTooManyPartsSaySo(t *testing.T) {
	text := dna(seeded(72), 600)
	w := newWorld(t, text)
	for copies, want := range map[int]int{20: 20, 230: 200} {
		records := w.run(t, single(bytes.Repeat(text, copies)))
		if _, truncated := records[0].Tag("ZT"); len(records) != want || truncated != (want < copies) {
			t.Errorf("%d copies give %d records, with ZT %v", copies, len(records), truncated)
		}
	}
	records := newWorld(t, text[:100]).run(t, single(bytes.Repeat(text[:100], 1100)), circular(true))
	if _, truncated := records[0].Tag("ZT"); len(records) != 1000 || !truncated {
		t.Errorf("1,100 turns give %d records, with ZT %v", len(records), truncated)
	}
}

func TestLongReadsRoundACircleNeedLittleMemory(t *testing.T) {
	random := seeded(73)
	circle := dna(random, 600)
	m := newWorld(t, circle).mapper(t, circular(true))
	reads := single(bytes.Repeat(damaged(random, circle, 20), 900))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	report := m.long.Map(&reads[0])
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; len(report.Parts) != 1 || used > 40<<20 {
		t.Errorf("%d parts took %d bytes", len(report.Parts), used)
	}
}

func TestLongReadsTakeNoRunOfNForPolyA(t *testing.T) {
	random := seeded(74)
	text := slices.Concat(dna(random, 1000), bytes.Repeat([]byte("A"), 3000))
	other := dna(random, 2000)
	records := newWorld(t, text, other).run(t, single(slices.Concat(text[:1000], bytes.Repeat([]byte("N"), 3000), other)))
	if len(records) != 2 || intTag(&records[1], "AS") < 2000 {
		t.Errorf("%d records, the last %s", len(records), where(&records[len(records)-1]))
	}
}

// The bases at a breakpoint in a duplication fit either copy, but belong to one part.
func TestLongPartsDoNotShareADuplication(t *testing.T) {
	random := seeded(75)
	element := dna(random, 600)
	a, b := slices.Concat(dna(random, 4000), element), slices.Concat(changedEvery(element, 12), dna(random, 3000))
	records := newWorld(t, a, b).run(t, single(slices.Concat(a, b[600:])))
	if len(records) != 2 || records[0].Cigar.ReferenceLen()+records[1].Cigar.ReferenceLen() > 7600+50 {
		t.Errorf("%d records, the last %s", len(records), where(&records[len(records)-1]))
	}
}

// changedEvery substitutes one base in so many.
func changedEvery(letters []byte, n int) []byte {
	var offsets []int
	for i := n / 2; i < len(letters); i += n {
		offsets = append(offsets, i)
	}
	return substituted(letters, offsets...)
}

// longGaps returns the lengths of a record's gaps of 30 bases or more.
func longGaps(r *seqio.Record) (lengths []int) {
	for _, op := range r.Cigar {
		if kind := op.Kind(); (kind == cigar.Insertion || kind == cigar.Deletion) && op.Len() >= 30 {
			lengths = append(lengths, op.Len())
		}
	}
	return lengths
}

func TestLongGapsInNoisyReads(t *testing.T) {
	random := seeded(76)
	text := dna(random, 24_000)
	w := newWorld(t, text)
	for _, read := range [][]byte{slices.Concat(text[:7000], text[17_000:]), slices.Concat(text[:7000], dna(random, 10_000), text[7000:14_000])} {
		records := w.run(t, single(damaged(random, read, len(read)/10)))
		if gaps := longGaps(&records[0]); len(records) != 1 || len(gaps) != 1 || gaps[0] < 9900 {
			t.Errorf("%d records, the first with the gaps %v", len(records), gaps)
		}
	}
}

// Anchors in a tandem repeat may lie in any of its units, and would spread one gap over several.
func TestLongGapsInTandemRepeatsStayWhole(t *testing.T) {
	random, whole := seeded(77), 0
	var text []byte
	var reads [][]byte
	for range 40 {
		unit := dna(random, 40)
		locus := slices.Concat(dna(random, 1000), damaged(random, bytes.Repeat(unit, 12), 4), dna(random, 1000))
		text, reads = append(text, locus...), append(reads, damaged(random, slices.Concat(locus[:1100], locus[1340:]), 80))
	}
	records := newWorld(t, text).run(t, single(reads...))
	for i := range records {
		if len(longGaps(&records[i])) == 1 {
			whole++
		}
	}
	if whole < len(reads) {
		t.Errorf("%d of %d reads have one gap", whole, len(reads))
	}
}

// Noise leaves a read of a young satellite few seeds, and those are common or lie in a wrong copy.
func TestLongNoisyReadsInASatellite(t *testing.T) {
	random := seeded(78)
	unit := dna(random, 340)
	var text []byte
	for range 1500 {
		text = append(text, substituted(unit, random.Perm(len(unit))[:2]...)...)
	}
	const step, length = 4500, 5000
	wrong := 0
	for i, m := 0, newWorld(t, text).mapper(t); i < 30; i++ {
		read := bytes.ReplaceAll(damaged(random, text[i*step:][:length], 850), []byte("N"), nil)
		if r := m.Map(single(read))[0]; r.Pos < i*step || r.Pos > i*step+100 || r.Cigar.ReferenceLen() < length-100 {
			wrong++
		}
	}
	if wrong > 1 { // as measured, at 15% errors
		t.Errorf("%d of 30 reads are misplaced or clipped", wrong)
	}
}

// Between two anchors the path leaves the band, and comes back. Extensions from both sides find it, and meet.
func TestLongAlignmentsThatMeetAreJoined(t *testing.T) {
	random := seeded(79)
	text := dna(random, 9000)
	unseeded := changedEvery(slices.Concat(text[2000:3000], text[3100:6000], dna(random, 100), text[6000:7000]), 12)
	records := newWorld(t, text).run(t, single(slices.Concat(text[:2000], unseeded, text[7000:])))
	if gaps := longGaps(&records[0]); len(records) != 1 || len(gaps) != 2 {
		t.Errorf("%d records, the first with the gaps %v", len(records), gaps)
	}
}

func TestLongPartsHeedTheOptions(t *testing.T) {
	random := seeded(80)
	a, b := dna(random, 3000), dna(random, 1000)
	w, reads := newWorld(t, a, a, b), single(slices.Concat(b, a))
	for name, c := range map[string]struct {
		option        func(*Options)
		records, sure int
		first         int // the primary record's length
	}{
		"none":    {func(*Options) {}, 2, 0, 3000},
		"-q":      {func(o *Options) { o.KeepSplitMapQ = true }, 2, 1, 3000},
		"-5":      {func(o *Options) { o.FivePrimePrimary = true }, 2, 1, 1000},
		"-T 2500": {func(o *Options) { o.MinScore = 2500 }, 1, 0, 3000},
	} {
		records, sure := w.run(t, reads, c.option), 0
		for i := range records {
			if records[i].MapQ > 0 {
				sure++
			}
		}
		if len(records) != c.records || sure != c.sure || records[0].Cigar.ReferenceLen() != c.first {
			t.Errorf("%s: %d records, %d with a MAPQ, the first %s", name, len(records), sure, where(&records[0]))
		}
	}
}

func TestLongReadsWithNoRareSeedAreMapped(t *testing.T) {
	unit := []byte("TTAGGG")
	r := newWorld(t, bytes.Repeat(unit, 30_000)).run(t, single(bytes.Repeat(unit, 100)))[0]
	if r.Cigar.String() != "600M" || r.MapQ != 0 {
		t.Errorf("a read of a perfect repeat gives %s, with MAPQ %d", where(&r), r.MapQ)
	}
}

// What lies before a circle in the index is not what lies before its origin.
func TestLongAnchorsKeepToTheirContig(t *testing.T) {
	random := seeded(81)
	a, b := dna(random, 3000), dna(random, 3000)
	a[2999], b[2999] = 'A', 'C'
	expect(t, newWorld(t, a, b).run(t, single(slices.Concat(a[2400:], b[:2000])), circular(false, true)),
		"0 c1:0 600S2000M", "2048 c0:2400 600M2000H")
}
