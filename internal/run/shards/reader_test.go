package shards

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/bgzf"
)

const (
	contigLen = 100
	first     = sam.Paired | sam.Read1
	second    = sam.Paired | sam.Read2
)

func recordAt(name string, flags sam.Flags, contig, pos int, changes ...func(*bam.Fields)) []byte {
	f := bam.Fields{Name: []byte(name), Flags: flags, Contig: contig, Pos: pos, MateContig: -1, MatePos: -1, ReadLen: 1}
	if flags&sam.Unmapped == 0 {
		f.Cigar = cigar.Cigar{cigar.NewOp(cigar.Match, 1)}
	}
	for _, change := range changes {
		change(&f)
	}
	return bam.EndRecord(bam.AppendSequence(bam.BeginRecord(nil, &f), []byte("A"), nil), 0, &f)
}

func withMate(contig, pos int) [][]byte {
	return [][]byte{recordAt("x", 0, 0, 0, func(f *bam.Fields) { f.MateContig, f.MatePos = contig, pos })}
}

func withCigar(flags sam.Flags, ops ...cigar.Op) [][]byte {
	return [][]byte{recordAt("x", flags, 0, 0, func(f *bam.Fields) { f.Cigar = ops })}
}

func record(name string, flags sam.Flags) []byte { return recordAt(name, flags, 0, 0) }

// readAll returns the chunks of a shard that holds the records.
func readAll(t *testing.T, records ...[]byte) (chunks []Chunk, err error) {
	t.Helper()
	head := bam.AppendContig(bam.AppendHeader(nil, nil, 1), "c", contigLen)
	blocks := bgzf.Encoder{Pending: append(head, slices.Concat(records...)...)}
	path := filepath.Join(t.TempDir(), "shard.bam")
	if err := os.WriteFile(path, append(blocks.AppendAll(nil), bgzf.EndBlock...), 0o600); err != nil {
		t.Fatal(err)
	}
	reader := NewReader([]string{path}, []Contig{{Len: contigLen}, {Len: contigLen, NoBases: true}}, Uses{CRAM: true})
	defer reader.Close()
	for {
		var chunk Chunk
		if err := reader.Next(&chunk); errors.Is(err, io.EOF) {
			return chunks, nil
		} else if err != nil {
			return nil, err
		}
		chunks = append(chunks, chunk)
	}
}

func TestChunksHoldWholeTemplates(t *testing.T) {
	template := slices.Concat(record("x", first), record("x", first|sam.Supplementary), record("x", second), record("x", second|sam.Secondary))
	const templates = 5000
	chunks, err := readAll(t, slices.Repeat(template, templates))
	if err != nil || len(chunks) < 2 {
		t.Fatalf("got %d chunks, and the error %v", len(chunks), err)
	}
	var seen int64
	for i, chunk := range chunks {
		if chunk.TemplatesBefore != seen || len(chunk.Records)%len(template) != 0 {
			t.Errorf("chunk %d has %d bytes after %d templates; want whole ones after %d", i, len(chunk.Records), chunk.TemplatesBefore, seen)
		}
		seen += int64(len(chunk.Records) / len(template))
	}
	if seen != templates {
		t.Errorf("got %d templates, want %d", seen, templates)
	}
}

func TestRefusals(t *testing.T) {
	match := cigar.NewOp(cigar.Match, 1)
	for name, c := range map[string]struct {
		records [][]byte
		want    string
	}{
		"mates apart":           {[][]byte{record("x", first), record("y", first)}, "record 2: the records of a read"},
		"another's mate":        {[][]byte{record("x", first), record("y", second)}, "record 2: the records of a read"},
		"no first mate":         {[][]byte{record("x", second)}, "record 1: the records of a read"},
		"no second mate":        {[][]byte{record("x", first)}, "record 2: the records of a read"},
		"a mate twice":          {[][]byte{record("x", first), record("x", second), record("x", second)}, "record 3: the records of a read"},
		"unknown contig":        {[][]byte{recordAt("x", 0, 2, 0)}, "record 1: lies outside"},
		"past the contig":       {[][]byte{recordAt("x", 0, 0, contigLen)}, "record 1: lies outside"},
		"mapped nowhere":        {[][]byte{recordAt("x", 0, -1, -1)}, "record 1: lies outside"},
		"unknown mate contig":   {withMate(2, 0), "record 1: has its mate outside"},
		"negative mate contig":  {withMate(-2, 0), "record 1: has its mate outside"},
		"mate past the contig":  {withMate(0, contigLen), "record 1: has its mate outside"},
		"ends past the contig":  {withCigar(0, match, cigar.NewOp(cigar.Deletion, contigLen)), "record 1: lies outside"},
		"too many bases":        {withCigar(0, match, match), "record 1: has a CIGAR that does not fit"},
		"unknown operation":     {withCigar(0, match, cigar.NewOp(7, 1)), "record 1: has a CIGAR operation"},
		"spliced":               {withCigar(0, cigar.NewOp(skip, 5), match), "record 1: is not as strmap writes"},
		"mapped with no CIGAR":  {withCigar(0), "record 1: is not as strmap writes"},
		"unmapped with a CIGAR": {withCigar(sam.Unmapped, match), "record 1: is not as strmap writes"},
		"off the reference":     {[][]byte{recordAt("x", 0, 1, 0)}, "record 1: lies on a contig that the reference lacks"},
		"neither mate":          {[][]byte{record("x", sam.Paired), record("x", second)}, "record 1: has flags that contradict"},
		"mate said mapped":      {[][]byte{record("x", first|sam.Unmapped), record("x", second)}, "record 2: has flags that contradict"},
		"cut short":             {[][]byte{recordAt("x", sam.Unmapped, -1, -1), record("y", 0)[:20]}, "record 2: is cut short"},
	} {
		if _, err := readAll(t, c.records...); err == nil || !strings.Contains(err.Error(), "shard.bam: "+c.want) {
			t.Errorf("%s: got the error %v, want %q", name, err, c.want)
		}
	}
}
