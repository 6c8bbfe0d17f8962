package genome

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/strmap/strmap/internal/system/memory"
	"github.com/strmap/strmap/internal/system/mmap"
	"github.com/strmap/strmap/remap"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writeFile(t testing.TB, path, text string) string {
	t.Helper()
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func closeAtEnd(t testing.TB, g *Genome) *Genome {
	t.Cleanup(func() { must(t, g.Close()) })
	return g
}

// buildText indexes the text of a FASTA, and returns its path too.
func buildText(t testing.TB, fasta string) (*Genome, string) {
	t.Helper()
	path := writeFile(t, filepath.Join(t.TempDir(), "ref.fa"), fasta)
	g, err := Build(t.Context(), path, BuildOptions{})
	must(t, err)
	return closeAtEnd(t, g), path
}

func encoded(t testing.TB, g *Genome) []byte {
	t.Helper()
	var file bytes.Buffer
	must(t, g.Encode(&file))
	return file.Bytes()
}

// randomLetters returns at least n bases, with a few runs of other letters.
func randomLetters(random *rand.Rand, n int) (letters []byte) {
	for len(letters) < n {
		if random.IntN(4) == 0 {
			letters = append(letters, bytes.Repeat([]byte{"NNNRYKMSWBDHV"[random.IntN(13)]}, 1+random.IntN(1<<random.IntN(8)))...)
		}
		for range random.IntN(1 << random.IntN(14)) {
			letters = append(letters, "ACGT"[random.IntN(4)])
		}
	}
	return letters
}

func TestSavedGenomeGivesBackItsFASTA(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var fasta strings.Builder
	var all []byte
	var want []Contig
	for i := range 100 {
		letters := randomLetters(random, 1)
		want = append(want, Contig{fmt.Sprint("c", i), int64(len(all)), len(letters), strings.Repeat("x", i%3)})
		fmt.Fprintf(&fasta, ">c%d %s\n%s\n", i, want[i].Description, letters)
		all = append(all, letters...)
	}
	built, path := buildText(t, fasta.String())
	must(t, built.Save(path+".smi"))
	g, err := Open(path + ".smi")
	must(t, err)
	closeAtEnd(t, g)
	if !slices.Equal(g.Contigs(), want) || !bytes.Equal(encoded(t, g), encoded(t, built)) {
		t.Fatal("the genome changed on its way through a file")
	}
	checkContigAt(t, g)
	checkRanges(t, random, g, 0, all)
}

func checkContigAt(t *testing.T, g *Genome) {
	t.Helper()
	for i, c := range g.Contigs() {
		for _, offset := range []int{0, c.Len / 2, c.Len - 1} {
			if got := g.ContigAt(c.Start + int64(offset)); got != i {
				t.Fatalf("base %d of contig %d is said to be in %d", offset, i, got)
			}
		}
	}
}

// checkRanges compares g, from origin on, with letters.
func checkRanges(t *testing.T, random *rand.Rand, g *Genome, origin int64, letters []byte) {
	t.Helper()
	for range 5000 {
		start := random.IntN(len(letters) + 1)
		want := letters[start:min(len(letters), start+random.IntN(1<<random.IntN(14)))]
		from, to, codes := origin+int64(start), origin+int64(start+len(want)), remap.Encode([]byte{9}, want)
		if got := g.AppendLetters([]byte{9}, from, to); got[0] != 9 || !bytes.Equal(got[1:], want) {
			t.Fatalf("letters [%d, %d) are %q, want %q", from, to, got, want)
		}
		if !bytes.Equal(g.AppendCodes([]byte{9}, from, to), codes) || g.Ambiguous(from, to) != slices.Contains(codes, remap.Ambiguous) {
			t.Fatalf("AppendCodes or Ambiguous is wrong for %q at %d", want, from)
		}
	}
}

// The bases before the last contig are A in memory that is never touched.
func TestPositionsPast32Bits(t *testing.T) {
	const long = 1<<31 - 1
	random := rand.New(rand.NewPCG(2, 2))
	letters := randomLetters(random, 30_000)
	p := packer{n: 3 * long}
	must(t, p.add(letters))
	stored := []storedContig{{Len: long}, {Len: long}, {Len: long}, {Len: uint32(len(letters))}}
	g := closeAtEnd(t, p.finish(decodeContigs(stored, "", p.n)))
	if len(g.contigs) != 4 || !runsFit(g.runs, g.Len()) {
		t.Fatalf("contigs %v or their runs were refused", g.contigs)
	}
	checkContigAt(t, g)
	checkRanges(t, random, g, 3*long, letters)
}

func TestManyTinyContigsBesideALongOne(t *testing.T) {
	names, letters := make([]string, 5000), slices.Repeat([][]byte{[]byte("acu")}, 5000)
	letters[70] = bytes.Repeat([]byte("n"), 50_000)
	g, err := New(names, letters)
	must(t, err)
	checkContigAt(t, closeAtEnd(t, g))
	if got := g.AppendLetters(nil, 207, 212); string(got) != "ACTNN" {
		t.Errorf("got letters %q", got)
	}
}

func TestRunOfNIsNoRepeat(t *testing.T) {
	g, _ := buildText(t, ">gap\n"+strings.Repeat("N", 20_000))
	for pos := int64(0); pos < g.Len()-24; pos += 7 {
		rows := g.Index().All()
		for _, base := range slices.Backward(g.Packed().AppendCodes(nil, pos, pos+24)) {
			rows = g.Index().ExtendLeft(rows, base)
		}
		if rows.Len() != 1 {
			t.Fatalf("the stand-ins at %d occur %d times", pos, rows.Len())
		}
	}
}

func TestTooLittleMemoryIsRefusedBeforeTheWork(t *testing.T) {
	g, path := buildText(t, ">a\n"+strings.Repeat("GATTACA", 20_000))
	defer func() { freeMemory = memory.Available }()
	s := size{bases: g.Len()}
	s.addContig(g.contigs[0])
	need := "140000 bases needs " + memory.Format(s.needed(BuildOptions{}))
	for _, c := range []struct {
		asked, free int64
		want        string
	}{
		{memory.MB, memory.GB, "the budget is 1 MB"},
		{s.needed(BuildOptions{}) - 1, memory.GB, "the budget is"},
		{0, 20 * memory.MB, "has only 20 MB free"},
		{memory.GB, s.needed(BuildOptions{}) - memory.MB, "container has only"},
	} {
		freeMemory = func() int64 { return c.free }
		_, err := Build(t.Context(), path, BuildOptions{Memory: c.asked, Progress: func(float64) { t.Error("the work began") }})
		if err == nil || !strings.Contains(err.Error(), need) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got error %v", c, err)
		}
	}
	freeMemory = memory.Available
	lean, err := Build(t.Context(), path, BuildOptions{Memory: s.needed(BuildOptions{}), Threads: 3})
	must(t, err)
	if !bytes.Equal(encoded(t, closeAtEnd(t, lean)), encoded(t, g)) {
		t.Error("the least memory gives other bytes")
	}
}

