package mapper_test

import (
	"bytes"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/mapper/internal/alntest"
	"github.com/strmap/strmap/seqio"
)

// bisulfiteMapper returns a mapper for converted reads of the reference.
func bisulfiteMapper(t *testing.T, g *genome.Genome, fixed mapper.Protocol) *mapper.Mapper {
	t.Helper()
	o := mapper.DefaultOptions()
	o.Bisulfite, o.Protocol = true, fixed
	return newMapper(t, g, o)
}

func tagText(r *seqio.Record, key string) string {
	tag, _ := r.Tag(key)
	return string(tag.Text)
}

func unmethylated(bases []byte) []byte { return bytes.ReplaceAll(bases, []byte("C"), []byte("T")) }

// slowCalls works out a record's XM and AS a letter at a time.
func slowCalls(r *seqio.Record, bases, contig []byte) (calls string, score int) {
	pair, step, partner := tagText(r, "XG"), 1, byte('G')
	if pair == "GA" {
		step, partner = -1, 'C'
	}
	letter := func(at int) byte {
		if at < 0 || at >= len(contig) {
			return 'N'
		}
		return contig[at]
	}
	at := r.Pos
	for _, op := range r.Cigar {
		switch n := op.Len(); op.Kind() {
		case cigar.Deletion:
			at, score = at+n, score-6-n
		case cigar.HardClip:
			bases = bases[n:]
		case cigar.Insertion:
			score -= 6 + n
			fallthrough
		case cigar.SoftClip:
			bases, calls = bases[n:], calls+strings.Repeat(".", n)
		default:
			for _, base := range bases[:n] {
				call, converted := ".", contig[at] == pair[0] && base == pair[1]
				switch next, after := letter(at+step), letter(at+2*step); {
				case contig[at] != pair[0] || base != pair[0] && !converted:
				case next == partner:
					call = "Z"
				case next == 'N' || after == 'N':
					call = "U"
				case after == partner:
					call = "X"
				default:
					call = "H"
				}
				switch {
				case base == 'N' || contig[at] == 'N':
					score--
				case converted:
					call, score = strings.ToLower(call), score+1
				case base == contig[at]:
					score++
				default:
					score -= 4
				}
				calls, at = calls+call, at+1
			}
			bases = bases[n:]
		}
	}
	return calls, score
}

func TestBisulfiteRecordsAgreeWithTheirLetters(t *testing.T) {
	dna := randomDNA(1)
	reference := []simulate.Contig{{Name: "a", Letters: dna(30_000)}, {Name: "b", Letters: dna(700)}}
	library := simulate.Options{
		ReadLen: 100, Paired: true, InsertMean: 180, InsertStdDev: 60, Divergence: 0.02, Quality: simulate.Poor,
		Bisulfite: simulate.Bisulfite{Converted: true, Methylated: 0.5, Complementary: 0.5},
	}
	a, b := reference[0].Letters, reference[1].Letters
	reads := slices.Concat(simulated(t, reference, library, 600),
		lone("end", unmethylated(b[620:])), lone("start", unmethylated(simulate.ReverseComplement(b[:80]))),
		lone("split", unmethylated(slices.Concat(a[100:190], a[9000:9060]))))
	for i := 50; i < len(a); i += 500 {
		a[i] = 'N'
	}
	m := bisulfiteMapper(t, alntest.BisulfiteGenome(t, reference...), 0)
	mapped, gapped := map[string]int{}, 0
	for _, r := range m.Map(reads) {
		if r.Flags&seqio.Unmapped != 0 {
			continue
		}
		bases, contig := r.Read.Bases, reference[r.Contig].Letters
		if r.Flags&seqio.Reverse != 0 {
			bases = simulate.ReverseComplement(bases)
		}
		calls, score := slowCalls(&r, bases, contig)
		md, nm := cigar.AppendMD(nil, r.Cigar, bases, contig[r.Pos:])
		as, _ := r.Tag("AS")
		edits, _ := r.Tag("NM")
		sameConversion := tagText(&r, "XR") == tagText(&r, "XG")
		if calls != tagText(&r, "XM") || score != int(as.Int) || string(md) != tagText(&r, "MD") || nm != int(edits.Int) ||
			sameConversion != (r.Flags&seqio.Reverse == 0) {
			t.Fatalf("%s %v has XM %s and the tags %v; want XM %s, AS %d, MD %s, NM %d", r.Read.Name, r.Cigar, tagText(&r, "XM"), r.Tags, calls, score, md, nm)
		}
		if mapped[tagText(&r, "XR")+tagText(&r, "XG")]++; len(r.Cigar) > 2 {
			gapped++
		}
	}
	if counts := slices.Collect(maps.Values(mapped)); len(counts) != 4 || slices.Min(counts) < 250 || gapped < 100 {
		t.Errorf("the strands have %v records, of which %d have gaps", mapped, gapped)
	}
}

