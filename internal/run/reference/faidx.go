package reference

import (
	"bytes"
	"io"
	"os"

	"github.com/strmap/strmap/internal/format/bgzf"
	"github.com/strmap/strmap/internal/format/infile"
)

// faidxSampleBytes of a FASTA show how it is laid out.
const faidxSampleBytes = 1 << 20

// FaidxFlaw says what keeps samtools faidx from indexing a FASTA that strmap reads, in
// words that follow its name. It returns "" if the start of the file shows nothing.
func FaidxFlaw(fasta string) string {
	text := sampleOf(os.Open(fasta))
	switch {
	case bgzf.IsBlock(text):
		text = sampleOf(infile.Open(fasta))
	case bytes.HasPrefix(text, []byte(bgzf.GzipMagic)):
		return "is compressed with gzip and not with bgzip"
	}
	if start := bytes.TrimLeft(text, "\r\n"); len(start) > 0 && start[0] != '>' {
		return "is not plain text that starts with >"
	}
	if bytes.Count(text, []byte("\r")) > bytes.Count(text, []byte("\r\n"))+1 { // the sample may end between the two
		return "has lines that end in a carriage return alone"
	}
	return layoutFlaw(text[:bytes.LastIndexByte(text, '\n')+1])
}

// sampleOf reads the start of a file, and closes it.
func sampleOf(file io.ReadCloser, err error) []byte {
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }()                           // it was only read
	text, _ := io.ReadAll(io.LimitReader(file, faidxSampleBytes)) // what there is will do
	return text
}

// layoutFlaw checks that only the last of a contig's lines differs in length, by being shorter.
func layoutFlaw(text []byte) string {
	width, ended := 0, false
	for line := range bytes.Lines(text) {
		switch {
		case line[0] == '>':
			width, ended = 0, false
		case line[0] == ';':
			return "has comment lines"
		case len(bytes.TrimSpace(line)) == 0:
			ended = true
		case ended || width > 0 && len(line) > width:
			return "has lines of different lengths within a contig"
		default:
			width, ended = max(width, len(line)), len(line) < width
		}
	}
	return ""
}
