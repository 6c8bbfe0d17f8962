package finish

// This file tests what tells copies apart beyond Picard's rules.

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/finish/duplicates"
	"github.com/strmap/strmap/internal/finish/umi"
	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/system/memory"
)

// A fragment is a forward read on the first contig, and a reverse mate if it has a length.
type fragment struct {
	name          string
	pos, length   int
	before, after int // the read's clipped bases
	quality       byte
	flags         sam.Flags
	tags          string // of type Z, between spaces: "RXACGT XGCT"
}

func (f fragment) template() (t template) {
	reads := []bam.Fields{{Pos: f.pos, MateContig: -1, MatePos: -1, Cigar: slices.DeleteFunc(cigar.Cigar{
		cigar.NewOp(cigar.SoftClip, f.before), cigar.NewOp(cigar.Match, readLen-f.before-f.after), cigar.NewOp(cigar.SoftClip, f.after),
	}, func(op cigar.Op) bool { return op.Len() == 0 }), Flags: f.flags}}
	if f.length > 0 {
		reads = append(reads, bam.Fields{Pos: f.pos + f.length - readLen, Cigar: cigar.Cigar{cigar.NewOp(cigar.Match, readLen)}, Flags: f.flags | sam.Reverse})
		pair(&reads[0], &reads[1])
	}
	for _, read := range reads {
		read.Name, read.ReadLen = []byte(cmp.Or(f.name, "read")), readLen
		record := bam.AppendSequence(bam.BeginRecord(nil, &read), bytes.Repeat([]byte("A"), readLen), bytes.Repeat([]byte{'!' + f.quality}, readLen))
		for tag := range strings.FieldsSeq(f.tags) {
			record = bam.AppendTextTag(record, [2]byte{tag[0], tag[1]}, []byte(tag[2:]))
		}
		t.records = append(t.records, bam.EndRecord(record, 0, &read))
	}
	return t
}

// markFragments returns a D for each fragment that is a duplicate and a dot for any other, and the metrics.
func markFragments(t *testing.T, fragments []fragment, header Header, o Options) (marks, table string) {
	t.Helper()
	var library []template
	for _, f := range fragments {
		library = append(library, f.template())
	}
	out := finishLibrary(t, library, header, o)
	var letters []byte
	for _, record := range readRecords(t, out.bam.Bytes()) {
		if record.Flags()&sam.Read2 == 0 {
			letters = append(letters, ".D"[record.Flags()&sam.Duplicate/sam.Duplicate])
		}
	}
	return string(letters), out.table
}

func TestWhichCopiesAreDuplicates(t *testing.T) {
	const failed, circle = sam.QCFail, 1000
	pairOf := func(name, tags string) fragment { return fragment{name: name, length: 200, tags: tags} }
	for name, c := range map[string]struct {
		fragments   []fragment
		umi, linear bool
		want        string
		optical     int
	}{
		"a failed copy never stays":   {fragments: []fragment{{quality: 90, flags: failed}, {}, {length: 99, pos: 5, quality: 90, flags: failed}, {length: 99, pos: 5}}, want: "D.D."},
		"unless all have failed":      {fragments: []fragment{{quality: 20, flags: failed}, {quality: 30, flags: failed}}, want: "D."},
		"a failed pair and singles":   {fragments: []fragment{{length: 99, flags: failed}, {}, {pos: 69, flags: sam.Reverse}, {pos: 5, length: 99, flags: failed}, {pos: 5, flags: failed}}, want: "....D"},
		"a failed read joins no UMIs": {fragments: []fragment{{tags: "RXAA"}, {tags: "RXAC", flags: failed}, {tags: "RXCC"}}, umi: true, want: ".D."},
		"a passing one does":          {fragments: []fragment{{tags: "RXAA"}, {tags: "RXAC"}, {tags: "RXCC"}}, umi: true, want: ".DD"},
		"original strands":            {fragments: []fragment{pairOf("", "XGCT"), pairOf("", "XGGA"), pairOf("", "XGGA"), {pos: 5, tags: "XGCT"}, {pos: 5, tags: "XGGA"}}, want: "..D.."},
		"strands of single reads":     {fragments: []fragment{pairOf("", "XGCT RXAA"), {tags: "XGGA RXAA"}, {tags: "XGCT RXAA"}}, umi: true, want: "..D"},
		"across the origin":           {fragments: []fragment{{pos: 0, before: 12}, {pos: circle - 12, after: 18}}, want: ".D"},
		"across it in reverse":        {fragments: []fragment{{pos: 0, before: 12, flags: sam.Reverse}, {pos: circle - 12, after: 18, flags: sam.Reverse}}, want: ".D"},
		"over the ends of a line":     {fragments: []fragment{{pos: 0, before: 12}, {pos: circle - 12, after: 18}, {pos: 1, before: 13}}, linear: true, want: "..D"},
		// Picard cannot read these names, and so keeps the first copy and not the one with the lowest x.
		"a UMI after y":              {fragments: []fragment{pairOf("m:7:f:1:11:9:9:AC", ""), pairOf("m:7:f:1:11:5:5:AC+GT", ""), pairOf("m:7:f:1:12:5:5:AC", "")}, want: ".DD", optical: 1},
		"UMIs after an older name":   {fragments: []fragment{pairOf("m:1:11:9:9:AC:GT", ""), pairOf("m:1:11:5:5:AC", ""), pairOf("m:2:11:5:5:AC", "")}, want: ".DD", optical: 1},
		"runs, flow cells and lanes": {fragments: []fragment{pairOf("m:7:f:1:11:5:5", ""), pairOf("m:8:f:1:11:5:6", ""), pairOf("m:7:g:1:11:5:7", ""), pairOf("m:7:f:2:11:5:8", ""), pairOf("m:7:f:1:11:5:9", "")}, want: ".DDDD", optical: 1},
		"optical within a family":    {fragments: []fragment{pairOf("m:1:11:5:5", "RXAAA"), pairOf("m:1:11:5:6", "RXGGG"), pairOf("m:1:11:5:7", "RXAAT")}, umi: true, want: "..D", optical: 1},
	} {
		header := testHeader(circle)
		if !c.linear {
			header = bytes.Replace(header, []byte("\tLN:"), []byte("\tTP:circular\tLN:"), 1)
		}
		o := Options{Duplicates: &duplicates.Options{OpticalDistance: 100, UMI: c.umi}, Memory: LeastMemory, Threads: 1}
		got, table := markFragments(t, c.fragments, header, o)
		_, row, _ := strings.Cut(table, "Unknown Library\t")
		if optical := strings.Fields(row)[6]; got != c.want || optical != fmt.Sprint(c.optical) {
			t.Errorf("%s: got %s with %s optical, want %s with %d", name, got, optical, c.want, c.optical)
		}
	}
}

