// Package wordsort sorts short lists of 64-bit words without a branch that
// depends on them. The mapper sorts random positions, where a quicksort spends
// most of its time on wrong guesses; BenchmarkSort keeps the comparison.
//
// It is a merge sort that fills each result from both ends at once. If the two
// halves differ in length by at most one, neither can run out before the ends meet.
package wordsort

// shortList is the length up to which inserting is quicker than merging.
const shortList = 8

// Sorter holds working memory. The zero value is ready.
type Sorter[T ~uint64] struct{ spare []T }

// Sort sorts words in increasing order.
func (s *Sorter[T]) Sort(words []T) {
	if len(words) <= shortList {
		insert(words)
		return
	}
	s.spare = append(s.spare[:0], words...)
	sortInto(words, s.spare)
}

// sortInto sorts dst. The same words must be in spare, which is left in any order.
func sortInto[T ~uint64](dst, spare []T) {
	if len(dst) <= shortList {
		insert(dst)
		return
	}
	half := len(dst) / 2
	sortInto(spare[:half], dst[:half])
	sortInto(spare[half:], dst[half:])
	merge(dst, spare)
}

// insert is an insertion sort that goes past every earlier word.
func insert[T ~uint64](words []T) {
	for i := 1; i < len(words); i++ {
		word := words[i]
		for j, other := range words[:i] {
			words[j], word = min(other, word), max(other, word)
		}
		words[i] = word
	}
}

// merge merges the two sorted halves of src.
func merge[T ~uint64](dst, src []T) {
	half := len(src) / 2
	left, leftEnd := 0, half-1
	for i, j := 0, len(dst)-1; i < j; i, j = i+1, j-1 {
		// What has not been taken from the left half has been taken from the right.
		a, b := src[left], src[half+i-left]
		dst[i], left = min(a, b), left+oneIf(a <= b)
		a, b = src[leftEnd], src[half+j-leftEnd-1]
		dst[j], leftEnd = max(a, b), leftEnd-oneIf(a > b)
	}
	if len(src)%2 == 1 {
		dst[half] = src[left+oneIf(left > leftEnd)*2*(half-left)]
	}
}

func oneIf(condition bool) (n int) {
	if condition {
		n = 1
	}
	return n
}
