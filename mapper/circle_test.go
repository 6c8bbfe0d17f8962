package mapper

import (
	"bytes"
	"slices"
	"testing"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/seqio"
)

func circular(contigs ...bool) func(*Options) { return func(o *Options) { o.Circular = contigs } }

// around returns n bases of a circle, from a position that may be negative.
func around(circle []byte, from, n int) []byte {
	return bytes.Repeat(circle, n/len(circle)+2)[(from+len(circle))%len(circle):][:n]
}

func TestAReadAcrossTheOriginHasARecordForEachSide(t *testing.T) {
	random := seeded(51)
	first, line, last := dna(random, 3000), dna(random, 3000), dna(random, 2000)
	m := newWorld(t, first, line, last).mapper(t, circular(true, false, true))
	expect(t, m.Map(single(around(first, -99, 100))), "0 c0:2901 99M1S", "2048 c0:0 99H1M")
	expect(t, m.Map(single(flipped(around(first, -1, 100)))), "16 c0:0 1S99M", "2064 c0:2999 1M99H")
	expect(t, m.Map(single(around(last, -20, 36))), "0 c2:1980 20M16S", "2048 c2:0 20H16M")
	expect(t, m.Map(single(slices.Concat(line[2930:], flipped(line[:20])))), "0 c1:2930 70M20S")

	records := m.Map(single(substituted(around(last, -60, 100), 59, 60, 80)))
	expect(t, records, "0 c2:1940 60M40S", "2048 c2:0 60H40M")
	for i, want := range []struct {
		score int
		sa    string
	}{{55, "c2,1,+,60S40M,60,2;"}, {30, "c2,1941,+,60M40S,60,1;"}} {
		if r := &records[i]; intTag(r, "AS") != want.score || textTag(r, "SA") != want.sa {
			t.Errorf("%s has tags %v, want %v", where(r), r.Tags, want)
		}
	}

	fivePrime := newWorld(t, first).mapper(t, circular(true), func(o *Options) { o.FivePrimePrimary = true })
	expect(t, fivePrime.Map(single(flipped(around(first, -70, 100)))), "16 c0:0 70S30M", "2064 c0:2930 70M30H")
}

// A nuclear copy of the mitochondrion has the origin in one piece.
func TestAReadAcrossTheOriginCompetesAsAWhole(t *testing.T) {
	random := seeded(52)
	circle := dna(random, 4000)
	nuclear := slices.Concat(dna(random, 500), substituted(around(circle, -700, 1400), 100, 400, 660, 690, 730, 1000, 1300), dna(random, 500))
	m := newWorld(t, nuclear, circle).mapper(t, circular(false, true))
	expect(t, m.Map(single(around(circle, -80, 150))), "0 c1:3920 80M70S", "2048 c1:0 80H70M")
	expect(t, m.Map(single(around(circle, -650, 1250))), "0 c1:3350 650M600S", "2048 c1:0 650H600M")
	records := m.Map(single(nuclear[1120:1270]))
	if expect(t, records, "0 c0:1120 150M"); textTag(&records[0], "XA") != "c1,+3921,80M70S,2;" {
		t.Errorf("the copy has tags %v", records[0].Tags)
	}
}

func TestALongReadKeepsItsDeletionsOnBothSidesOfTheOrigin(t *testing.T) {
	circle := dna(seeded(55), 30_000)
	m := newWorld(t, circle).mapper(t, circular(true))
	records := m.Map(single(slices.Concat(circle[22_000:25_000], circle[26_000:], circle[:3500], circle[4500:7000])))
	if len(records) != 2 || records[0].Cigar.ReferenceLen() != 8000 || records[1].Cigar.ReferenceLen() != 7000 {
		t.Errorf("%d records, the first %s", len(records), where(&records[0]))
	}
}

