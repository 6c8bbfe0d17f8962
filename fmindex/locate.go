package fmindex

import (
	"slices"

	"github.com/strmap/strmap/internal/kernel/prefetch"
)

// locateLanes is how many rows take turns. More would hide no more latency.
const (
	laneBits    = 8
	locateLanes = 1 << laneBits
)

// A chase is a row that is being located, and its lane in the low bits. Once
// it is at a marked row, it has the number of that row's sample instead.
type chase uint64

func (c chase) at() Row   { return Row(c >> laneBits) }
func (c chase) lane() int { return int(c % locateLanes) }

// chases are a batch of rows. The assembly knows the layout.
type chases struct {
	going, done int
	walking     [locateLanes]chase
	next        [locateLanes]uintptr // what each of those will read
	marked      [locateLanes]chase
}

// Locate appends the text position of each row to dst. It is several times
// faster for each row when given dozens at once.
func (x *Index) Locate(dst []int64, rows []Row) []int64 {
	for batch := range slices.Chunk(rows, locateLanes) {
		n := len(dst)
		dst = slices.Grow(dst, len(batch))[:n+len(batch)]
		x.locateBatch(dst[n:], batch)
	}
	return dst
}

// locateBatch walks each row leftwards through the text until it is marked.
func (x *Index) locateBatch(positions []int64, rows []Row) {
	c := chases{going: len(rows)}
	for lane, row := range rows {
		c.walking[lane], c.next[lane] = chase(row)<<laneBits|chase(lane), prefetch.Address(x.block(row))
	}
	for steps := int64(0); c.going > 0 && steps < 1<<x.rateShift; steps++ {
		prefetch.Many(c.next[:c.going])
		done := c.done
		x.chase(&c)
		for _, m := range c.marked[done:c.done] {
			positions[m.lane()] = steps
		}
	}
	for i, m := range c.marked[:c.done] {
		c.next[i] = prefetch.Address(&x.samples[m.at()])
	}
	prefetch.Many(c.next[:c.done])
	for _, m := range c.marked[:c.done] {
		positions[m.lane()] += int64(x.samples[m.at()]) << (x.rateShift % 64)
	}
}

// chasePortable moves each walking row one base to the left, or to the marked ones.
func (x *Index) chasePortable(c *chases) {
	going, done := uint(0), uint(c.done)
	for _, walker := range c.walking[:c.going] {
		row, lane := walker.at(), walker%locateLanes
		b := x.block(row)
		h := b.half(row)
		base, marked := h.letter(row), uint(h.mark(row))
		left := x.origin(row, base) + Row(b.letterCount(base)+fromMiddle(h.matches(base), row))
		// It is written to both lists and counted in one, which takes no branch.
		c.walking[going%locateLanes], c.next[going%locateLanes] = chase(left)<<laneBits|lane, prefetch.Address(x.block(left))
		c.marked[done%locateLanes] = chase(b.marksBefore(row))<<laneBits | lane
		going, done = going+1-marked, done+marked
	}
	c.going, c.done = int(going), int(done)
}
