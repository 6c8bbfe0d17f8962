package long

import (
	"math"
	"slices"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/kernel/twopiece"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/remap"
)

const (
	// maxDrop is how far the score may fall within an alignment, long gaps aside
	// (Z-drop). Where the other strand has anchors, inversionDrop is enough to split it.
	maxDrop, inversionDrop = 400, 100
	// A fall of suspectDrop may be two gaps that the band was too narrow for, so the
	// stretch is aligned again with wideMargin.
	suspectDrop, wideMargin = 80, 400

	// longShift is an indel that may lie in a tandem repeat, where anchors mislead. Those
	// within shiftFlank bases of it are left out, so that the alignment can move or merge it.
	longShift, shiftFlank = 16, 200
	// maxFree bounds the stretch that is aligned without anchors for that reason, or widely.
	maxFree = 4000

	// maxTail bounds how far an alignment is extended beyond its anchors.
	maxTail = 100_000
)

// aligner turns chains into alignments.
type aligner struct {
	minScore int
	kernel   twopiece.Aligner
	wander   float64 // the square of the band's margin, for each base between anchors

	// The chain at hand: the read on its strand, and the reference from origin on.
	read, text []byte
	origin     int64
	blocks     []block
	path       cigar.Cigar // of all its blocks, and what lies between

	flipped    [2][]byte   // the read and the text, backwards, for extending to the left
	draft      cigar.Cigar // of one alignment, until it is finished
	ops        cigar.Cigar // of all the read's alignments
	alignments []alignment
}

// block is an anchor that the alignment goes through, cut so as to follow the one before.
type block struct {
	read, text, len int
	step            int // its operation in the path
	before          int // the merit of what lies between it and the block before
	// cut is 0, or where in the read the alignment breaks before this block.
	cut int
}

func (b block) shiftTo(next block) int {
	shift := next.text - next.read - (b.text - b.read)
	return max(shift, -shift)
}

// reset prepares for a read whose seeds have the given presence.
func (x *aligner) reset(presence float64) {
	x.ops, x.wander = x.ops[:0], float64(2.2*(1-presence))+0.05
}

// align returns the alignments along a chain, which is one of all. Beyond its anchors they keep
// to the room, a span of the read. They are valid until the next call.
func (x *aligner) align(q *query, c *chain, all []chain, room span) []alignment {
	x.load(q, c)
	x.freeShifts()
	x.path, x.alignments = x.path[:0], x.alignments[:0]
	for i := range x.blocks {
		b := &x.blocks[i]
		if i > 0 {
			x.bridge(x.blocks[i-1], b, func(read, text span) bool { return x.isInverted(q, c, all, read, text) })
		}
		b.step, x.path = len(x.path), append(x.path, cigar.NewOp(cigar.Match, b.len))
	}
	room = q.onStrand(c.strand(), room)
	first, from := 0, room.from
	for i, b := range x.blocks {
		if b.cut > 0 {
			x.emit(q, c, x.blocks[first:i], span{from, b.cut})
			first, from = i, b.cut
		}
	}
	x.emit(q, c, x.blocks[first:], span{from, room.to})
	x.joinNeighbours(q, c)
	for i := range x.alignments {
		q.Ref.Normalize(&x.alignments[i].Alignment)
	}
	return x.alignments
}

// load fetches the reference around a chain, and makes its blocks.
func (x *aligner) load(q *query, c *chain) {
	first, last := &c.anchors[0], &c.anchors[len(c.anchors)-1]
	room := func(tail int) int64 { return int64(min(tail+tail/4+wideMargin, maxTail)) }
	w := q.Ref.Reach(c.contig(), aln.Window{From: first.start() - room(int(first.from)), To: last.end() + room(q.Len-int(last.to))})
	x.origin, x.text = w.From, q.Ref.AppendCodes(x.text[:0], c.contig(), w.From, w.To)
	if w != q.Ref.Within(c.contig(), w) || q.Ref.Genome.Ambiguous(w.From, w.To) {
		for i, code := range x.text {
			x.text[i] += code / remap.Ambiguous // so that it matches no unknown base of the read
		}
	}
	x.read, x.blocks = q.Codes(c.strand()), x.blocks[:0]
	onRead, onText := 0, 0
	for i := range c.anchors {
		a := &c.anchors[i]
		start := int(a.start() - x.origin)
		shared := max(onRead-int(a.from), onText-start, 0)
		x.blocks = append(x.blocks, block{read: int(a.from) + shared, text: start + shared, len: a.len() - shared})
		onRead, onText = int(a.to), start+a.len()
	}
}

