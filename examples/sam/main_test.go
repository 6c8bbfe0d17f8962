package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strmap/strmap/internal/format/bgzf"
	"github.com/strmap/strmap/seqio"
)

func TestTagsOfBAMAreKeptAndCommentsOfFASTQAreNot(t *testing.T) {
	const tags = "MM:Z:C+m,0;\tML:B:C,200"
	header, err := seqio.NewHeader([]seqio.Contig{{Name: "unused", Len: 1}})
	if err != nil {
		t.Fatal(err)
	}
	read := seqio.Read{Name: []byte("r"), Comment: []byte(tags), Bases: []byte("ACGT")}
	record := seqio.Record{Read: &read, Flags: seqio.Unmapped, Contig: seqio.NoContig, Pos: -1, MateContig: seqio.NoContig, MatePos: -1}
	encoder := seqio.Encoder{Header: header, Comments: true}
	var blocks bgzf.Encoder
	unaligned := blocks.AppendBlocks(nil, encoder.AppendBAM(header.AppendBAM(nil), &record))

	for _, input := range []struct {
		name, content string
		kept          bool
	}{
		{"reads.bam", string(unaligned) + bgzf.EndBlock, true},
		{"reads.fq", "@r " + tags + "\nACGT\n+\nIIII\n", false},
	} {
		path := filepath.Join(t.TempDir(), input.name)
		if err := os.WriteFile(path, []byte(input.content), 0o600); err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		if err := writeSAM(&out, "../../testdata/format1.fa.smi", []string{path}, 1); err != nil {
			t.Fatal(err)
		}
		if strings.Contains(out.String(), tags) != input.kept {
			t.Errorf("%s: the tags should be kept: %v, but the SAM is\n%s", input.name, input.kept, out.String())
		}
	}
}
