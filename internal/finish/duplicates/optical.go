package duplicates

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/zeebo/xxh3"
)

// maxOpticalSet is the most pairs among which optical duplicates are sought, as in
// Picard. It bounds the time and memory for one set.
const maxOpticalSet = 300_000

// location is where a read's name puts it on the flow cell. All is 0 if it does not say.
type location struct {
	surface uint64 // a hash of the read group, run, flow cell, lane and tile; turnedBit is free
	pixel   uint64 // x above y
	// rankedTile is the tile plus one, where Picard can read the name. It breaks ties
	// by tile, x and y only then.
	rankedTile uint32
}

// locate reads a name of 5 or 7 fields that end in tile:x:y. Fields that do not start
// with a digit, such as a UMI, may follow.
func locate(name []byte, group int) (l location) {
	end := len(name)
	for {
		colon := bytes.LastIndexByte(name[:end], ':')
		if colon < 0 {
			return location{}
		} else if colon+1 < end && isDigit(name[colon+1]) {
			break
		}
		end = colon
	}
	if colons := bytes.Count(name[:end], []byte{':'}); colons != 4 && colons != 6 {
		return location{}
	}
	ranked := end == len(name)
	var numbers [3]uint32
	for i := len(numbers) - 1; i >= 0; i-- {
		start := end
		for name[start-1] != ':' {
			start--
		}
		// A field may go on after its digits, as in "1973#0".
		at := start
		for ; at < end && isDigit(name[at]); at++ {
			numbers[i] = 10*numbers[i] + uint32(name[at]-'0')
		}
		if at == start {
			return location{}
		}
		end = start - 1
	}
	// The first field is left out, since programs put a read's number or barcode there.
	lane := name[bytes.IndexByte(name, ':'):end]
	l.surface = xxh3.HashSeed(lane, uint64(group)<<32|uint64(numbers[0]))&^turnedBit | locatedBit
	if l.pixel = uint64(numbers[1])<<32 | uint64(numbers[2]); ranked {
		l.rankedTile = numbers[0] + 1
	}
	return l
}

func isDigit(letter byte) bool { return letter-'0' <= 9 }

// clusters counts the optical duplicates in one set of pairs: those that can be joined
// to another of their family, directly or through others, by being near on one tile.
type clusters struct {
	distance int64
	spots    []spot
	pairs    [2]int // by turnedBit
}

type spot struct {
	surface uint64
	x, y    uint32
	family  int32 // until count, the index of its UMI
	parent  int32 // another of its cluster, or itself
}

// add takes a pair of the set, with the index of its UMI.
func (c *clusters) add(surface, pixel uint64, umi int) {
	side := surface & turnedBit
	if c.pairs[side]++; c.pairs[side] <= maxOpticalSet && surface&locatedBit != 0 {
		c.spots = append(c.spots, spot{surface: surface, x: uint32(pixel >> 32), y: uint32(pixel), family: int32(umi)})
	}
}

// count adds the optical duplicates to their families, and empties the set. roots
// has the index of each UMI's family.
func (c *clusters) count(roots []int32, families []family) {
	spots := slices.DeleteFunc(c.spots, func(s spot) bool { return c.pairs[s.surface&turnedBit] > maxOpticalSet })
	for i := range spots {
		spots[i].family = roots[spots[i].family]
	}
	slices.SortFunc(spots, func(a, b spot) int {
		return cmp.Or(cmp.Compare(a.family, b.family), cmp.Compare(a.surface, b.surface), cmp.Compare(a.x, b.x), cmp.Compare(a.y, b.y))
	})
	for len(spots) > 1 {
		n := 1
		for n < len(spots) && spots[n].family == spots[0].family && spots[n].surface == spots[0].surface {
			n++
		}
		families[spots[0].family].optical += c.joinsOnTile(spots[:n])
		spots = spots[n:]
	}
	c.spots, c.pairs = c.spots[:0], [2]int{}
}

// joinsOnTile returns the spots less their clusters. They are in order of x.
func (c *clusters) joinsOnTile(all []spot) int64 {
	spots := slices.CompactFunc(all, func(a, b spot) bool { return a.x == b.x && a.y == b.y })
	joins := int64(len(all) - len(spots))
	for n := range int32(len(spots)) {
		this := &spots[n]
		this.parent = n
		for i := n - 1; i >= 0 && int64(this.x-spots[i].x) <= c.distance; i-- {
			if y := spots[i].y; int64(max(y, this.y)-min(y, this.y)) <= c.distance {
				if root := clusterOf(spots, i); root != n {
					spots[root].parent = n
					joins++
				}
			}
		}
	}
	return joins
}

func clusterOf(spots []spot, i int32) int32 {
	for spots[i].parent != i {
		spots[i].parent = spots[spots[i].parent].parent
		i = spots[i].parent
	}
	return i
}