// freeShifts leaves out the blocks next to each long shift, but for the chain's ends.
func (x *aligner) freeShifts() {
	blocks, kept := x.blocks, 1
	for i := 1; i < len(blocks); i++ {
		if blocks[kept-1].shiftTo(blocks[i]) >= longShift {
			from, to := blocks[kept-1].read+blocks[kept-1].len-shiftFlank, blocks[i].read+shiftFlank
			for kept > 1 && blocks[kept-1].read > from && blocks[i].read-blocks[kept-2].read-blocks[kept-2].len < maxFree {
				kept--
			}
			start := blocks[kept-1].read + blocks[kept-1].len
			for ; i+1 < len(blocks) && blocks[i].read+blocks[i].len < to && blocks[i+1].read-start < maxFree; i++ {
				if blocks[i].shiftTo(blocks[i+1]) >= longShift {
					to = blocks[i+1].read + shiftFlank
				}
			}
		}
		blocks[kept] = blocks[i]
		kept++
	}
	x.blocks = blocks[:kept]
}

// bridge appends to the path what lies between two blocks, or notes that the
// alignment breaks there.
func (x *aligner) bridge(a block, b *block, isInverted func(read, text span) bool) {
	onRead, onText := span{a.read + a.len, b.read}, span{a.text + a.len, b.text}
	read, text, mark := x.read[onRead.from:onRead.to], x.text[onText.from:onText.to], len(x.path)
	shorter := min(len(read), len(text))
	switch {
	case shorter == 0:
		x.path = appendGap(x.path, len(text)-len(read))
	case len(read) == len(text) && shorter <= 2: // two gaps would cost more
		x.path = append(x.path, cigar.NewOp(cigar.Match, shorter))
	default:
		// Sequencing errors make the path wander as a random walk does.
		if !x.fill(read, text, 6+int(math.Sqrt(x.wander*float64(shorter)))) {
			b.cut = onRead.from + max(len(read)/2, 1)
			return
		}
	}
	m := measure(x.path[mark:], read, text)
	if m.drop >= suspectDrop && shorter > longShift && shorter < maxFree {
		narrow := append(x.draft[:0], x.path[mark:]...)
		if x.draft, x.path = narrow, x.path[:mark]; x.fill(read, text, min(shorter/2, wideMargin)) {
			m = measure(x.path[mark:], read, text)
		} else {
			x.path = append(x.path, narrow...)
		}
	}
	fall := span{onRead.from + m.fall.from, onRead.from + m.fall.to}
	if b.before = m.merit; m.drop > maxDrop || m.drop > inversionDrop && isInverted(fall, onText) {
		b.cut = (fall.from + fall.to + 1) / 2
	}
}

func (x *aligner) fill(read, text []byte, margin int) (ok bool) {
	x.path, _, ok = x.kernel.Global(x.path, read, text, margin)
	return ok
}

// appendGap appends a gap that deletes so many bases, or inserts them if negative.
func appendGap(ops cigar.Cigar, deleted int) cigar.Cigar {
	switch {
	case deleted > 0:
		return append(ops, cigar.NewOp(cigar.Deletion, deleted))
	case deleted < 0:
		return append(ops, cigar.NewOp(cigar.Insertion, -deleted))
	}
	return ops
}

// isInverted reports whether a chain on c's other strand matches within these
// stretches of the read and the text.
func (x *aligner) isInverted(q *query, c *chain, all []chain, read, text span) bool {
	read = q.onStrand(c.strand(), read)
	return slices.ContainsFunc(all, func(other chain) bool {
		start := other.anchors[len(other.anchors)/2].start() - x.origin
		if n := q.Ref.Circles.Len(c.contig()); n > 0 && other.contig() == c.contig() {
			start = int64(text.from) + ((start-int64(text.from))%n+n)%n
		}
		return other.strand() != c.strand() && 2*read.overlap(other.span) > other.span.len() && start >= int64(text.from) && start < int64(text.to)
	})
}

// emit makes an alignment of the best run of the blocks, within a span of the
// read, and then others of what that leaves.
func (x *aligner) emit(q *query, c *chain, blocks []block, within span) {
	var first, last, best int
	for i, start, merit := 0, 0, 0; i < len(blocks); i++ {
		if merit += blocks[i].before; i == 0 || merit < 0 {
			start, merit = i, 0
		}
		if merit += twopiece.Match * blocks[i].len; merit > best {
			first, last, best = start, i, merit
		}
	}
	a, b := blocks[first], blocks[last]
	var left, right twopiece.Extension
	x.draft, left = x.extend(x.draft[:0], x.read[min(within.from, a.read):a.read], x.text[:a.text], true)
	slices.Reverse(x.draft)
	x.draft = append(x.draft, x.path[a.step:b.step+1]...)
	x.draft, right = x.extend(x.draft, x.read[b.read+b.len:max(within.to, b.read+b.len)], x.text[b.text+b.len:], false)
	covered := span{a.read - left.Read, b.read + b.len + right.Read}
	if made, ok := x.finish(q, c, covered, span{a.text - left.Text, b.text + b.len + right.Text}); ok {
		x.alignments = append(x.alignments, made)
	}

	for first > 0 && blocks[first-1].read+blocks[first-1].len > covered.from {
		first--
	}
	for last+1 < len(blocks) && blocks[last+1].read < covered.to {
		last++
	}
	if first > 0 {
		x.emit(q, c, blocks[:first], span{within.from, covered.from})
	}
	if last+1 < len(blocks) {
		x.emit(q, c, blocks[last+1:], span{covered.to, within.to})
	}
}
