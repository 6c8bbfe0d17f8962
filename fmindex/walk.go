package fmindex

import (
	"slices"

	"github.com/strmap/strmap/internal/kernel/prefetch"
	"github.com/strmap/strmap/internal/kernel/twobit"
)

// Walk asks for a pattern to be cut into pieces, from its end to its start.
// A piece grows leftwards from K bases until it occurs at most once, or until
// it has MinLen bases and at most MaxRows occurrences, or until the pattern
// runs out. Fewer than K bases at the start are left over.
type Walk struct {
	// Pattern is packed like a [remap.Packed], with a spare word at its end.
	// Its bases [From, To) are cut.
	Pattern  []uint64
	From, To int

	MinLen, MaxRows int
	MaxPieces       int  // the walk ends when Pieces is this long
	FullLength      bool // a piece that occurs once still grows to MinLen

	Pieces []Piece // the pieces are appended here
}

// Piece is the bases [From, To) of a pattern, and the rows where they occur.
type Piece struct {
	Rows     Interval
	From, To int
	// Before counts the rows of the piece without its first base. It is 0 for
	// a piece of K bases.
	Before uint64
	// Absent says that the piece occurs nowhere. Rows is then for the piece
	// without its first base, or else empty.
	Absent bool
}

// cutLanes is how many walks take turns: enough to keep the memory busy, and
// few enough that what they prefetch stays in the first-level cache.
const cutLanes = 128

// lane is a walk in progress. The assembly knows its layout.
type lane struct {
	rows   Interval
	bases  uint64 // the next to take, from the top down
	left   uint64 // how many of those to take before stopping
	enough uint64 // stop sooner at this many rows
	before uint64 // how many rows there were before the last base
	walk   int32
	from   int32 // the piece will start here when left is 0
	to     int32
	absent bool // the last base led nowhere; rows is then from before it
}

// cutter runs a batch of walks. At the start of a round each busy lane is in
// one of two lists. The assembly knows the layout up to x.
type cutter struct {
	lanes [cutLanes]lane

	stepping, starting, stopped laneList

	// wanted has the addresses that the next round will read, and spare room.
	wants  int
	wanted [2*cutLanes + 2]uintptr

	x     *Index
	walks []Walk
	begun int
}

// laneList has a spare slot, so that a lane can be written before it is known
// whether it belongs.
type laneList struct {
	n     int
	lanes [cutLanes + 1]uint8
}

func (l *laneList) add(lane uint8) {
	l.lanes[l.n] = lane
	l.n++
}

// Cut runs the walks, interleaved so that their cache misses overlap. It is
// several times faster for each walk when given a hundred at once.
func (x *Index) Cut(walks []Walk) {
	c := cutter{x: x, walks: walks}
	for i := 0; i < cutLanes && c.begun < len(walks); i++ {
		c.beginWalk(uint8(i))
	}
	for c.stepping.n+c.starting.n > 0 {
		// Side by side the requests are served several times faster than spread among
		// the work, where each would hold that work up while its address is translated.
		prefetch.Many(c.wanted[:c.wants])
		c.wants, c.stopped.n = 0, 0
		c.advance()
		for _, i := range c.starting.lanes[:c.starting.n] {
			c.lookUp(i)
		}
		c.starting.n = 0
		for _, i := range c.stopped.lanes[:c.stopped.n] {
			c.resume(i)
		}
	}
}

// step lets lane i take a step in the next round.
func (c *cutter) step(i uint8, rows Interval) {
	lo, hi := prefetch.Address(c.x.block(rows.Lo)), prefetch.Address(c.x.block(rows.Hi))
	c.wanted[c.wants], c.wanted[c.wants+1] = lo, hi
	c.wants += 1 + int((lo-hi)>>63)
	c.stepping.add(i)
}

// beginWalk gives lane i the next walk that has a piece to cut, if there is one.
func (c *cutter) beginWalk(i uint8) {
	for c.begun < len(c.walks) {
		c.lanes[i%cutLanes].walk = int32(c.begun)
		c.begun++
		if c.beginPiece(i, c.walks[c.begun-1].To) {
			return
		}
	}
}

// beginPiece starts a piece that ends at to, unless the walk is over.
func (c *cutter) beginPiece(i uint8, to int) bool {
	l := &c.lanes[i%cutLanes]
	w := &c.walks[l.walk]
	from := to - c.x.k
	if from < w.From || len(w.Pieces) >= w.MaxPieces {
		return false
	}
	l.from, l.to, l.bases = int32(from), int32(to), twobit.Word(w.Pattern, from)
	c.wanted[c.wants] = prefetch.Address(&c.x.kmers[c.x.slot(l.bases)])
	c.wants++
	c.starting.add(i)
	return true
}

// lookUp takes the first K bases of a piece from the table.
func (c *cutter) lookUp(i uint8) {
	l := &c.lanes[i%cutLanes]
	rows := c.x.Lookup(l.bases)
	l.rows, l.left, l.before, l.absent = rows, 0, 0, rows.Lo == rows.Hi
	c.stopped.add(i)
}

// resume ends the piece of a stopped lane, or gives it more bases.
func (c *cutter) resume(i uint8) {
	l := &c.lanes[i%cutLanes]
	w := &c.walks[l.walk]
	from := int(l.from) + int(l.left)
	short := w.MinLen - (int(l.to) - from)
	l.enough = 1
	if short <= 0 {
		l.enough = uint64(max(w.MaxRows, 1))
	} else if w.FullLength {
		l.enough = 0
	}
	if l.absent || l.rows.Len() <= l.enough || from == w.From {
		w.Pieces = slices.Grow(w.Pieces, 1)[:len(w.Pieces)+1]
		p := &w.Pieces[len(w.Pieces)-1]
		p.Rows, p.From, p.To, p.Before, p.Absent = l.rows, from, int(l.to), l.before, l.absent
		if !c.beginPiece(i, from) {
			c.beginWalk(i)
		}
		return
	}
	take := min(from-w.From, 32)
	if short > 0 {
		take = min(take, short)
	}
	l.from, l.left = int32(from-take), uint64(take)
	l.bases = twobit.Word(w.Pattern, from-take) << (uint(64-2*take) % 64)
	c.step(i, l.rows)
}

// advancePortable extends each stepping lane by one base. It moves the lanes
// that must stop to the other list.
func (c *cutter) advancePortable() {
	going := c.stepping.lanes[:c.stepping.n]
	c.stepping.n = 0
	for _, i := range going {
		l := &c.lanes[i%cutLanes]
		rows := c.x.ExtendLeft(l.rows, byte(l.bases>>62))
		l.bases, l.left, l.before = l.bases<<2, l.left-1, l.rows.Len()
		if l.absent = rows.Lo == rows.Hi; !l.absent {
			l.rows = rows
		}
		if rows.Len() <= l.enough || l.left == 0 {
			c.stopped.add(i)
		} else {
			c.step(i, rows)
		}
	}
}
