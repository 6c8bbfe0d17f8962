package fastx

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/bgzf"
)

func limitRecords(t *testing.T, size int) {
	old := maxRecordText
	t.Cleanup(func() { maxRecordText = old })
	maxRecordText = size
}

// storedBAM is asBAM for reads that are too long to compress in a test. Each is called r.
func storedBAM(reads ...string) string {
	records := bam.AppendHeader(nil, nil, 0)
	for _, bases := range reads {
		fields := bam.Fields{Name: []byte("r"), Flags: 4, Contig: -1, MateContig: -1, ReadLen: len(bases)}
		records = bam.EndRecord(bam.AppendSequence(bam.BeginRecord(records, &fields), []byte(bases), []byte(bases)), len(records), &fields)
	}
	return string((&bgzf.Encoder{Level: bgzf.Stored}).AppendBlocks(nil, records)) + bgzf.EndBlock
}

func TestTheLongestReadInEachFormat(t *testing.T) {
	bases := strings.Repeat("ACGTTGCAAC", maxReadLen/10)
	comment := "ML:B:C" + strings.Repeat(",255", 1<<19)
	wrapped := strings.Repeat(bases[:100]+"\r\n", maxReadLen/100)
	read(t, Options{}, "@r "+comment+"\n"+bases+"\n+\n"+bases+"\n@s\nA\n+\nI").expect(t, "FASTQ", "r|"+comment+"|"+bases+"|"+bases, "s||A|I")
	read(t, Options{}, ">q\nC\n>r\n"+wrapped+">s\nA").expect(t, "FASTA", "q||C|", "r||"+bases+"|", "s||A|")
	read(t, Options{}, storedBAM(bases, "A")).expect(t, "BAM", "r||"+bases+"|"+bases, "r||A|A")

	const tooLong = `read "r" is longer than the limit of 10000000 bases`
	read(t, Options{}, "@r\nA"+bases+"\n+\nA"+bases+"\n").expectError(t, tooLong)
	read(t, Options{}, ">r\nA"+wrapped).expectError(t, tooLong)
	stored := storedBAM("A", "A"+bases)
	read(t, Options{}, stored).expectError(t, "record 2: "+tooLong)
	limitRecords(t, 1<<20)
	read(t, Options{}, stored).expectError(t, "record 2: "+tooLong)
}

func TestLongReadsComeInSmallChunks(t *testing.T) {
	bases := strings.Repeat("ACGT", 2500)
	const reads = 500
	for format, text := range map[string]string{"FASTA": strings.Repeat(">r\n"+bases+"\n", reads), "BAM": storedBAM(slices.Repeat([]string{bases}, reads)...)} {
		source, err := newSource(Options{}, strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		var sizes []int
		total := 0
		for c := source.Next(); c != nil; c = source.Next() {
			sizes, total = append(sizes, len(c.reads)), total+len(c.reads)
			source.Release(c)
		}
		if total != reads || fmt.Sprint(sizes[:4]) != "[1 1 1 1]" || slices.Max(sizes) != longChunkBases/len(bases)+1 || source.Close() != nil {
			t.Errorf("%s: the chunks have %v reads", format, sizes)
		}
	}
}

func TestModificationsOfBasesThatAreGoneAreDropped(t *testing.T) {
	records := bam.AppendHeader(nil, nil, 0)
	var want []string
	for _, c := range []struct {
		flags             sam.Flags
		cigar, tags, want string
	}{
		{sam.Reverse, "2S8M", "MM:Z:C+m,1; ML:B:C,9", "MM:Z:C+m,1; ML:B:C,9|CCCCCCCTTG|~~~~~~~~$#"},
		{0, "2H10M", "MM:Z:C+m,1; MN:i:10", "MM:Z:C+m,1; MN:i:10|CAAGGGGGGG|#$~~~~~~~~"},
		{0, "10M2H", "Mm:Z:C+m,1; np:i:3 Ml:B:C,9", "np:i:3|CAAGGGGGGG|#$~~~~~~~~"},
		{sam.Unmapped, "*", "MN:i:12 MM:Z:C+m,1; ML:B:C,9", "|CAAGGGGGGG|#$~~~~~~~~"},
	} {
		ops, err := cigar.Parse(c.cigar)
		if err != nil {
			t.Fatal(err)
		}
		start, fields := len(records), bam.Fields{Name: []byte("r"), Flags: c.flags, Cigar: ops, ReadLen: 10}
		records = bam.AppendSequence(bam.BeginRecord(records, &fields), []byte("CAAGGGGGGG"), []byte("#$~~~\x7f~~~~"))
		for field := range strings.FieldsSeq(c.tags) {
			records = bam.AppendTagFromSAM(records, []byte(field))
		}
		records, want = bam.EndRecord(records, start, &fields), append(want, "r|"+strings.ReplaceAll(c.want, " ", "\t"))
	}
	got := read(t, Options{}, string(new(bgzf.Encoder).AppendBlocks(nil, records))+bgzf.EndBlock)
	if got.expect(t, "BAM", want...); !strings.Contains(fmt.Sprint(got.warnings), "were dropped: 2;") {
		t.Errorf("the warnings are %q", got.warnings)
	}
}
