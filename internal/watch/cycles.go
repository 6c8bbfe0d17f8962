package watch

import "math/bits"

// Figures by cycle are kept in bins, so that long reads need no more room than short
// ones. Each cycle of a short read has its own. Beyond that, bins widen with the cycle.
const (
	exactBits = 9
	stepBits  = 4 // each doubling of the cycle is cut into 16 bins

	// ExactCycles is how many cycles have a bin each.
	ExactCycles = 1 << exactBits
	// Bins is how many bins there are.
	Bins = ExactCycles + (32-exactBits)<<stepBits
)

// Bin returns the bin of a cycle.
func Bin(cycle int) int {
	if cycle < ExactCycles {
		return cycle
	}
	top := bits.Len(uint(cycle)) - 1
	return min(ExactCycles+(top-exactBits-1)<<stepBits+cycle>>(top-stepBits), Bins-1)
}

// FirstCycle returns the lowest cycle of a bin.
func FirstCycle(bin int) int {
	if bin < ExactCycles {
		return bin
	}
	const steps = 1 << stepBits
	bin -= ExactCycles
	return (steps + bin%steps) << (bin/steps + exactBits - stepBits)
}

// ByCycle is a count for each mate and bin of cycles.
type ByCycle [2][Bins]int64

// Add adds other counts.
func (c *ByCycle) Add(other *ByCycle) {
	for mate := range c {
		for bin, n := range &other[mate] {
			c[mate][bin] += n
		}
	}
}

// Total returns the sum over both mates and all cycles.
func (c *ByCycle) Total() (total int64) {
	for mate := range c {
		for _, n := range &c[mate] {
			total += n
		}
	}
	return total
}
