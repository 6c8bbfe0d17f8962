package pipeline

import (
	"errors"
	"io"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/strmap/strmap/internal/format/fastx"
	"github.com/strmap/strmap/seqio"
)

// longReads gives reads of one length for ever, and counts them.
func longReads(length int, given *atomic.Int64) *Source {
	batch := []seqio.Read{{Name: []byte("r"), Bases: make([]byte, length)}}
	return &Source{fastx.Given(func() ([]seqio.Read, error) {
		given.Add(1)
		return batch, nil
	})}
}

func TestOthersRunOnPastASlowLongRead(t *testing.T) {
	const threads, length = 2, 200_000
	synctest.Test(t, func(t *testing.T) {
		var given atomic.Int64
		enough := errors.New("enough")
		err := Run(t.Context(), only(longReads(length, &given)), crew(threads, func(_ []seqio.Read, out *Output) error {
			if out.ReadsBefore == 0 {
				time.Sleep(time.Hour)
				return enough
			}
			return nil
		}))
		if want := int64(threads*bytesPerThread/(2*length) + 1); !errors.Is(err, enough) || given.Load() != want {
			t.Errorf("%d reads were taken, want %d: %v", given.Load(), want, err)
		}
	})
}

func TestASlowOutputDoesNotWidenTheWindow(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var given atomic.Int64
		unread, output := io.Pipe()
		time.AfterFunc(time.Hour, func() { _ = unread.Close() })
		err := Run(t.Context(), only(longReads(200_000, &given)), crew(1, func(reads []seqio.Read, out *Output) error {
			time.Sleep(time.Second)
			return listNames(reads, out)
		}), output)
		if !errors.Is(err, io.ErrClosedPipe) || given.Load() > jobsPerThread+1 {
			t.Errorf("%d reads were taken: %v", given.Load(), err)
		}
	})
}

func TestPeekGivesUpAtOnceOnLongReads(t *testing.T) {
	var given atomic.Int64
	if pairs, err := longReads(15_000, &given).PeekPairs(10_000); len(pairs) != 0 || err != nil || given.Load() > 4 {
		t.Errorf("%d reads were taken: %v", given.Load(), err)
	}
	text := ">long\n" + strings.Repeat("A", 15_000) + "\n" + numbered(">%[1]d\nA\n>%[1]d\nC\n", 100)
	if pairs, err := sourceOf(t, strings.NewReader(text), fastx.Options{Interleaved: true}).PeekPairs(10_000); len(pairs) != 200 || err != nil {
		t.Errorf("got %d mates after one long read: %v", len(pairs), err)
	}
}
