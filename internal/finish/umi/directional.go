package umi

// This file is the directional method of UMI-tools (Smith, Heger and Sudbery, Genome
// Research 27, 2017). A UMI with n reads is taken for a misreading of one that is a
// mismatch away and has at least 2n-1. From the commonest down, each UMI that is still
// free starts a family, which takes all that it reaches by such steps.
//
// Comparing all pairs would be quadratic. In sorted order, the UMIs that share a prefix
// are neighbours, so a few binary searches for each base find those that differ there.

import (
	"cmp"
	"math/bits"
	"slices"
)

// scanLimit is the most UMIs that are quicker to compare one by one than to search.
const scanLimit = 48

const free = -1

// Tally is a UMI and the number of its reads at one place.
type Tally struct {
	Code  Code
	Reads int64
}

// Joiner finds families. It keeps its memory from one place to the next.
type Joiner struct {
	tallies               []Tally
	roots, order, pending []int32
}

// Join returns for each UMI the index of the one that started its family. The tallies
// are distinct and in order of code. The result is valid until the next call.
func (j *Joiner) Join(tallies []Tally) (roots []int32) {
	j.tallies, j.roots, j.order = tallies, j.roots[:0], j.order[:0]
	for i := range tallies {
		j.roots, j.order = append(j.roots, free), append(j.order, int32(i))
	}
	slices.SortFunc(j.order, func(a, b int32) int { return cmp.Or(cmp.Compare(tallies[b].Reads, tallies[a].Reads), int(a-b)) })
	for _, root := range j.order {
		if j.roots[root] != free {
			continue
		}
		j.roots[root] = root
		for j.takeNeighbours(root); len(j.pending) > 0; {
			last := j.pending[len(j.pending)-1]
			j.pending = j.pending[:len(j.pending)-1]
			j.takeNeighbours(last)
		}
	}
	return j.roots
}

// takeNeighbours offers a UMI all that are one mismatch from it.
func (j *Joiner) takeNeighbours(taker int32) {
	code := j.tallies[taker].Code
	from, near := 0, j.tallies // those that agree with code before at
	for at := 0; len(near) > scanLimit; at++ {
		word, shift := split(at)
		own := code[word] >> shift & letterMask
		if own == 0 {
			return // the others are longer
		}
		start, end := firstFrom(near, word, code[word]>>shift<<shift), firstFrom(near, word, (code[word]>>shift+1)<<shift)
		for letter := uint64(1); letter <= lastLetter; letter++ {
			other, low, high := code, 0, start
			if other[word] ^= (own ^ letter) << shift; letter > own {
				low, high = end, len(near)
			}
			if letter != own && low < high {
				if i := find(near[low:high], other); i >= 0 {
					j.offer(taker, from+low+i)
				}
			}
		}
		from, near = from+start, near[start:end]
	}
	for i := range near {
		if code.isOneFrom(near[i].Code) {
			j.offer(taker, from+i)
		}
	}
}

// firstFrom returns how many tallies, which are in order of a word, have less than least there.
// The library's search, which calls a function at each step, takes several times as long.
func firstFrom(tallies []Tally, word int, least uint64) int {
	low := 0
	for n := len(tallies); n > 0; n /= 2 {
		_, below := bits.Sub64(tallies[low+n/2].Code[word&1], least, 0)
		low += (n - n/2) & -int(below) // with no branch to mispredict
	}
	return low
}

// find returns the index of a code, or -1.
func find(tallies []Tally, code Code) int {
	i := firstFrom(tallies, 0, code[0])
	if i < len(tallies) && tallies[i].Code[0] == code[0] && tallies[i].Code != code {
		same := tallies[i:]
		i += firstFrom(same[:firstFrom(same, 0, code[0]+1)], 1, code[1])
	}
	if i == len(tallies) || tallies[i].Code != code {
		return -1
	}
	return i
}

func (j *Joiner) offer(taker int32, other int) {
	if j.roots[other] == free && j.tallies[taker].Reads >= 2*j.tallies[other].Reads-1 {
		j.roots[other], j.pending = j.roots[taker], append(j.pending, int32(other))
	}
}
