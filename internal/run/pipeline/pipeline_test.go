package pipeline

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/strmap/strmap/internal/format/fastx"
	"github.com/strmap/strmap/internal/format/infile"
	"github.com/strmap/strmap/seqio"
)

// The tests run in synctest bubbles, which fail on a hang or a leaked goroutine,
// and in which sleeping takes no time.

// severalChunks is a number of reads.
const severalChunks = 5000

type workerFunc func([]seqio.Read, *Output) error

func (f workerFunc) Process(reads []seqio.Read, out *Output) error { return f(reads, out) }

func crew(threads int, f workerFunc) []Worker {
	workers := make([]Worker, threads)
	for i := range workers {
		workers[i] = f
	}
	return workers
}

func listNames(reads []seqio.Read, out *Output) error {
	for _, r := range reads {
		out.Streams[0] = append(append(out.Streams[0], r.Name...), '\n')
	}
	return nil
}

// numbered fills in format with each number below n.
func numbered(format string, n int) string {
	var text []byte
	for i := range n {
		text = fmt.Appendf(text, format, i)
	}
	return string(text)
}

const recordFormat = "@%d\nACGTACGTACGTACGTACGTACGTACGTACGT\n+\nIIIIIIIIIIIIIIIIIIIIIIIIIIIIIIII\n"

func sourceOf(t testing.TB, r io.Reader, o fastx.Options) *Source {
	file, err := infile.New("in", r)
	if err != nil {
		t.Fatal(err)
	}
	chunks, err := fastx.New([]*infile.File{file}, o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = chunks.Close() })
	return &Source{chunks}
}

func runText(t *testing.T, text string, workers []Worker, writers ...io.Writer) (err error) {
	synctest.Test(t, func(t *testing.T) {
		err = Run(t.Context(), only(sourceOf(t, strings.NewReader(text), fastx.Options{})), workers, writers...)
	})
	return err
}

// lastFirst makes later chunks finish before earlier ones.
func lastFirst(f workerFunc) workerFunc {
	var calls atomic.Int64
	return func(reads []seqio.Read, out *Output) error {
		time.Sleep(time.Hour / time.Duration(calls.Add(1)))
		return f(reads, out)
	}
}

func TestOutputIsInInputOrder(t *testing.T) {
	const reads = 9 * severalChunks // enough for buffers to be reused
	text, want := numbered(recordFormat, reads), numbered("%d\n", reads)
	for _, threads := range []int{1, 2, 7, 40} {
		var names, dots strings.Builder
		err := runText(t, text, crew(threads, lastFirst(func(reads []seqio.Read, out *Output) error {
			out.Streams[1] = append(out.Streams[1], strings.Repeat(".", len(reads))...)
			return listNames(reads, out)
		})), &names, &dots)
		if err != nil || names.String() != want || dots.Len() != reads {
			t.Errorf("%d threads: got %d and %d bytes, %v", threads, names.Len(), dots.Len(), err)
		}
	}
}

func TestFirstErrorInInputOrderWins(t *testing.T) {
	good := numbered(recordFormat, severalChunks)
	text := good + "@bad\nA-\n+\nII\n" + good + "@cut\nAC"
	for _, threads := range []int{1, 2, 16} {
		err := runText(t, text, crew(threads, lastFirst(listNames)), io.Discard)
		if want := fmt.Sprintf("in: record %d,", severalChunks+1); !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("%d threads: got %v, want %s", threads, err, want)
		}
		err = runText(t, text, crew(threads, lastFirst(func(reads []seqio.Read, _ *Output) error {
			return errors.New(string(reads[0].Name))
		})))
		if fmt.Sprint(err) != "0" {
			t.Errorf("%d threads: got the error of read %v", threads, err)
		}
	}
}

var errDiskFull = errors.New("disk full")

// A disk takes so many bytes and then fails.
type disk struct{ room int }

func (d *disk) Write(p []byte) (int, error) {
	n := min(len(p), d.room)
	if d.room -= n; n < len(p) {
		return n, errDiskFull
	}
	return n, nil
}

func TestWriteErrorAtEachByte(t *testing.T) {
	const size = 20 // two bytes to each of two writers for each of five chunks
	text := strings.Repeat(">a\n", 300)
	for room := range size + 1 {
		full := &disk{room}
		err := runText(t, text, crew(1+room%3, func(_ []seqio.Read, out *Output) error {
			out.Streams[0], out.Streams[1] = append(out.Streams[0], "ab"...), append(out.Streams[1], "cd"...)
			return nil
		}), full, full)
		if errors.Is(err, errDiskFull) != (room < size) || full.room != 0 {
			t.Errorf("room for %d bytes: got %v, with %d left", room, err, full.room)
		}
	}
}

// A lastByteLog keeps the last byte of each write.
type lastByteLog struct{ bytes []byte }

func (l *lastByteLog) Write(p []byte) (int, error) {
	l.bytes = append(l.bytes, p[len(p)-1])
	return len(p), nil
}

