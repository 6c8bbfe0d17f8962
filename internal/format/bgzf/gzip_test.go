package bgzf

import (
	"bufio"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/iotest"
	"testing/synctest"
)

var smallSpans = spanSizes{own: 4 << 10, overlap: 4 << 10, text: 64 << 10, buffer: 4 << 10}

// fastq has headers that copy one another, so that markers last to the end of a stretch.
func fastq(random *rand.Rand, size int) (text []byte) {
	for len(text) < size {
		text = fmt.Appendf(text, "@machine:7:flowcell:%d\n", random.IntN(1e5))
		for _, line := range []struct{ letters, end string }{{"ACGT", "\n+\n"}, {"FFFFFFFFF:,\xfe", "\n"}} {
			for range 60 {
				text = append(text, line.letters[random.IntN(len(line.letters))])
			}
			text = append(text, line.end...)
		}
	}
	return text
}

// member returns gzip whose blocks hold at most blockText bytes.
func member(text []byte, level, blockText int) []byte {
	var out bytes.Buffer
	w, _ := gzip.NewWriterLevel(&out, level) // the levels are valid, and a Buffer does not fail
	for part := range slices.Chunk(text, blockText) {
		_, _ = w.Write(part)
		_ = w.Flush()
	}
	_ = w.Close()
	return out.Bytes()
}

// gzipFiles are of every kind that guesses meet. The first two are of the usual kind.
func gzipFiles() [][]byte {
	random := rand.New(rand.NewPCG(5, 6))
	text := fastq(random, 150_000)
	usual := member(text, 4, 5000)
	var many []byte
	for part := range slices.Chunk(text, 9000) {
		many = append(many, member(part, 1, 4000)...)
	}
	// The second member reaches back before its start, into text that the first did end with.
	var reaching bytes.Buffer
	w, _ := flate.NewWriterDict(&reaching, 6, text[:20_000])
	_, _ = w.Write(text[10_000:22_000])
	_ = w.Close()
	const headerLen, trailerLen = 10, 8
	second := member(text[10_000:22_000], 1, 1e6)
	return [][]byte{
		usual,
		many,
		member(text, 1, 1e6), // blocks longer than a span
		member(text[:40_000], flate.HuffmanOnly, 3000),
		member(text[:20_000], 4, 30),                      // blocks with the fixed codes
		member(usual, flate.NoCompression, 20_000),        // stored blocks, full of false starts
		member(bytes.Repeat(text[:3000], 200), 4, 40_000), // more text than a span may hold
		slices.Concat(usual, make([]byte, 30_000), encoded(text[:70_000]), usual),
		slices.Concat(member(text[:20_000], 4, 5000), second[:headerLen], reaching.Bytes(), second[len(second)-trailerLen:], usual),
	}
}

// compareReaders shares the work after some bytes of text. The input ends with end.
// It returns the length of the text, and how much of it came from guesses.
func compareReaders(t *testing.T, stored []byte, end error, threads, after int) (size, adopted int64) {
	t.Helper()
	input := func() io.Reader { return io.MultiReader(bytes.NewReader(stored), iotest.ErrReader(end)) }
	want, wantErr := io.ReadAll(NewSerialReader(bufio.NewReaderSize(input(), 64<<10)))

	g := NewGzipReader(bufio.NewReader(iotest.HalfReader(input())))
	defer g.Stop()
	g.sizes = smallSpans
	var got bytes.Buffer
	_, _ = io.CopyN(&got, g, int64(after)) // an error is repeated
	g.Share(threads)
	if _, err := got.ReadFrom(g); !errors.Is(err, wantErr) || !bytes.Equal(got.Bytes(), want) {
		t.Fatalf("%d threads after %d bytes: got %d bytes, %v; want %d, %v", threads, after, got.Len(), err, len(want), wantErr)
	}
	if wantErr == nil && g.joiner != nil {
		adopted = g.joiner.adopted
	}
	return int64(len(want)), adopted
}

func TestGuessesGiveMostOfUsualFiles(t *testing.T) {
	for i, stored := range gzipFiles() {
		if size, adopted := compareReaders(t, stored, io.EOF, 3, 0); i < 2 && adopted < size*9/10 {
			t.Errorf("file %d: %d of %d bytes came from guesses", i, adopted, size)
		}
	}
}

func TestSharedReaderAgreesWithSerialOnDamagedFiles(t *testing.T) {
	random, errDisk := rand.New(rand.NewPCG(7, 8)), errors.New("the disk failed")
	for _, whole := range gzipFiles() {
		for round := range 18 {
			stored, end, at := slices.Clone(whole), io.EOF, random.IntN(len(whole))
			if round >= 12 {
				at = len(whole) - 1 - random.IntN(12) // in or near the trailer
			}
			switch round % 6 {
			case 0, 1:
				stored[at] ^= 1 << random.IntN(8)
			case 2:
				stored = stored[:at]
			case 3:
				stored, end = stored[:at], errDisk
			case 4:
				clear(stored[at:min(at+random.IntN(9000), len(stored))])
			case 5:
				stored = slices.Delete(stored, at, min(at+random.IntN(9000), len(stored)))
			}
			compareReaders(t, stored, end, 2+random.IntN(4), random.IntN(2)*random.IntN(60_000))
		}
	}
}

func FuzzSharedGzip(f *testing.F) {
	files := gzipFiles()
	for i := range files {
		f.Add(uint8(i), uint32(9000), []byte{1}, uint32(0), uint16(0))
		f.Add(uint8(i), uint32(0), []byte{}, uint32(5000), uint16(40_000))
	}
	f.Fuzz(func(t *testing.T, file uint8, at uint32, damage []byte, lost uint32, after uint16) {
		stored := slices.Clone(files[int(file)%len(files)])
		for i, b := range damage {
			stored[(int(at)+i)%len(stored)] ^= b
		}
		compareReaders(t, stored[:len(stored)-int(lost)%len(stored)], io.EOF, 2+int(after%3), int(after))
	})
}

// The bubble also fails if a goroutine outlives Stop.
func TestSharedReaderStaysNearItsReader(t *testing.T) {
	stored := bytes.Repeat(member(fastq(rand.New(rand.NewPCG(1, 1)), 50_000), 1, 5000), 30)
	synctest.Test(t, func(t *testing.T) {
		const threads = 4
		input := bytes.NewReader(stored)
		g := NewGzipReader(bufio.NewReader(input))
		g.sizes = smallSpans
		g.Share(threads)
		if _, err := g.Read(make([]byte, 1)); err != nil {
			t.Fatal(err)
		}
		synctest.Wait()
		if loaded := len(stored) - input.Len(); loaded < threads*smallSpans.own || loaded > (threads+heldSpans+2)*smallSpans.own {
			t.Errorf("%d bytes were loaded", loaded)
		}
		g.Stop()
		if _, err := io.Copy(io.Discard, g); !errors.Is(err, fs.ErrClosed) {
			t.Errorf("after Stop: %v", err)
		}
	})
}
