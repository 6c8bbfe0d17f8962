package mapper

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/adapters"
	"github.com/strmap/strmap/seqio"
)

const truSeq = "AGATCGGAAGAGCACACGTCTGAACTCCAGTCAC"

func withoutClipping(o *Options) { o.NoAdapterClip = true }

// sequenced returns the first n bases that a sequencer reads of an insert and what follows it.
func sequenced(insert []byte, adapter string, n int) []byte {
	return slices.Concat(insert, []byte(adapter), bytes.Repeat([]byte("G"), n))[:n]
}

// aligned describes a record apart from its clips.
func aligned(r *seqio.Record) string {
	ops := slices.DeleteFunc(slices.Clone(r.Cigar), func(op cigar.Op) bool { return op.Kind() == cigar.SoftClip })
	return fmt.Sprintf("%d c%d:%d %v MAPQ %d TLEN %d AS %d ZK %d", r.Flags, r.Contig, r.Pos, ops, r.MapQ, r.TemplateLen, intTag(r, "AS"), intTag(r, "ZK"))
}

// expectTrimmed holds the records of reads against those of their inserts.
func (w world) expectTrimmed(t *testing.T, reads, inserts []seqio.Read, name string) {
	t.Helper()
	got, want := w.run(t, reads), w.run(t, inserts, withoutClipping)
	for i := range got {
		if len(got) != len(want) || aligned(&got[i]) != aligned(&want[i]) || textTag(&got[i], adapters.Tag) != name {
			t.Fatalf("%s: got %s with ZA %q, want %s with %q", got[i].Read.Bases, aligned(&got[i]), textTag(&got[i], adapters.Tag), aligned(&want[i]), name)
		}
	}
}

func TestMatesShowWhereTheirInsertEnds(t *testing.T) {
	random := seeded(41)
	text := dna(random, 40_000)
	w := newWorld(t, text)
	for n := 20; n < 100; n++ {
		insert := text[300*n:][:n]
		if n >= 70 && n%2 == 0 {
			insert = slices.Concat(substituted(insert[:35], 9), text[300*n+38:][:n-35])
		}
		// The first base of each adapter is the one that the reference has next.
		first, second := string(text[300*n+n:][:1])+"CCATTGACCTAGT", string(flipped(text[300*n-1:][:1]))+"TTGCACGGTTACA"
		reads := mates(sequenced(insert, first, 100), sequenced(flipped(insert), second, 100))
		w.expectTrimmed(t, reads, mates(insert, flipped(insert)), adapters.Unknown)
	}

	insert := text[500:580]
	reads := mates(sequenced(insert, truSeq, 150), sequenced(flipped(insert), truSeq[:13]+"GTCGTGTAGGGAAAGAGTGT", 90))
	w.expectTrimmed(t, reads, mates(insert, flipped(insert)), "TruSeq")
	behindUMI := mates(sequenced(insert, "ACCTGATT"+truSeq, 150), sequenced(flipped(insert), "TCAGGCAT"+truSeq, 150))
	w.expectTrimmed(t, behindUMI, mates(insert, flipped(insert)), "TruSeq")
	reads[1].Bases, reads[1].Qualities = reads[1].Bases[:50], reads[1].Qualities[:50]
	expect(t, w.run(t, reads), "99 c0:500 80M70S", "147 c0:530 50M")
}

func TestMatesThatReadThroughStayTogether(t *testing.T) {
	random := seeded(45)
	unit := dna(random, 170)
	w := newWorld(t, slices.Concat(dna(random, 500), bytes.Repeat(unit, 8), dna(random, 500)))
	for from := range 20 {
		insert := unit[from:][:70]
		reads := mates(sequenced(insert, truSeq, 100), sequenced(flipped(insert), truSeq, 100))
		r := w.run(t, reads, func(o *Options) { o.Inserts = NewInsertModel(400, 50) })[0]
		if r.Flags&seqio.ProperPair == 0 || r.TemplateLen != 70 || r.MapQ != 0 {
			t.Errorf("%s has TLEN %d and MAPQ %d", where(&r), r.TemplateLen, r.MapQ)
		}
	}
}

