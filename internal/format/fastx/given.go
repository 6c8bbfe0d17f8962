package fastx

import (
	"errors"
	"fmt"
	"io"

	"github.com/strmap/strmap/internal/format/infile"
)

// Given returns a source of the reads that next gives, in batches of any size,
// until io.EOF. They are cut into chunks as those of a file of pairs are.
// R is seqio.Read, as for AppendReads.
func Given[R anyRead[M], M ~uint8](next func() ([]R, error)) *Source {
	return &Source{given: true, readers: []recordReader{&givenReader[R, M]{nextBatch: next}}, stop: make(chan struct{})}
}

// A givenReader takes reads as they are, but for what would make a record invalid.
type givenReader[R anyRead[M], M ~uint8] struct {
	nextBatch func() ([]R, error)
	batch     []R
	end       error // follows batch
	count     int64
	last      entry
}

func (g *givenReader[R, M]) next(r *entry, _ *Chunk) error {
	for len(g.batch) == 0 && g.end == nil {
		g.batch, g.end = g.nextBatch()
	}
	if len(g.batch) == 0 {
		if errors.Is(g.end, io.EOF) && g.last.mate == First {
			return g.fault("is a first mate that no second follows")
		}
		return g.end
	}
	read := readFields[M](g.batch[0])
	*r = entry{name: read.Name, comment: read.Comment, bases: read.Bases, qualities: read.Qualities, mate: uint8(read.Mate), failed: read.Failed}
	afterFirst := g.last.mate == First
	if afterFirst && r.mate != Second {
		return g.fault("is a first mate that no second follows")
	}
	g.batch, g.last, g.count = g.batch[1:], *r, g.count+1
	switch {
	case !afterFirst && r.mate == Second:
		return g.fault("is a second mate that follows no first")
	case len(r.name) == 0 || len(r.name) > maxNameLen || nameLen(r.name) < len(r.name):
		return g.fault("has a name that SAM does not allow")
	case len(r.qualities) > 0 && len(r.qualities) != len(r.bases):
		return g.fault(fmt.Sprintf("has %d bases but %d qualities", len(r.bases), len(r.qualities)))
	case len(r.bases) > maxReadLen:
		return g.fault(errTooLong.Error())
	case len(r.bases) > MaxShortLen && r.mate != Single:
		return g.fault(errLongMate.Error())
	}
	return nil
}

func (g *givenReader[R, M]) fault(cause string) error {
	return fmt.Errorf("read %d, %s, %s", g.count, infile.Quote(g.last.name), cause)
}
