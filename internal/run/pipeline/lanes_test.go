package pipeline

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/strmap/strmap/internal/format/fastx"
	"github.com/strmap/strmap/seqio"
)

func only(source *Source) []Lane {
	return []Lane{{Open: func() (*Source, error) { return source, nil }}}
}

// loggedLanes have so many reads each, and mark their start and end in out.
func loggedLanes(t *testing.T, out *strings.Builder, reads ...int) (lanes []Lane) {
	for _, n := range reads {
		lane := only(sourceOf(t, strings.NewReader(numbered(recordFormat, n)), fastx.Options{}))[0]
		lane.Begin, lane.End = func() { out.WriteString("(") }, func() { out.WriteString(")") }
		lanes = append(lanes, lane)
	}
	return lanes
}

func tellPlace(_ []seqio.Read, out *Output) error {
	out.Streams[0] = fmt.Appendf(out.Streams[0], "%d:%d+%d ", out.Lane, out.EarlierReads, out.ReadsBefore)
	return nil
}

func TestWorkersGoOnFromLaneToLane(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		start := time.Now()
		err := Run(t.Context(), loggedLanes(t, &out, 70, 0, 5), crew(4, func(reads []seqio.Read, out *Output) error {
			time.Sleep(time.Hour)
			return tellPlace(reads, out)
		}), &out)
		if want := "(0:0+0 0:0+64 )()(2:70+0 )"; err != nil || out.String() != want || time.Since(start) != time.Hour {
			t.Errorf("got %q, %v after %v; want %q with all chunks at once", &out, err, time.Since(start), want)
		}
	})
}

func TestFaultOfALaneWaitsForItsTurn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		lanes, fault := loggedLanes(t, &out, 70, 5, 5), errors.New("not ready")
		lanes[1].Prepare = func() error { return fault }
		err := Run(t.Context(), lanes, crew(4, lastFirst(tellPlace)), &out)
		if want := "(0:0+0 0:0+64 )("; !errors.Is(err, fault) || out.String() != want {
			t.Errorf("got %q, %v; want %q", &out, err, want)
		}
	})
}

func TestFaultStopsALaneThatWaitsForInput(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		stalled, feed := io.Pipe()
		defer func() { _ = feed.Close() }()
		source := sourceOf(t, io.MultiReader(strings.NewReader(numbered(recordFormat, severalChunks)), stalled), fastx.Options{})
		lanes, fault := append(loggedLanes(t, new(strings.Builder), 5), only(source)...), errors.New("cannot map")
		lanes[1].Prepare = func() error {
			_, err := source.PeekReads(2 * severalChunks)
			return err
		}
		if err := Run(t.Context(), lanes, crew(2, lastFirst(func([]seqio.Read, *Output) error { return fault })), io.Discard); !errors.Is(err, fault) {
			t.Errorf("got %v", err)
		}
	})
}
