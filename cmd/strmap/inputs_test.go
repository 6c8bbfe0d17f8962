package main

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/biogo/hts/bgzf"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/unicode"
)

const (
	// twoContigs serves as a reference with a repeat, and as reads.
	twoContigs = ">a one\nGCAGCGCAACACCCTTATCTGGTTGCCGACGGATGGTGATGCCGAGAACTTTATGAAAAC\n>b\nGCAGCGCAACACCCTTATCTGGTTGCCGACGGATGGTGAT\n"

	// twoContigsBzip2 is in base 64. Go has no bzip2 writer.
	twoContigsBzip2 = "QlpoOTFBWSZTWY9VlvQAAANfAEAQQAAAASiABAAyAaAAVCSn6UgyaCQqep5R6mlZfu7ha2xwhCODxNeMoYxqkMhR0LhiUTosyUQyFZiIjKDR2fc5+LuSKcKEhHqst6A="

	// oddName says nothing true about a file's content.
	oddName = "mes donn\u00e9es.txt.xz"
)

// textReaders is every command and place that takes a file of sequences.
var textReaders = [][]string{
	{"index", "-p", "built", oddName},
	{"repeats", "-l", "30", oddName},
	{"map", oddName, "clean.fa"},
	{"map", "clean.fa", oddName},
	{"search", "-e", "1", oddName, "clean.fa"},
	{"search", "-e", "1", "clean.fa", oddName},
}

var anyProgramLine = regexp.MustCompile(`(?m)^@PG.*\n`)

// runOnText runs a command with oddName holding stored. Its result is the output
// without the command line; for an index, that of mapping against it.
func runOnText(t *testing.T, args []string, stored string) (result, messages string, status int) {
	folder := t.TempDir()
	for name, content := range map[string]string{oddName: stored, "clean.fa": twoContigs} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for {
		var stdout, stderr strings.Builder
		command := exec.Command("strmap", append([]string{"-v1"}, args...)...)
		command.Dir, command.Stdout, command.Stderr = folder, &stdout, &stderr
		command.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0")
		if err := command.Run(); err != nil || args[0] != "index" {
			return anyProgramLine.ReplaceAllString(stdout.String(), ""), stderr.String(), command.ProcessState.ExitCode()
		}
		args = []string{"map", "built", "clean.fa"}
	}
}

func compressedBy(t *testing.T, format, text string) string {
	var out bytes.Buffer
	var w io.WriteCloser
	switch format {
	case "gzip":
		w = gzip.NewWriter(&out)
	case "BGZF":
		w = bgzf.NewWriter(&out, 1)
	default:
		w, _ = zstd.NewWriter(&out) // only an option can fail
	}
	if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestEveryCommandTakesEveryWrapping(t *testing.T) {
	crlf := strings.ReplaceAll(twoContigs, "\n", " \r\n\r\n")
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)
	if err != nil {
		t.Fatal(err)
	}
	bzip2, err := base64.StdEncoding.DecodeString(twoContigsBzip2)
	if err != nil {
		t.Fatal(err)
	}
	forms := map[string]string{
		"gzip members, mark, CRLF":   compressedBy(t, "gzip", "\ufeff"+crlf[:30]) + compressedBy(t, "gzip", crlf[30:]),
		"BGZF, UTF-16":               compressedBy(t, "BGZF", utf16),
		"zstd, CR, no final newline": compressedBy(t, "zstd", strings.ReplaceAll(strings.TrimSpace(twoContigs), "\n", "\r")),
		"bzip2":                      string(bzip2),
	}
	for _, args := range textReaders {
		want, messages, _ := runOnText(t, args, twoContigs)
		if !strings.Contains(want, "b\t0\t") && !strings.Contains(want, "b\t256\t") {
			t.Fatalf("%q on clean text: got %q, %s", args, want, messages)
		}
		for form, stored := range forms {
			if got, messages, status := runOnText(t, args, stored); got != want || status != 0 {
				t.Errorf("%q on %s: status %d, %s\n got %q\nwant %q", args, form, status, messages, got, want)
			}
		}
	}
}

func TestEveryCommandRefusesBrokenFiles(t *testing.T) {
	const endBlockLen, gzipTrailerLen = 28, 8
	gzipped, blocks := compressedBy(t, "gzip", twoContigs), compressedBy(t, "BGZF", twoContigs)
	body := gzipped[:len(gzipped)-gzipTrailerLen]
	for stored, want := range map[string]string{
		body: "the gzip data is cut short",
		body + strings.Repeat("x", gzipTrailerLen): "the gzip data is corrupt",
		blocks[:len(blocks)-endBlockLen]:           "the BGZF data is cut short: its end block is missing",
		"<html><title>404</title></html>\n":        "seems to be an HTML",
	} {
		for _, args := range textReaders {
			_, messages, status := runOnText(t, args, stored)
			if status != 1 || !strings.Contains(messages, oddName+": "+want) || strings.Count(messages, "\n") != 1 {
				t.Errorf("%q: got status %d and %q, want %s", args, status, messages, want)
			}
		}
	}
}
