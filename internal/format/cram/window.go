package cram

import "github.com/strmap/strmap/genome"

// aheadLetters are unpacked beyond a record that overlaps the one before: in sorted
// records at some depth, the next few will need them.
const aheadLetters = 1024

// letterWindow holds a stretch of the reference, unpacked.
type letterWindow struct {
	from int64
	held []byte
}

// letters returns those in [from, to). They are valid until the next call.
func (w *letterWindow) letters(g *genome.Genome, from, to int64) []byte {
	if end := w.from + int64(len(w.held)); from < w.from || to > end {
		last := to
		if from >= w.from && from < end {
			last = min(to+aheadLetters, g.Len())
		}
		w.from, w.held = from, g.AppendLetters(w.held[:0], from, last)
	}
	return w.held[from-w.from : to-w.from]
}
