package inflate

import (
	"bufio"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"errors"
	"io"
	"math/bits"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"testing/iotest"

	library "github.com/klauspost/compress/flate"
)

func deflated(t testing.TB, text []byte, level int) []byte {
	var out bytes.Buffer
	w, err := flate.NewWriter(&out, level)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := w.Write(text); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// inflated returns the text, and the input that follows the stream.
func inflated(r *Reader, input io.Reader) (text, rest []byte, err error) {
	source := bufio.NewReader(input)
	r.Reset(source)
	if text, err = io.ReadAll(r); err == nil {
		rest, err = io.ReadAll(source)
	}
	return text, rest, err
}

// varied has letters so rare that their codes are long, and matches of all sizes.
func varied(random *rand.Rand, n int) (text []byte) {
	for len(text) < n {
		text = append(text, byte(bits.TrailingZeros32(random.Uint32())))
		if random.IntN(20) == 0 {
			distance := 1 + random.IntN(min(len(text), 1<<random.IntN(16)))
			for range random.IntN(1 << random.IntN(10)) {
				text = append(text, text[len(text)-distance])
			}
		}
	}
	return text[:n]
}

func TestRoundTrip(t *testing.T) {
	random, r := rand.New(rand.NewPCG(1, 2)), new(Reader)
	for _, n := range []int{0, 1, 40, 3000, windowLen, 3 * windowLen} {
		for _, level := range []int{flate.NoCompression, flate.HuffmanOnly, 1, 4} {
			want := varied(random, n)
			input := iotest.HalfReader(bytes.NewReader(append(deflated(t, want, level), "rest"...)))
			if got, rest, err := inflated(r, input); !bytes.Equal(got, want) || string(rest) != "rest" || err != nil {
				t.Errorf("%d bytes at level %d: got %d bytes, then %q, %v", n, level, len(got), rest, err)
			}
		}
	}
}

func smallStreams(t testing.TB) [][]byte {
	text := varied(rand.New(rand.NewPCG(3, 4)), 2000)
	return [][]byte{deflated(t, text[:20], flate.NoCompression), deflated(t, []byte("abcabcabcabc"), 6), deflated(t, text, 6)}
}

func TestCutShortAtEachByte(t *testing.T) {
	r := new(Reader)
	for _, stream := range smallStreams(t) {
		whole, _, _ := inflated(r, bytes.NewReader(stream))
		for n := range stream {
			if got, _, err := inflated(r, bytes.NewReader(stream[:n])); !errors.Is(err, io.ErrUnexpectedEOF) || !bytes.HasPrefix(whole, got) {
				t.Errorf("%d of %d bytes: got %d bytes, %v", n, len(stream), len(got), err)
			}
		}
	}
}

// checkAgainstTwin allows one difference: Reader takes a code with unused room,
// and objects only if the data uses that room.
func checkAgainstTwin(t *testing.T, r *Reader, stream []byte) {
	want, twinErr := io.ReadAll(flate.NewReader(bytes.NewReader(stream)))
	got, _, err := inflated(r, bytes.NewReader(stream))
	if twinErr == nil && (err != nil || !bytes.Equal(got, want)) || err == nil && !bytes.HasPrefix(got, want) {
		t.Errorf("%x: got %d bytes, %v; want %d, %v", stream, len(got), err, len(want), twinErr)
	}
}

func TestEachFlippedBitAgreesWithTwin(t *testing.T) {
	r := new(Reader)
	for _, stream := range smallStreams(t) {
		for bit := range 8 * len(stream) {
			flipped := slices.Clone(stream)
			flipped[bit/8] ^= 1 << (bit % 8)
			checkAgainstTwin(t, r, flipped)
		}
	}
}

func FuzzInflate(f *testing.F) {
	for _, stream := range smallStreams(f) {
		f.Add(stream)
	}
	r := new(Reader)
	f.Fuzz(func(t *testing.T, stream []byte) { checkAgainstTwin(t, r, stream) })
}

func BenchmarkInflate(b *testing.B) {
	stored, err := os.ReadFile("../../../testdata/reads_1.fq.gz")
	if err != nil {
		b.Fatal(err)
	}
	unzipped, err := gzip.NewReader(bytes.NewReader(stored))
	if err != nil {
		b.Fatal(err)
	}
	text, err := io.ReadAll(unzipped)
	if err != nil {
		b.Fatal(err)
	}
	stream, ours := deflated(b, text, flate.DefaultCompression), new(Reader)
	for name, open := range map[string]func(*bufio.Reader) io.Reader{
		"ours":      func(source *bufio.Reader) io.Reader { ours.Reset(source); return ours },
		"klauspost": func(source *bufio.Reader) io.Reader { return library.NewReader(source) },
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if _, err := io.Copy(io.Discard, open(bufio.NewReaderSize(bytes.NewReader(stream), 64<<10))); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// Each byte of a stream without matches holds at most eight bytes of text.
func TestCutStreamGivesEveryWholeSymbol(t *testing.T) {
	text, r := varied(rand.New(rand.NewPCG(5, 6)), 6000), new(Reader)
	for level, most := range map[int]int{flate.NoCompression: 1, flate.HuffmanOnly: 8} {
		stream := deflated(t, text, level)
		for lost := range 30 {
			if got, _, _ := inflated(r, bytes.NewReader(stream[:len(stream)-lost])); len(text)-len(got) > most*lost {
				t.Errorf("level %d: the last %d bytes took %d of text with them", level, lost, len(text)-len(got))
			}
		}
	}
}
