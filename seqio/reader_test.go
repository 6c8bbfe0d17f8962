package seqio_test

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/bgzf"
	"github.com/strmap/strmap/seqio"
)

func ExampleOpenReads() {
	reader, err := seqio.OpenReads(seqio.ReadOptions{}, "../testdata/reads_1.fq.gz", "../testdata/reads_2.fq.gz")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = reader.Close() }()
	pairs := 0
	for {
		batch, err := reader.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			log.Fatal(err)
		}
		pairs += len(batch) / 2
	}
	fmt.Println(pairs, "pairs")
	// Output: 5000 pairs
}

func ExampleOpenFASTA() {
	reference, err := seqio.OpenFASTA("../testdata/lambda.fa")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = reference.Close() }()
	name, err := reference.Next()
	if err != nil {
		log.Fatal(err)
	}
	letters, err := io.ReadAll(reference)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s has %d bases, from %s\n", name, len(letters), letters[:12])
	// Output: NC_001416.1 has 48502 bases, from GGGCGGCGACCT
}

func TestReadAll(t *testing.T) {
	const pairs = 20_000 // enough for the reader to reuse its buffers
	var text []byte
	for i := range pairs {
		text = fmt.Appendf(text, "@%d/1 %050d\nac\n+\nh@\n@%d/2\ngu\n+\n@h\n", i, i, i)
	}
	path := filepath.Join(t.TempDir(), "reads.fq")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
	reads, err := seqio.ReadAll(seqio.ReadOptions{Interleaved: true, Qualities: seqio.Phred64}, path)
	if err != nil || len(reads) != 2*pairs {
		t.Fatalf("got %d reads, %v", len(reads), err)
	}
	for i, r := range reads {
		want, mate := fmt.Sprintf("%d %050d AC I!", i/2, i/2), seqio.First
		if i%2 == 1 {
			want, mate = fmt.Sprintf("%d  GT !I", i/2), seqio.Second
		}
		if got := fmt.Sprintf("%s %s %s %s", r.Name, r.Comment, r.Bases, r.Qualities); got != want || r.Mate != mate {
			t.Fatalf("read %d: got %q and mate %d, want %q", i, got, r.Mate, want)
		}
	}
	if err := os.WriteFile(path, text[:len(text)-2], 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := seqio.ReadAll(seqio.ReadOptions{}, path); !strings.Contains(fmt.Sprint(err), "record 40000, line 159997") {
		t.Errorf("a file that was cut short gave %v", err)
	}
}

func TestWarningsTellOfTheStartAndOfWhatWasRead(t *testing.T) {
	// The only tag that needs mending lies beyond the first batch.
	records := bam.AppendHeader(nil, nil, 0)
	for i := range 200 {
		start, fields := len(records), bam.Fields{Name: []byte("r"), Flags: sam.Unmapped, Contig: -1, MateContig: -1}
		if records = bam.BeginRecord(records, &fields); i == 199 {
			records = bam.AppendTextTag(records, [2]byte{'X', 'Y'}, []byte("a\tb"))
		}
		records = bam.EndRecord(records, start, &fields)
	}
	stored := string(new(bgzf.Encoder).AppendBlocks(nil, records)) + bgzf.EndBlock
	for _, c := range []struct{ content, atStart, atEnd string }{
		{"@a\nAC\n+\nI5\n", "", ""},
		{"", "has no reads", "has no reads"},
		{"@a\nAC\n+\nhh\n", "Phred+64", "Phred+64"},
		{stored, "", "tags mended: 1"},
	} {
		path := filepath.Join(t.TempDir(), "reads")
		if err := os.WriteFile(path, []byte(c.content), 0o600); err != nil {
			t.Fatal(err)
		}
		reader, err := seqio.OpenReads(seqio.ReadOptions{}, path)
		if err != nil {
			t.Fatal(err)
		}
		expect := func(want string) {
			t.Helper()
			if got := reader.Warnings(); len(got) != min(len(want), 1) || !strings.Contains(strings.Join(got, ""), want) {
				t.Errorf("got the warnings %q, want %q", got, want)
			}
		}
		for expect(c.atStart); err == nil; {
			_, err = reader.Next()
		}
		if expect(c.atEnd); !errors.Is(err, io.EOF) || reader.Close() != nil {
			t.Error(err)
		}
	}
}