func TestMethylatedCTellsCopiesApartAndTDoesNot(t *testing.T) {
	text := randomDNA(2)(20_000)
	text[1050] = 'C'
	copy(text[9000:], text[1000:1100])
	text[9050] = 'T'
	m := bisulfiteMapper(t, alntest.BisulfiteGenome(t, simulate.Contig{Name: "c", Letters: text}), mapper.Directional)
	read := unmethylated(text[1000:1100])
	if r := m.Map(lone("T", read))[0]; r.MapQ != 0 {
		t.Errorf("a T, which fits both copies, has MAPQ %d", r.MapQ)
	}
	read[50] = 'C'
	if r := m.Map(lone("C", read))[0]; r.Pos != 1000 || r.MapQ < 10 {
		t.Errorf("a C is at %d with MAPQ %d", r.Pos, r.MapQ)
	}
}

// A read with neither C nor G does not show its conversion, and may fit two loci, one with each.
func TestRivalWithTheOtherConversionLowersMapQ(t *testing.T) {
	dna := randomDNA(3)
	text, read := dna(20_000), bytes.ReplaceAll(unmethylated(dna(100)), []byte("G"), []byte("A"))
	copy(text[1000:], bytes.Replace(read, []byte("T"), []byte("C"), 20))
	copy(text[9000:], bytes.Replace(read, []byte("A"), []byte("G"), 20))
	g := alntest.BisulfiteGenome(t, simulate.Contig{Name: "c", Letters: text})
	if records := bisulfiteMapper(t, g, 0).Map(lone("r", read)); len(records) != 1 || records[0].MapQ != 0 {
		t.Errorf("with no protocol, got %+v", records)
	}
	for protocol, pos := range map[mapper.Protocol]int{mapper.Directional: 1000, mapper.PBAT: 9000} {
		m := bisulfiteMapper(t, g, 0)
		m.ExpectProtocol(protocol)
		if r := m.Map(lone("r", read))[0]; r.Pos != pos || r.MapQ < 30 {
			t.Errorf("%v: the read is at %d with MAPQ %d", protocol, r.Pos, r.MapQ)
		}
	}
}

func TestOnlyAFixedProtocolShutsOutOtherStrands(t *testing.T) {
	text := randomDNA(4)(20_000)
	g := alntest.BisulfiteGenome(t, simulate.Contig{Name: "c", Letters: text})
	complementary := lone("r", simulate.ReverseComplement(unmethylated(text[500:600])))
	for fixed, flags := range map[mapper.Protocol]seqio.Flags{0: seqio.Reverse, mapper.Directional: seqio.Unmapped} {
		m := bisulfiteMapper(t, g, fixed)
		m.ExpectProtocol(mapper.Directional)
		if records := m.Map(complementary); len(records) != 1 || records[0].Flags != flags {
			t.Errorf("with the fixed protocol %v, got %+v", fixed, records)
		}
	}
	if _, err := mapper.New(g, mapper.DefaultOptions()); err == nil {
		t.Error("a bisulfite index was taken for a plain one")
	}
}

func TestLearnProtocol(t *testing.T) {
	reference := []simulate.Contig{{Name: "c", Letters: randomDNA(5)(20_000)}}
	dark := slices.Repeat(lone("dark", bytes.Repeat([]byte("G"), 50)), 50)
	for library, want := range map[simulate.Bisulfite]mapper.Protocol{
		{}:                               0,
		{Converted: true, Methylated: 1}: mapper.Directional,
		{Converted: true, Methylated: 1, Complementary: 1}:    mapper.PBAT,
		{Converted: true, Methylated: 1, Complementary: 0.5}:  mapper.NonDirectional,
		{Converted: true, Methylated: 1, Complementary: 0.15}: mapper.NonDirectional,
	} {
		for _, paired := range []bool{false, true} {
			reads := simulated(t, reference, simulate.Options{ReadLen: 50, Paired: paired, InsertMean: 200, Bisulfite: library}, 400)
			if got, share := mapper.LearnProtocol(append(reads, dark...)); got != want || math.Abs(share-library.Complementary) > 0.1 {
				t.Errorf("%+v was taken for %v, with a share of %.2f", library, got, share)
			}
		}
	}
}

// bisulfiteLimits are like limits.
var bisulfiteLimits = map[string]figures{
	"paired":          {96.62, 94.62, 0.29},
	"non-directional": {96.22, 94.22, 0.19},
	"short":           {85.95, 76.53, 0.24},
	"methylated":      {92.72, 90.17, 0.10},
	"unmethylated":    {92.22, 89.83, 0.10},
}

func TestBisulfiteAccuracy(t *testing.T) {
	reference := simulate.RandomGenome(simulate.RepeatRich(1, 1_000_000))
	g := alntest.BisulfiteGenome(t, reference...)
	library := func(length int, paired bool, methylated, complementary float64) simulate.Options {
		return simulate.Options{
			ReadLen: length, Divergence: 0.001, Paired: paired, InsertMean: 300, InsertStdDev: 70,
			Bisulfite: simulate.Bisulfite{Converted: true, Methylated: methylated, Complementary: complementary},
		}
	}
	for name, set := range map[string]simulate.Options{
		"paired": library(150, true, 0.7, 0), "non-directional": library(100, true, 0.7, 0.5), "short": library(50, false, 0.7, 0),
		"methylated": library(100, false, 1, 0), "unmethylated": library(100, false, 0, 0),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			checkLimits(t, name, measure(t, g, reference, set, 3000), bisulfiteLimits[name])
		})
	}
}
