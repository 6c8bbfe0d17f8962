package align

// This file runs the searches of plan.go. A walk is one string of the text that
// a search has reached. The walks of all reads share a stack and take turns, so
// that their cache misses overlap.

import (
	"math/bits"
	"slices"

	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/internal/kernel/twobit"
)

// walksInFlight is how many walks take turns. More hide more latency, until
// their blocks no longer fit the first cache.
const walksInFlight = 96

// stepsPerRow trades steps in the index against rows to locate. A walk that has
// lost no row for so many steps for each of its rows is left to the text. Tests
// raise it, so that walks in a tiny text go all the way.
var stepsPerRow uint64 = 1

// An Anchor is a set of places where a read may match.
type Anchor struct {
	Rows   fmindex.Interval
	Read   int32 // the read's number in its batch
	Offset int32 // with no gaps, the read would start this far before each row's suffix
}

// Schemes searches an index with bidirectional search schemes. It reuses its
// memory from one batch to the next, so each goroutine needs its own.
type Schemes struct {
	planner
	index   *fmindex.Index
	pattern []byte
	windows []window
	seeds   []seed
	stack   []walk
	anchors []Anchor
	counts  []int
}

// A seed is one search of one read.
type seed struct {
	route
	read                    int32
	leftWindow, rightWindow int32
	kmer                    uint64 // the seed's last bases, or noKmer
}

// noKmer marks a seed that the index's table of k-mers cannot start.
const noKmer = ^uint64(0)

// A walk always grows to the left. On the second leg its string is the reverse
// complement of the one that matches the read.
type walk struct {
	rows         fmindex.BiInterval
	states       uint64
	window, rule int32
	seed         int32
	turnedAt     int16  // the string's length at the end of the first leg; 0 until then
	idle         uint16 // steps since the walk last lost a row
}

// NewSchemes returns a search of an index for matches within a distance.
func NewSchemes(index *fmindex.Index, d Distance) *Schemes {
	return &Schemes{planner: newPlanner(d), index: index}
}

// Search appends the anchors of a batch of reads to dst, in the order of the
// reads. A batch of a hundred reads is several times as fast as one at a time.
// Each read must be longer than the edits by two bases or more.
//
// Every alignment within the distance touches the diagonal of an anchor. Anchors
// may repeat and may be false, so the caller must check them against the text.
func (s *Schemes) Search(dst []Anchor, reads [][]byte) []Anchor {
	s.trim()
	s.windows, s.seeds, s.anchors = s.windows[:0], s.seeds[:0], s.anchors[:0]
	for number, read := range reads {
		s.addSeeds(int32(number), read[:s.plannedLen(read)])
	}
	for i := range s.seeds {
		if kmer := s.seeds[i].kmer; kmer != noKmer {
			s.index.PrefetchKmer(kmer)
			s.index.PrefetchKmer(reverseComplementKmer(kmer, s.index.K()))
		}
	}
	for number := range s.seeds {
		s.start(int32(number))
	}
	s.walkAll()
	return s.appendByRead(dst, len(reads))
}

// walkAll steps the stacked walks, and those that they lead to, until none is left.
// The prefetches of a turn come together: one among other work would hold that
// work up while its address is translated.
func (s *Schemes) walkAll() {
	var turn [walksInFlight]walk
	var intervals [walksInFlight]fmindex.Interval
	for len(s.stack) > 0 {
		below := max(0, len(s.stack)-len(turn))
		n := copy(turn[:], s.stack[below:])
		s.stack = s.stack[:below]
		for i := range turn[:n] {
			rows := &turn[i].rows
			intervals[i] = fmindex.Interval{Lo: rows.Lo, Hi: rows.Lo + fmindex.Row(rows.Size)}
		}
		s.index.PrefetchAll(intervals[:n])
		for i := range turn[:n] {
			s.step(&turn[i])
		}
	}
}

// addSeeds prepares a read's searches.
func (s *Schemes) addSeeds(number int32, read []byte) {
	leftward := len(s.windows)
	s.pattern = append(s.pattern[:0], read...)
	slices.Reverse(s.pattern)
	s.windows = s.appendWindows(s.windows, s.pattern)

	rightward := len(s.windows)
	for i, code := range read {
		s.pattern[i] = complement(code)
	}
	s.windows = s.appendWindows(s.windows, s.pattern)

	k := s.index.K()
	for _, r := range s.plan(len(read)) {
		kmer := noKmer
		if k > 0 && r.seedEnd-r.seedStart > k {
			kmer = packKmer(read[r.seedEnd-k : r.seedEnd])
		}
		s.seeds = append(s.seeds, seed{
			route: r, read: number, kmer: kmer,
			leftWindow: int32(leftward + len(read) - r.seedEnd), rightWindow: int32(rightward + r.seedEnd),
		})
	}
}

