package mapper_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

// unique returns random bases in which neither a gap nor a clip can move, as the tests
// cut them only at multiples of 100: the bases either side of each cut say which it is.
func unique(seed uint64, n int) []byte {
	bases := randomDNA(seed)(n)
	for i := 0; i+100 <= n; i += 100 {
		bases[i], bases[i+99] = "ACGT"[i/100%4], "ACGT"[i/100%4]
	}
	return bases
}

func outline(r *seqio.Record) string {
	return fmt.Sprintf("%d %d:%d %v", r.Flags, r.Contig, r.Pos, r.Cigar)
}

func outlines(records []seqio.Record) string {
	var all []string
	for i := range records {
		all = append(all, outline(&records[i]))
	}
	return strings.Join(all, "; ")
}

func contigs(letters ...[]byte) (reference []simulate.Contig) {
	for i := range letters {
		reference = append(reference, simulate.Contig{Name: fmt.Sprint("c", i), Letters: letters[i]})
	}
	return reference
}

func TestLongReadsOverVariants(t *testing.T) {
	a, b := unique(1, 60_000), unique(2, 20_000)
	copy(a[50_000:], "C"+strings.Repeat("AG", 100)+"C")
	copy(b[15_000:], strings.Repeat("N", 30))
	flip := simulate.ReverseComplement
	m := newMapper(t, indexed(t, contigs(a, b)), mapper.DefaultOptions())
	for name, c := range map[string]struct {
		read []byte
		want string
	}{
		"a deletion of 10 kb":    {slices.Concat(a[1000:4000], a[14_100:17_100]), "0 0:1000 3000M10100D3000M"},
		"an insertion of 10 kb":  {flip(slices.Concat(a[1000:4000], bytes.Repeat([]byte("A"), 10_000), a[4000:7000])), "16 0:1000 3000M10000I3000M"},
		"a tandem duplication":   {slices.Concat(a[1000:5500], a[5000:9000]), "0 0:1000 4000M500I4000M"},
		"a shorter repeat":       {slices.Concat(a[48_000:50_101], a[50_161:52_000]), "0 0:48000 2001M60D1939M"},
		"a translocation":        {slices.Concat(a[1000:4000], b[1100:2100]), "0 0:1000 3000M1000S; 2048 1:1100 3000H1000M"},
		"the end of a contig":    {slices.Concat(a[58_000:], b[:1000]), "0 0:58000 2000M1000S; 2048 1:0 2000H1000M"},
		"unknown bases on both":  {b[14_000:16_000], "0 1:14000 2000M"},
		"nothing but unknowns":   {bytes.Repeat([]byte("N"), 2000), "4 -1:-1 *"},
		"another genome's bases": {randomDNA(3)(5000), "4 -1:-1 *"},
	} {
		if got := outlines(m.Map(lone(name, c.read))); got != c.want {
			t.Errorf("%s gives %s, want %s", name, got, c.want)
		}
	}

	// An inversion too short for the usual drop, which only its own anchors reveal.
	records := m.Map(lone("inversion", slices.Concat(a[1000:5000], flip(a[5000:5300]), a[5300:8000])))
	if len(records) != 3 || records[1].Flags != seqio.Supplementary || records[2].Flags != seqio.Supplementary|seqio.Reverse {
		t.Fatalf("an inversion gives %s", outlines(records))
	}
	if sa, _ := records[0].Tag("SA"); bytes.Count(sa.Text, []byte(";")) != 2 {
		t.Errorf("SA is %s", sa.Text)
	}
}

func TestLongReadTags(t *testing.T) {
	a, b := unique(4, 20_000), unique(5, 20_000)
	m := newMapper(t, indexed(t, contigs(a, b)), mapper.DefaultOptions())
	read := slices.Concat(a[1000:4000], b[1100:1600], b[1700:2200], []byte("NN"), b[2200:2600])
	read[500] = 'N'
	records := m.Map(lone("r", read))
	for key, want := range map[string]seqio.Tag{
		"SA": seqio.TextTag("SA", []byte("c1,1101,+,3000S1402M98D,60,102;")),
		"AS": seqio.IntTag("AS", 2*2999-1), "NM": seqio.IntTag("NM", 1), "ZK": seqio.IntTag("ZK", 0), "de": seqio.FloatTag("de", 0.0003),
	} {
		if got, _ := records[0].Tag(key); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s is %v %s, want %v", key, got, got.Text, want)
		}
	}
	if got, _ := records[1].Tag("de"); got.Int != seqio.FloatTag("de", 0.0014).Int {
		t.Errorf("two gaps in 1,402 columns give de %v", got)
	}
}

func TestLongReadsInCopies(t *testing.T) {
	element, other := randomDNA(6)(6000), randomDNA(7)
	var genome []byte
	for range 40 {
		genome = slices.Concat(genome, element, other(500))
	}
	marked := changedAt(element, 1000, 2000, 3000, 4000, 5000)
	g := indexed(t, contigs(genome, marked))
	m := newMapper(t, g, mapper.DefaultOptions())
	if r := m.Map(lone("marked", marked))[0]; r.Contig != 1 || r.MapQ < 30 {
		t.Errorf("a read with five bases of one copy lies at %s with MAPQ %d", outline(&r), r.MapQ)
	}
	copies := map[int]bool{}
	for i := range 60 {
		r := m.Map(lone(fmt.Sprint(i), element))[0]
		if _, truncated := r.Tag("ZT"); r.Contig != 0 || r.MapQ != 0 || r.Cigar.String() != "6000M" || !truncated {
			t.Fatalf("a read of 40 equal copies lies at %s with MAPQ %d and tags %v", outline(&r), r.MapQ, r.Tags)
		}
		copies[r.Pos] = true
	}
	if len(copies) < 25 {
		t.Errorf("60 reads went to %d of 40 equal copies", len(copies))
	}

	o := mapper.DefaultOptions()
	o.Alt = []bool{false, true}
	if r := newMapper(t, g, o).Map(lone("marked", marked))[0]; r.Contig != 0 {
		t.Errorf("the primary record is on an ALT contig: %s", outline(&r))
	}
	o.Alt, o.All, o.MaxPlaces = nil, true, 4
	if records := newMapper(t, g, o).Map(lone("all", element)); len(records) != 4 || records[3].Flags != seqio.Secondary {
		t.Errorf("-a -c 4 gives %s", outlines(records))
	}
}

// A repeat in sequence that the reference lacks is no part of a split read.
func TestLongReadsLeaveOutParalogs(t *testing.T) {
	a, foreign := unique(8, 30_000), randomDNA(9)
	random := rand.New(rand.NewPCG(1, 0))
	paralog := changedAt(a[20_000:21_000], random.Perm(1000)[:80]...)
	m := newMapper(t, indexed(t, contigs(a)), mapper.DefaultOptions())
	for want, rest := range map[int][][]byte{
		1: {slices.Concat(paralog, foreign(500)), slices.Concat(foreign(1000), a[20_000:20_200], foreign(500))},
		2: {a[20_000:20_200], slices.Concat(foreign(1000), a[20_000:21_000])},
	} {
		for _, tail := range rest {
			if records := m.Map(lone("r", slices.Concat(a[:5000], tail))); len(records) != want {
				t.Errorf("a tail of %d bases gives %s, want %d records", len(tail), outlines(records), want)
			}
		}
	}
}