func TestSpillBoundsOutputAndKeepsOrder(t *testing.T) {
	text, large := numbered(">%d\n", 100), make([]byte, spillBytes)
	spill := func(reads []seqio.Read, out *Output) error {
		for _, mark := range []byte{reads[0].Name[0], '.'} {
			out.Streams[0] = append(append(out.Streams[0], large...), mark)
			if err := out.Spill(); err != nil {
				return err
			}
		}
		out.Streams[0] = append(out.Streams[0], ';')
		return out.Spill()
	}
	var log lastByteLog
	if err := runText(t, text, crew(2, lastFirst(spill)), &log); err != nil || string(log.bytes) != "0.;6.;" {
		t.Errorf("got writes that end with %q, %v", log.bytes, err)
	}
	if err := runText(t, text, crew(2, spill), &disk{}); !errors.Is(err, errDiskFull) {
		t.Errorf("got %v", err)
	}
}

func TestStopsWhileInputStalls(t *testing.T) {
	interrupted := errors.New("interrupted")
	for want, output := range map[error]io.Writer{interrupted: io.Discard, errDiskFull: &disk{}} {
		synctest.Test(t, func(t *testing.T) {
			stalled, _ := io.Pipe()
			defer func() { _ = stalled.Close() }()
			source := sourceOf(t, io.MultiReader(strings.NewReader(numbered(recordFormat, severalChunks)), stalled), fastx.Options{})
			ctx, cancel := context.WithTimeoutCause(t.Context(), time.Hour, interrupted)
			defer cancel()
			if err := Run(ctx, only(source), crew(3, listNames), output); !errors.Is(err, want) {
				t.Errorf("got %v, want %v", err, want)
			}
		})
	}
}

func TestStalledWriterStopsTheReading(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		source := sourceOf(t, strings.NewReader(strings.Repeat(">a\n", 20*severalChunks)), fastx.Options{})
		unread, output := io.Pipe()
		var chunks atomic.Int64
		time.AfterFunc(time.Hour, func() { _ = unread.Close() })
		err := Run(t.Context(), only(source), crew(1, func(reads []seqio.Read, out *Output) error {
			chunks.Add(1)
			return listNames(reads, out)
		}), output)
		if !errors.Is(err, io.ErrClosedPipe) || chunks.Load() > jobsPerThread+1 {
			t.Errorf("%d chunks were processed, %v", chunks.Load(), err)
		}
	})
}

func TestPeekedPairsComeAgain(t *testing.T) {
	text := numbered(">s%[1]d\nA\n>%[1]d/1\nC\n>%[1]d/2\nG\n", 3000)
	source := sourceOf(t, strings.NewReader(text), fastx.Options{Interleaved: true})
	pairs, err := source.PeekPairs(2000)
	peeked := Output{Streams: make([][]byte, 1)}
	if err != nil || listNames(pairs, &peeked) != nil || string(peeked.Streams[0]) != numbered("%[1]d\n%[1]d\n", 2000) {
		t.Errorf("peeked at %d reads, %v", len(pairs), err)
	}
	var names strings.Builder
	if err := Run(t.Context(), only(source), crew(2, listNames), &names); err != nil || names.String() != numbered("s%[1]d\n%[1]d\n%[1]d\n", 3000) {
		t.Errorf("got %d bytes of names, %v", names.Len(), err)
	}
}

func TestPeekGivesUpAmongSingleReads(t *testing.T) {
	text := numbered(">%d\n", 10*peekReadsPerPair) + ">p\n>p\n"
	if pairs, err := sourceOf(t, strings.NewReader(text), fastx.Options{Interleaved: true}).PeekPairs(10); len(pairs) != 0 || err != nil {
		t.Errorf("got %d reads, %v", len(pairs), err)
	}
}

// BenchmarkRun is the whole pipeline with nothing to map: it reads a plain file
// of 150-base reads, and writes their names to the null device.
func BenchmarkRun(b *testing.B) {
	const reads = 300_000
	format := "@A00123:45:HXXXXDSXX:1:1101:1000:%d\n" + strings.Repeat("ACGTT", 30) + "\n+\n" + strings.Repeat("F", 150) + "\n"
	path := filepath.Join(b.TempDir(), "reads.fq")
	null, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err := errors.Join(err, os.WriteFile(path, []byte(numbered(format, reads)), 0o600)); err != nil {
		b.Fatal(err)
	}
	defer func() { _ = null.Close() }()
	for b.Loop() {
		source, err := Open([]string{path}, seqio.ReadOptions{})
		if err != nil {
			b.Fatal(err)
		}
		if err := errors.Join(Run(b.Context(), only(source), crew(runtime.GOMAXPROCS(0), listNames), null), source.Close()); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.N*reads)/b.Elapsed().Seconds()/1e6, "Mreads/s")
}

// BenchmarkWrite is the writer's stage: a chunk's SAM into the page cache.
func BenchmarkWrite(b *testing.B) {
	const reads, recordLen, chunks = 2048, 420, 64
	sam := bytes.Repeat([]byte("x"), reads*recordLen)
	path := filepath.Join(b.TempDir(), "out.sam")
	for b.Loop() {
		file, err := os.Create(path)
		r := run{writers: []io.Writer{file}}
		for i := 0; i < chunks && err == nil; i++ {
			err = r.drain([][]byte{sam})
		}
		b.StopTimer()
		if err := errors.Join(err, file.Close(), os.Remove(path)); err != nil {
			b.Fatal(err)
		}
		b.StartTimer()
	}
	b.ReportMetric(float64(b.N*chunks*reads)/b.Elapsed().Seconds()/1e6, "Mreads/s")
}
