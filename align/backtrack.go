package align

// The search of Li and Durbin, "Fast and accurate short read alignment with
// Burrows-Wheeler transform" (2009). It walks from the read's end to its start
// and tries a match, a substitution, an insertion and a deletion at each base.
// The D table bounds the edits that the rest of the read must need, and a branch
// with fewer edits left is dropped.

import (
	"cmp"
	"math"
	"slices"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/fmindex"
)

// branchesInFlight is how many branches take turns, each waiting for its block
// of the index. More hide more latency, but stray further from depth-first order.
const branchesInFlight = 16

// Match is a string of the indexed text that is near a read.
type Match struct {
	Rows  fmindex.Interval // where the string occurs
	Len   int              // the string's length
	Edits int              // the fewest edits, with no leading or trailing deletion
}

// Backtracker searches an index by backtracking. It reuses its memory from one
// read to the next, so each goroutine needs its own.
type Backtracker struct {
	// NoTable turns the D table off. The matches are the same, and take longer.
	NoTable bool

	index    *fmindex.Index
	read     []byte
	distance Distance
	needed   []int32 // the D table: read[:i] needs at least needed[i] edits
	stack    []branch
	matches  []Match
}

// branch is an alignment of read[rest:] with a string of the text.
type branch struct {
	rows                fmindex.Interval
	rest, length, edits int32
	last                cigar.Kind
}

// NewBacktracker returns a Backtracker for an index.
func NewBacktracker(index *fmindex.Index) *Backtracker {
	return &Backtracker{index: index}
}

// Search appends to dst every string of the text within the distance of the
// read, once each, fewest edits first.
//
// A step is one extension in the index. If maxSteps is positive, the search
// gives up after about that many, and complete is false: then matches may be
// missing, and those returned may need fewer edits than they say.
func (b *Backtracker) Search(dst []Match, read []byte, d Distance, maxSteps int) (matches []Match, complete bool) {
	if maxSteps <= 0 {
		maxSteps = math.MaxInt
	}
	b.read, b.distance, b.matches, b.stack = read, d, dst, b.stack[:0]
	steps := b.fillTable()
	b.push(branch{rows: b.index.All(), rest: int32(len(read))})

	var turn [branchesInFlight]branch
	for len(b.stack) > 0 && steps < maxSteps {
		below := max(0, len(b.stack)-len(turn))
		n := copy(turn[:], b.stack[below:])
		b.stack = b.stack[:below]
		for i := range turn[:n] {
			b.index.Prefetch(turn[i].rows)
		}
		for _, from := range turn[:n] {
			b.expand(from)
		}
		steps += n
	}
	matches, b.matches = b.matches, nil
	return matches[:len(dst)+len(distinct(matches[len(dst):]))], len(b.stack) == 0
}

// fillTable computes the D table and returns the steps that it took. Each piece
// of the read that occurs nowhere costs an edit. The index holds both strands,
// so a piece grows to the right as its reverse complement grows to the left.
func (b *Backtracker) fillTable() (steps int) {
	b.needed = slices.Grow(b.needed[:0], len(b.read)+1)[:len(b.read)+1]
	clear(b.needed)
	if b.NoTable || b.distance.Edits == 0 {
		return 0
	}
	rows, pieces := b.index.All(), int32(0)
	for i, code := range b.read {
		if code < unknown {
			rows = b.index.ExtendLeft(rows, complement(code))
		}
		if code >= unknown || rows.Lo >= rows.Hi {
			rows = b.index.All()
			pieces++
		}
		b.needed[i+1] = pieces
	}
	return len(b.read)
}

// expand pushes every way of going on from a branch, the match last so that it
// is tried first.
func (b *Backtracker) expand(from branch) {
	code := b.read[from.rest-1]
	if int(from.edits+b.needed[from.rest-1]) >= b.distance.Edits {
		if code < unknown {
			b.push(from.then(cigar.Match, b.index.ExtendLeft(from.rows, code), 0))
		}
		return
	}
	var next [bases]fmindex.Interval
	b.index.ExtendLeftAll(from.rows, &next)
	if !b.distance.Hamming {
		b.pushGaps(from, &next)
	}
	for base, rows := range next {
		if byte(base) != code {
			b.push(from.then(cigar.Match, rows, 1))
		}
	}
	if code < unknown {
		b.push(from.then(cigar.Match, next[code], 0))
	}
}

// pushGaps never puts an insertion beside a deletion: a substitution is cheaper.
func (b *Backtracker) pushGaps(from branch, next *[bases]fmindex.Interval) {
	if from.last != cigar.Deletion {
		b.push(from.then(cigar.Insertion, from.rows, 1))
	}
	if from.last != cigar.Insertion && from.length > 0 {
		for _, rows := range next {
			b.push(from.then(cigar.Deletion, rows, 1))
		}
	}
}

// then returns the branch after one more operation.
func (br branch) then(kind cigar.Kind, rows fmindex.Interval, edits int32) branch {
	br.rows, br.last = rows, kind
	br.edits += edits
	if kind != cigar.Deletion {
		br.rest--
	}
	if kind != cigar.Insertion {
		br.length++
	}
	return br
}

// push drops a hopeless branch, reports a finished one and stacks any other.
func (b *Backtracker) push(br branch) {
	switch {
	case br.rows.Lo >= br.rows.Hi || int(br.edits+b.needed[br.rest]) > b.distance.Edits:
	case br.rest > 0:
		b.stack = append(b.stack, br)
	case br.length > 0:
		b.matches = append(b.matches, Match{Rows: br.rows, Len: int(br.length), Edits: int(br.edits)})
	}
}

// distinct keeps the best match of each string, in place, fewest edits first.
func distinct(matches []Match) []Match {
	byString := func(a, b Match) int { return cmp.Or(cmp.Compare(a.Rows.Lo, b.Rows.Lo), a.Len-b.Len) }
	slices.SortFunc(matches, func(a, b Match) int { return cmp.Or(byString(a, b), a.Edits-b.Edits) })
	matches = slices.CompactFunc(matches, func(a, b Match) bool { return byString(a, b) == 0 })
	slices.SortFunc(matches, func(a, b Match) int { return cmp.Or(a.Edits-b.Edits, byString(a, b)) })
	return matches
}