func TestPairsAcrossTheOriginAreProper(t *testing.T) {
	random := seeded(53)
	circle := dna(random, 700)
	w := newWorld(t, dna(random, 1000), circle)
	var reads []seqio.Read
	for from := range len(circle) {
		fragment := around(circle, from, 400)
		if from%2 == 0 {
			fragment = flipped(fragment)
		}
		mate := flipped(fragment[300:])
		if from%5 == 0 { // only a search beside the other finds it
			mate = substituted(mate, 8, 20, 32, 44, 56, 68, 80, 92)
		}
		reads = append(reads, mates(fragment[:100], mate)...)
	}
	m := w.mapper(t, circular(false, true))
	model := m.LearnInserts(reads)
	if err := m.SetInserts(model); err != nil || model.Orientation != FR || model.Mean != 400 {
		t.Fatalf("learned %+v, %v", model, err)
	}
	records := m.Map(reads)
	for i := range records {
		r, size := &records[i], 400
		if r.Flags&seqio.Reverse != 0 {
			size = -size
		}
		if r.Flags&seqio.ProperPair == 0 || r.TemplateLen != size {
			t.Fatalf("%s has TLEN %d", where(r), r.TemplateLen)
		}
	}
}

func TestNoBaseIsLostAtTheOrigin(t *testing.T) {
	random := seeded(54)
	circle := dna(random, 1500)
	m := newWorld(t, circle, dna(random, 3000)).mapper(t, circular(true, false))
	for _, n := range []int{50, 150, 900, 5000} {
		for i := range 60 {
			before := []int{1 + i/3, n - 1 - i/3, n / 2}[i%3] % len(circle)
			bases := around(circle, -before, n)
			if n > 50 { // edits near the origin, but none near the read's ends
				bases = slices.Concat(bases[:n/2-20], damaged(random, bases[n/2-20:n/2+20], 3), bases[n/2+20:])
			}
			if i%2 == 0 {
				bases = flipped(bases)
			}
			records, covered := m.Map(single(bases)), 0
			for k := range records {
				r := &records[k]
				if r.MapQ < 30 || r.Contig != 0 || r.Pos < 0 || r.Pos+r.Cigar.ReferenceLen() > len(circle) {
					t.Fatalf("%d bases, %d before the origin: %s has MAPQ %d", n, before, where(r), r.MapQ)
				}
				whole := bases
				if r.Flags&seqio.Reverse != 0 {
					whole = flipped(bases)
				}
				if md, nm := cigar.AppendMD(nil, r.Cigar, whole, circle[r.Pos:]); string(md) != textTag(r, "MD") || nm != intTag(r, "NM") {
					t.Fatalf("%s has tags %v, want MD %s", where(r), r.Tags, md)
				}
				covered += r.Cigar.ReferenceLen()
			}
			if slack := i % 3 / 2; covered > n || covered < n-slack { // a deletion at the origin is in no record
				t.Fatalf("%d bases, %d before the origin: %d records cover %d", n, before, len(records), covered)
			}
		}
	}
}

// Circles may be shorter than a read, and reads may be anything.
func TestRecordsStayWithinAnyCircle(t *testing.T) {
	random := seeded(56)
	contigs := [][]byte{dna(random, 60), dna(random, 1), bytes.Repeat(dna(random, 25), 8), damaged(random, dna(random, 400), 30), dna(random, 150)}
	w := newWorld(t, contigs...)
	read := func() []byte {
		circle := contigs[random.IntN(len(contigs))]
		bases := damaged(random, around(circle, random.IntN(len(circle)), 20+random.IntN([]int{60, 300, 900}[random.IntN(3)])), random.IntN(8))
		return [][]byte{bases, flipped(bases), append(bases, truSeq...), append(bases, contigs[4][:50]...)}[random.IntN(4)]
	}
	for _, change := range []func(*Options){
		func(*Options) {},
		func(o *Options) { o.All, o.Wide, o.Clip5, o.Clip3 = true, true, 100, 100 },
	} {
		m := w.mapper(t, circular(true, true, true, true, true), change)
		for range 100 {
			for _, r := range m.Map(slices.Concat(single(read()), mates(read(), read()))) {
				if r.Flags&seqio.Unmapped != 0 {
					continue
				}
				bases, contig := r.Read.Bases, contigs[r.Contig]
				if r.Flags&seqio.Reverse != 0 {
					bases = flipped(bases)
				}
				if r.Pos < 0 || r.Pos+r.Cigar.ReferenceLen() > len(contig) {
					t.Fatalf("%s leaves its contig", where(&r))
				}
				_, used := rescore(&m.loader.Params.Scores, r.Cigar, bases, contig[r.Pos:])
				if md, _ := cigar.AppendMD(nil, r.Cigar, bases, contig[r.Pos:]); used != len(bases) || string(md) != textTag(&r, "MD") {
					t.Fatalf("%s of %s has tags %v, want MD %s", where(&r), bases, r.Tags, md)
				}
			}
		}
	}
}