func TestASmallIndexIsSuggestedWhereItWouldFit(t *testing.T) {
	g, path := buildText(t, ">a\n"+strings.Repeat("GATTACA", 20_000))
	s := size{bases: g.Len()}
	s.addContig(g.contigs[0])
	least := s.needed(BuildOptions{Small: true})
	for budget, want := range map[int64]bool{least - 1: false, least: true} {
		if _, err := Build(t.Context(), path, BuildOptions{Memory: budget}); err == nil || strings.Contains(err.Error(), "--small") != want {
			t.Errorf("a budget of %d gives error %v", budget, err)
		}
	}
	small, err := Build(t.Context(), path, BuildOptions{Memory: least, Small: true})
	must(t, err)
	need := int64(len(encoded(t, closeAtEnd(t, small)))) + processBytes

	must(t, g.Save(path+".smi"))
	file, err := os.Open(path + ".smi")
	must(t, err)
	defer func() { freeMemory = memory.Available; must(t, file.Close()) }()
	if mmap.InMemory(file) {
		t.Skip("temporary files are in memory, where an index costs nothing more")
	}
	for free, want := range map[int64]bool{need - 200: false, need + 200: true} {
		freeMemory = func() int64 { return free }
		if _, err := Open(file.Name()); err == nil || strings.Contains(err.Error(), "--small") != want {
			t.Errorf("%d bytes free give error %v", free, err)
		}
	}
}