// slowFamilies returns the marks of fragments with UMIs, and how many families have each size.
func slowFamilies(fragments []fragment) (marks string, sizes map[int]int) {
	sets, letters, sizes := map[[2]int][]int{}, bytes.Repeat([]byte("D"), len(fragments)), map[int]int{}
	for i, f := range fragments {
		if sets[[2]int{f.pos, f.length}] = append(sets[[2]int{f.pos, f.length}], i); f.length > 0 {
			sets[[2]int{f.pos, 0}] = append(sets[[2]int{f.pos, 0}], i) // among the single reads too
		}
	}
	for place, set := range sets {
		byCode := map[umi.Code][]int{}
		for _, i := range set {
			code := umi.Pack([]byte(fragments[i].tags[2:]))
			byCode[code] = append(byCode[code], i)
		}
		var tallies []umi.Tally
		for _, code := range slices.SortedFunc(maps.Keys(byCode), umi.Code.Compare) {
			tallies = append(tallies, umi.Tally{Code: code, Reads: int64(len(byCode[code]))})
		}
		families := map[int32][]int{}
		for i, root := range new(umi.Joiner).Join(tallies) {
			families[root] = append(families[root], byCode[tallies[i].Code]...)
		}
		for _, family := range families {
			if !slices.ContainsFunc(family, func(i int) bool { return fragments[i].length != place[1] }) {
				slices.Sort(family)
				letters[slices.MaxFunc(family, func(a, b int) int { return int(fragments[a].quality) - int(fragments[b].quality) })] = '.'
				sizes[len(family)]++
			}
		}
	}
	return string(letters), sizes
}

func TestUMIsMakeFamiliesInAnyMemoryAndThreads(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	fragments := make([]fragment, 20_000)
	for i := range fragments {
		// Half are at one position, and fill several windows of a small memory.
		f := fragment{pos: random.IntN(2) * random.IntN(1500), length: []int{0, 100, 100, 101}[random.IntN(4)], quality: byte(20 + random.IntN(4)), tags: "RX"}
		for range 7 - 5*min(f.pos, 1) {
			f.tags += string("AACGT"[random.IntN(5)])
		}
		fragments[i] = f
	}
	want, sizes := slowFamilies(fragments)
	for _, o := range []Options{{Memory: 64 * memory.MB, Threads: 1}, {Memory: 2 * memory.MB, Threads: 5}} {
		o.Duplicates = &duplicates.Options{UMI: true}
		got, table := markFragments(t, fragments, testHeader(2000), o)
		if got != want {
			t.Errorf("%d threads: %d molecules are not the %d that the rules give", o.Threads, strings.Count(got, "."), strings.Count(want, "."))
		}
		_, histogram, _ := strings.Cut(table, "\tumi_families\n")
		gotSizes := map[int]int{}
		for line := range strings.Lines(strings.TrimSpace(histogram)) {
			var size, families int
			fields := strings.Fields(line)
			_, err := fmt.Sscanf(fields[0]+" "+fields[len(fields)-1], "%d.0 %d", &size, &families)
			if must(t, err); families > 0 {
				gotSizes[size] = families
			}
		}
		if !maps.Equal(gotSizes, sizes) {
			t.Errorf("%d threads: the families by size are %v, want %v", o.Threads, gotSizes, sizes)
		}
	}
}
