package fastx

import "slices"

// The values of seqio.Mate.
const (
	Single = iota
	First
	Second
)

// An entry is where a file's record lies in a chunk's text. Until the chunk is
// parsed, name is the whole header.
type entry struct {
	name, comment, bases, qualities []byte
	mate                            uint8
	failed                          bool
	at                              int64 // the line of its header, or in BAM the number of its record
}

// readFields are those of seqio.Read, which cannot be named here because seqio
// imports this package.
type readFields[M any] = struct {
	Name, Comment, Bases, Qualities []byte
	Mate                            M
	Failed                          bool
}

type anyRead[M any] interface{ ~readFields[M] }

// AppendReads checks, normalises and pairs a chunk's reads and appends them, or
// returns the first fault among them. They are valid until the chunk is
// released. Different chunks may be read at once.
// R is seqio.Read.
func AppendReads[R anyRead[M], M ~uint8](dst []R, c *Chunk) ([]R, error) {
	entries, err := c.parse()
	dst = slices.Grow(dst, len(entries))
	for i := range entries {
		e := &entries[i]
		dst = append(dst, R{Name: e.name, Comment: e.comment, Bases: e.bases, Qualities: e.qualities, Mate: M(e.mate), Failed: e.failed})
	}
	return dst, err
}
