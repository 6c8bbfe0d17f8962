package sa

import (
	"math/bits"
	"slices"
)

// Over a small alphabet, LMS substrings are short and few of them differ: some
// ten thousand in a chromosome. One pass with a hash table then names them,
// where inducing would miss the cache at every letter.

const (
	// dictionaryAlphabet is the largest alphabet for which that pass is tried.
	dictionaryAlphabet = 16
	// Past maxWords distinct substrings, or one for every lettersPerWord
	// letters, inducing is no slower than sorting them.
	maxWords       = 1 << 16
	lettersPerWord = 16
	// maxProbes keeps the pass linear even if the hash is unlucky.
	maxProbes = 64

	hashFactor = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
	longKey    = 1 << 63            // marks a key that is a hash, not the letters themselves
)

// dictionary numbers the distinct LMS substrings of a text as they are found.
type dictionary[S Symbol] struct {
	words      [][]S // word 0 is the last substring, which ends in the empty suffix
	keys       []uint64
	numbers    []int32 // of the word that has each key
	letterBits int
	windows    [batchSize + 1]uint64 // letters from each position of a batch on, as many as fit
}

// reduceByDictionary does what reduce does, unless too many substrings differ.
func reduceByDictionary[S Symbol, P Position](text []S, alphabet int, sa []P) (count, names int, ok bool) {
	if alphabet > dictionaryAlphabet || len(text) < lettersPerWord {
		return 0, 0, false
	}
	limit := min(len(text)/lettersPerWord, maxWords)
	slots := 2 << bits.Len(uint(limit-1))
	d := dictionary[S]{
		words: make([][]S, 0, limit), keys: make([]uint64, slots), numbers: make([]int32, slots),
		letterBits: bits.Len(uint(alphabet - 1)),
	}
	first, next := len(sa), 0
	for found := range lmsBatches[S, P](text) {
		if len(found) == 0 {
			continue
		}
		if next == 0 {
			next, found = int(found[0]), found[1:]
			d.words = append(d.words, text[next:])
			first--
			sa[first] = 0
		}
		first -= len(found)
		if next = numberWords(&d, text, found, next, sa[first:][:len(found)]); next < 0 {
			return 0, 0, false
		}
	}
	ranks := d.ranks()
	for i, number := range sa[first:] {
		sa[first+i] = P(ranks[number])
	}
	return len(sa) - first, len(ranks), true
}

// numberWords numbers the substrings at the positions found, which fall from
// next, and writes the numbers in text order. It returns the last position, or
// -1 if the dictionary is full.
func numberWords[S Symbol, P Position](d *dictionary[S], text []S, found []P, next int, numbers []P) int {
	if len(found) == 0 {
		return next
	}
	from, to := int(found[len(found)-1]), int(found[0])
	letters := text[from:min(to+64, next+1)]
	windows, letterBits, window := &d.windows, d.letterBits&63, uint64(0)
	for i := len(letters) - 1; i >= 0; i-- {
		window = window<<letterBits | uint64(letters[i])
		windows[min(i, batchSize)] = window
	}
	shift := 64 - bits.Len(uint(len(d.keys)-1))
	for i, position := range found {
		p := int(position)
		size := (next + 1 - p) * letterBits
		key := windows[p-from]&(1<<(size&63)-1) | 1<<(size&63)
		slot := key * hashFactor >> (shift & 63)
		number := d.numbers[slot]
		if size >= 63 || d.keys[slot] != key {
			if number = d.find(text[p:next+1], key, size >= 63); number < 0 {
				return -1
			}
		}
		numbers[len(found)-1-i], next = P(number), p
	}
	return next
}

// find returns the number of word, adding it if it is new, or -1 if it cannot.
func (d *dictionary[S]) find(word []S, key uint64, long bool) int32 {
	if long {
		key = 0
		for _, letter := range word {
			key = bits.RotateLeft64((key+uint64(letter)+1)*hashFactor, 29)
		}
		key |= longKey
	}
	home := int(key * hashFactor >> (64 - bits.Len(uint(len(d.keys)-1))))
	for probe := range maxProbes {
		slot := (home + probe) & (len(d.keys) - 1)
		if d.keys[slot] == 0 && len(d.words) < cap(d.words) {
			d.keys[slot], d.numbers[slot] = key, int32(len(d.words))
			d.words = append(d.words, word)
		}
		if d.keys[slot] == key && (!long || slices.Equal(word, d.words[d.numbers[slot]])) {
			return d.numbers[slot]
		}
	}
	return -1
}

// ranks returns the rank of each word among all.
func (d *dictionary[S]) ranks() []int32 {
	order, ranks := make([]int32, len(d.words)), make([]int32, len(d.words))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, d.compare)
	for rank, number := range order {
		ranks[number] = int32(rank)
	}
	return ranks
}

// compare orders two words as their suffixes are ordered. Where one word ends
// inside the other, its last letter is of type S and the other's of type L, so
// the shorter is the larger. But word 0 goes on with the empty suffix, and so
// is the smaller in either case.
func (d *dictionary[S]) compare(i, j int32) int {
	a, b := d.words[i], d.words[j]
	n := min(len(a), len(b))
	if order := slices.Compare(a[:n], b[:n]); order != 0 {
		return order
	}
	if i == 0 || j == 0 {
		return int(i - j)
	}
	return len(b) - len(a)
}
