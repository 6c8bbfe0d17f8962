package run

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/biogo/hts/bgzf"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/run/reference"
	"github.com/strmap/strmap/internal/run/report"
)

func TestVerifyCatchesAWrongBWTWithFittingChecksums(t *testing.T) {
	g, err := genome.Build(t.Context(), "../../testdata/lambda.fa", genome.BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = g.Close() }()
	// Two stretches of eight letters change places in one block, so all counts still hold.
	const blockTable, lowBits, highBits = 2, 16, 24
	block := g.Index().Tables()[blockTable][100*64:]
	for _, at := range []int{lowBits, highBits} {
		block[at], block[at+1] = block[at+1], block[at]
	}
	folder := t.TempDir()
	o := InspectOptions{Reference: filepath.Join(folder, "wrong.smi"), Path: filepath.Join(folder, "table")}
	if err := g.Save(o.Reference); err != nil {
		t.Fatal(err)
	}
	opener := reference.Opener{Threads: 2, Reporter: report.Silent{}}
	if err := Inspect(t.Context(), opener, o); err != nil {
		t.Fatalf("the checksums should fit: %v", err)
	}
	o.Verify, o.Path = true, filepath.Join(folder, "verified")
	if err := Inspect(t.Context(), opener, o); err == nil || !strings.Contains(err.Error(), "wrong.smi is wrong, though its checksums fit: at row") {
		t.Errorf("got %v, want the index refused", err)
	}
	if _, err := os.Stat(o.Path); err == nil {
		t.Error("a table was written for a wrong index")
	}
}

func TestTextIsBGZFUnderAGzipName(t *testing.T) {
	want := strings.Repeat("enough for several blocks\n", 10_000)
	var file bytes.Buffer
	if err := writeText(&file, "ref.fa.gz", func(w *bufio.Writer) error {
		_, err := w.WriteString(want)
		return err
	}); err != nil {
		t.Fatal(err)
	}
	if whole, err := bgzf.HasEOF(bytes.NewReader(file.Bytes())); !whole {
		t.Errorf("no end block: %v", err)
	}
	r, err := bgzf.NewReader(&file, 1)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := io.ReadAll(r); err != nil || string(got) != want {
		t.Errorf("got %d bytes (%v), want %d", len(got), err, len(want))
	}
}
