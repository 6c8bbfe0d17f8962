// Package sa builds and searches suffix arrays, for texts over any alphabet.
//
// A suffix array lists the starts of a text's suffixes in sorted order. A suffix
// that is a prefix of another comes first, so a text needs no sentinel.
//
// [SAIS] is the construction to use. [Skew] and [ComparisonSort] give the same
// array more slowly, and serve for comparison.
package sa

import (
	"slices"
	"sort"
)

// ComparisonSort fills suffixes, which must be as long as text, by sorting the
// suffixes as strings. Its time grows with the square of the longest repeat.
func ComparisonSort[S Symbol, P Position](text []S, suffixes []P) {
	checkFit(text, suffixes)
	for i := range suffixes {
		suffixes[i] = P(i)
	}
	slices.SortFunc(suffixes, func(a, b P) int { return slices.Compare(text[a:], text[b:]) })
}

func checkFit[S Symbol, P Position](text []S, suffixes []P) {
	if len(suffixes) != len(text) || int(P(len(text))) != len(text) {
		panic("sa: the suffix array does not fit the text")
	}
}

// Search returns the range suffixes[lo:hi] of the suffixes that start with
// pattern, by binary search.
func Search[S Symbol, P Position](text []S, suffixes []P, pattern []S) (lo, hi int) {
	compare := func(row int) int {
		suffix := text[suffixes[row]:]
		return slices.Compare(suffix[:min(len(suffix), len(pattern))], pattern)
	}
	lo = sort.Search(len(suffixes), func(row int) bool { return compare(row) >= 0 })
	// Most ranges are short, so the end is sought in steps that double.
	limit := 1
	for lo+limit <= len(suffixes) && compare(lo+limit-1) == 0 {
		limit *= 2
	}
	return lo, lo + sort.Search(min(limit-1, len(suffixes)-lo), func(i int) bool { return compare(lo+i) > 0 })
}

// LCP returns, for each row of a suffix array, the length of the prefix that its
// suffix shares with the one in the row before; for the first row, 0. It takes
// linear time, and memory for two arrays of the size of suffixes.
func LCP[S Symbol, P Position](text []S, suffixes []P) []P {
	checkFit(text, suffixes)
	// The lengths are found in the order of the text (J. Kärkkäinen, G. Manzini and
	// S. Puglisi, 2009). Each entry holds first a suffix's predecessor, and then its length.
	byStart, previous := make([]P, len(text)), P(len(text))
	for _, start := range suffixes {
		byStart[start], previous = previous, start
	}
	// A length is at least the one before it less 1, so no comparison is made twice.
	shared := 0
	for start, predecessor := range byStart {
		a, b := text[start:], text[predecessor:]
		for shared < len(a) && shared < len(b) && a[shared] == b[shared] {
			shared++
		}
		byStart[start] = P(shared)
		shared = max(shared-1, 0)
	}
	lcp := make([]P, len(text))
	for row, start := range suffixes {
		lcp[row] = byStart[start]
	}
	return lcp
}