// start stacks the first walk of a search.
func (s *Schemes) start(number int32) {
	sd := &s.seeds[number]
	w := walk{states: s.initial(), window: sd.leftWindow, rule: sd.left, seed: number}
	rows, reverse := s.index.All(), s.index.All()
	if sd.kmer != noKmer {
		k := s.index.K()
		rows, reverse = s.index.Lookup(sd.kmer), s.index.Lookup(reverseComplementKmer(sd.kmer, k))
		w.window += int32(k)
		w.rule += int32(k)
	}
	if rows.Lo < rows.Hi {
		w.rows = fmindex.BiInterval{Lo: rows.Lo, ReverseLo: reverse.Lo, Size: uint64(rows.Hi - rows.Lo)}
		s.stack = append(s.stack, w)
	}
}

// step grows a walk by each base that both the text and the automaton allow.
func (s *Schemes) step(from *walk) {
	window, rule := s.windows[from.window], s.rules[from.rule+1]
	matching, edited := s.moves(from.states)
	var rows [bases]fmindex.BiInterval
	s.index.BothLeft(from.rows, &rows)
	if rows[0].Size+rows[1].Size+rows[2].Size+rows[3].Size < from.rows.Size && matching&s.rules[from.rule].final != 0 {
		// At the text's edge there is no base to substitute for an insertion.
		s.endLeg(from)
		return
	}

	after := func(base int) uint64 { return (matching&s.matches(window, base) | edited) & rule.allowed }
	states := [bases]uint64{after(0), after(1), after(2), after(3)}
	lives := func(base int) uint64 { return (states[base] | -states[base]) & -rows[base].Size >> 63 << base }
	for alive := lives(0) | lives(1) | lives(2) | lives(3); alive != 0; alive &= alive - 1 {
		// The new walk is made in place, as most stay on the stack.
		top, base := len(s.stack), bits.TrailingZeros64(alive)%bases
		s.stack = append(s.stack, *from)
		w, size := &s.stack[top], rows[base].Size
		w.rows.Lo, w.rows.ReverseLo, w.rows.Size = rows[base].Lo, rows[base].ReverseLo, size
		w.states, w.window, w.rule, w.idle = states[base], from.window+1, from.rule+1, 0
		if size == from.rows.Size {
			w.idle = from.idle + 1
		}
		switch {
		case uint64(w.idle) >= size*stepsPerRow:
			s.stack = s.stack[:top]
			s.anchor(w)
		case states[base]&rule.final != 0:
			// A longer string would have only rows that this one has.
			s.stack = s.stack[:top]
			s.endLeg(w)
		}
	}
}

// endLeg turns a walk onto its second leg if it has one to go, and otherwise makes
// it an anchor.
func (s *Schemes) endLeg(w *walk) {
	sd := &s.seeds[w.seed]
	if w.turnedAt > 0 || sd.right == noLeg {
		s.anchor(w)
		return
	}
	s.stack = append(s.stack, walk{
		rows:   fmindex.BiInterval{Lo: w.rows.ReverseLo, ReverseLo: w.rows.Lo, Size: w.rows.Size},
		states: s.initial(), window: sd.rightWindow, rule: sd.right, seed: w.seed,
		turnedAt: int16(w.rule - sd.left), idle: w.idle,
	})
}

// anchor hands a walk's rows to the caller.
func (s *Schemes) anchor(w *walk) {
	sd := &s.seeds[w.seed]
	lo, length := w.rows.Lo, w.rule-sd.left
	if w.turnedAt > 0 {
		lo, length = w.rows.ReverseLo, int32(w.turnedAt)
	}
	rows := fmindex.Interval{Lo: lo, Hi: lo + fmindex.Row(w.rows.Size)}
	s.anchors = append(s.anchors, Anchor{Rows: rows, Read: sd.read, Offset: int32(sd.seedEnd) - length})
}

// appendByRead appends the anchors to dst, in a counting sort by read.
func (s *Schemes) appendByRead(dst []Anchor, reads int) []Anchor {
	s.counts = append(s.counts[:0], make([]int, reads)...)
	for _, a := range s.anchors {
		s.counts[a.Read]++
	}
	next := len(dst)
	for read, count := range s.counts {
		s.counts[read], next = next, next+count
	}
	dst = slices.Grow(dst, len(s.anchors))[:next]
	for _, a := range s.anchors {
		dst[s.counts[a.Read]] = a
		s.counts[a.Read]++
	}
	return dst
}

// packKmer packs bases as the index's table wants them, or returns noKmer.
func packKmer(codes []byte) (kmer uint64) {
	for i, code := range codes {
		if code >= unknown {
			return noKmer
		}
		kmer |= uint64(code) << (2 * i & 63)
	}
	return kmer
}

func reverseComplementKmer(kmer uint64, k int) uint64 {
	return twobit.ReverseComplement(kmer) >> (64 - 2*k)
}
