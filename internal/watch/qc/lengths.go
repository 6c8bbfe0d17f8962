package qc

import (
	"maps"
	"slices"
)

// lengths counts reads by their length.
type lengths map[int]int64

// n50 returns the greatest length such that reads at least so long hold half of
// the bases, or 0 if there are none.
func (l lengths) n50() int {
	var all, held int64
	for length, reads := range l {
		all += int64(length) * reads
	}
	for _, length := range slices.Backward(slices.Sorted(maps.Keys(l))) {
		if held += int64(length) * l[length]; 2*held >= all {
			return length
		}
	}
	return 0
}
