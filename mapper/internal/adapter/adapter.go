// Package adapter finds where the insert of a read ends, and an adapter or a poly-G
// tail begins:
//
//	overlap.go  mates that read through each other, whatever the adapter
//	known.go    the adapters of the common kits, and poly-G
//	restore.go  those bases as a soft clip
//
// It looks once the whole read has been sought, so that ordinary reads cost next to
// nothing, and bases that the reference has too are never taken for an adapter. The
// insert is then sought anew, as if a trimmer had cut the rest off.
package adapter

import (
	"cmp"

	"github.com/strmap/strmap/internal/adapters"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/effort"
	"github.com/strmap/strmap/mapper/internal/insert"
)

// Clipper clips the reads of a Loader.
type Clipper struct {
	Loader *effort.Loader

	comparer  aln.Comparer
	clipped   []*effort.Read
	libraries [effort.MaxBatch]insert.Library // for the pairs among those that read through
}

// end is where an insert ends in its read, and the name of what follows, if anything does.
type end struct {
	at   int
	name string
}

// Clip cuts each query that goes on past its insert. It returns those reads and their
// mates, which must be sought again. No read or pair is cut twice.
func (c *Clipper) Clip(batch []*effort.Read) []*effort.Read {
	c.clipped = c.clipped[:0] // batch may be this very list
	for _, r := range batch {
		switch {
		case r.Adapter != "", r.Mate != nil && r.Mate.Adapter != "":
		case r.Mate == nil:
			if e := c.knownEnd(r, shortestAlone); e.at < r.Len {
				c.cut(r, e)
			}
		case r.IsSecond():
			c.clipPair(r.Mate, r)
		}
	}
	return c.clipped
}

func (c *Clipper) clipPair(a, b *effort.Read) {
	if c.endsWell(a) && c.endsWell(b) && lieApart(a, b) {
		return
	}
	var aEnd, bEnd end
	if n := c.readThrough(a, b); n > 0 {
		name := cmp.Or(nameAfter(a, n), nameAfter(b, n), adapters.Unknown)
		aEnd, bEnd = endAt(a, n, name), endAt(b, n, name)
		c.expectInsert(a, b, n)
	} else {
		aEnd, bEnd = c.knownEnd(a, shortestInPair), c.knownEnd(b, shortestInPair)
	}
	if aEnd.at < a.Len || bEnd.at < b.Len {
		c.cut(a, aEnd)
		c.cut(b, bEnd)
	}
}

// expectInsert makes two mates a proper pair where they cover the same n bases, and nowhere
// else, whatever sizes the library has.
func (c *Clipper) expectInsert(a, b *effort.Read, n int) {
	own := &c.libraries[len(c.clipped)]
	own.Floor, own.Circles, own.Divergent = a.Inserts.Floor, a.Inserts.Circles, a.Inserts.Divergent
	own.Set(insert.Model{Orientation: insert.FR, Mean: float64(n), Min: 1, Max: n + n/2}) // with room for a deletion
	a.Inserts, b.Inserts, a.ReadThrough, b.ReadThrough = own, own, true, true
}

func (c *Clipper) cut(r *effort.Read, e end) {
	c.Loader.Restart(r, e.at)
	r.Adapter, c.clipped = e.name, append(c.clipped, r)
}

// endBases is how many bases of an adapter may have been aligned, because enough of them match by chance.
const endBases = 16

// endsWell reports whether r's best alignment reaches its last base, with at most one edit near there.
func (c *Clipper) endsWell(r *effort.Read) bool {
	if r.Found.Best < 0 {
		return false
	}
	best := r.Found.Top()
	if best.Penalty <= r.Scores.Substitution && best.Len() == r.Len {
		return true
	}
	_, to := r.Span(best)
	return to == r.Len && c.comparer.Unexplained(&r.Query, best, max(to-endBases, 0), to) <= 1
}

// anchorBases before a suspected adapter show that an alignment belongs to the insert.
const anchorBases = 24

// unexplained returns the fewest of r's bases [from, to) that are left unexplained by an
// alignment of the bases before them. One of these bases alone says nothing: a large
// genome has poly-G somewhere, and many an assembly has adapters.
func (c *Clipper) unexplained(r *effort.Read, from, to int) int {
	least := to - from
	for i := range r.Found.All {
		a := &r.Found.All[i]
		if start, end := r.Span(a); start <= max(from-anchorBases, 0) && end > from && isGood(&r.Found, a) {
			least = min(least, c.comparer.Unexplained(&r.Query, a, from, to))
		}
	}
	return least
}

// partBases of a read that match the reference are no accident, and worth a record.
const partBases = 30

// goesOn reports whether r has a good alignment of its bases after the given one, apart from
// a poly-G tail, that leaves out those before the first. To cut them off would lose it.
func goesOn(r *effort.Read, first, after int) bool {
	last, _ := polyG(r.Read.Bases[:r.Len])
	for i := range r.Found.All {
		a := &r.Found.All[i]
		if from, to := r.Span(a); from >= first && min(to, last)-max(from, after) >= partBases && a.Score >= r.MinScore && isGood(&r.Found, a) {
			return true
		}
	}
	return false
}

// isGood reports whether a is one of the alignments that may tell where its read belongs.
func isGood(found *aln.List, a *aln.Alignment) bool { return 2*a.Score >= found.Top().Score }