func TestKnownAdaptersAndPolyGAreClippedFromSingleReads(t *testing.T) {
	text := dna(seeded(42), 40_000)
	w := newWorld(t, text)
	for i, adapter := range adapters.Known {
		for _, n := range []int{0, 22, 60, 91} {
			for _, insert := range [][]byte{text[1000*i:][:n], flipped(text[1000*i+500:][:n])} {
				w.expectTrimmed(t, single(sequenced(insert, adapter.Bases+"ATCACGAT", 100)), single(insert), adapter.Name)
			}
		}
	}
	insert := append(slices.Clone(text[20_000:20_060]), "TC"...)
	w.expectTrimmed(t, single(sequenced(insert, "GGGGGGGGGGGGGGGGAGGG", 100)), single(insert), adapters.PolyG)
	w.expectTrimmed(t, single(sequenced(insert, string(substituted([]byte(truSeq), 4, 20)), 100)), single(insert), "TruSeq")
}

func TestPolyGDoesNotDrawAReadToItsLikeInTheReference(t *testing.T) {
	random := seeded(43)
	text := slices.Concat(dna(random, 5000), bytes.Repeat([]byte("G"), 140), dna(random, 5000))
	w, insert := newWorld(t, text), append(slices.Clone(text[1000:1038]), "TC"...)
	reads := single(sequenced(insert, "", 150))
	w.expectTrimmed(t, reads, single(insert), adapters.PolyG)
	if r := w.run(t, reads, withoutClipping)[0]; r.Pos < 4900 || textTag(&r, adapters.Tag) != "" {
		t.Errorf("without clipping: %s %v", where(&r), r.Tags)
	}
}

func TestBasesOfTheReferenceAreNoAdapter(t *testing.T) {
	random := seeded(44)
	unit, twice := dna(random, 7), dna(random, 60)
	text := slices.Concat(dna(random, 1000), []byte(truSeq), dna(random, 966), bytes.Repeat([]byte("G"), 30), dna(random, 970),
		bytes.Repeat(unit, 40), dna(random, 720), twice, dna(random, 200), twice, dna(random, 1000))
	w := newWorld(t, text)
	for name, reads := range map[string][]seqio.Read{
		"an adapter in the assembly":   single(substituted(text[920:1020], 88, 96)),
		"and then a foreign end":       single(slices.Concat(text[950:1060], dna(random, 20))),
		"an adapter before the insert": single(slices.Concat(dna(random, 15), []byte(truSeq[:20]), text[300:370])),
		"starts that fold back":        mates(slices.Concat(text[600:622], text[300:380]), slices.Concat(flipped(text[600:622]), dna(random, 80))),
		"poly-G with variants":         single(substituted(text[1930:2030], 70, 85)),
		"a variant in the last bases":  single(slices.Concat(text[903:1000], []byte("AGA"))),
		"mates trimmed at their start": mates(text[208:308], flipped(text[200:300])),
		"one of them long":             mates(text[220:320], flipped(text[200:250])),
		"a tandem repeat":              mates(substituted(text[3002:3102], 86, 92), flipped(text[3168:3268])),
		"mates that start in copies":   mates(text[4000:4100], flipped(text[4220:4320])),
		"one of them foreign":          mates(text[4000:4100], flipped(slices.Concat(dna(random, 40), twice))),
	} {
		got, want := w.run(t, reads), w.run(t, reads, withoutClipping)
		for i := range got {
			if where(&got[i]) != where(&want[i]) || textTag(&got[i], adapters.Tag) != "" {
				t.Errorf("%s: got %s %v, want %s", name, where(&got[i]), got[i].Tags, where(&want[i]))
			}
		}
	}
}
