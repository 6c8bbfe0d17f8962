package sa

// This file and sais_*.go implement SA-IS, from G. Nong, S. Zhang and W. H.
// Chan, "Two Efficient Algorithms for Linear Time Suffix Array Construction".
//
// A suffix is of type S if it is smaller than the next one, and of type L if
// it is larger. An S suffix that follows an L is leftmost-S, or LMS, and the
// text from one LMS position through the next is an LMS substring. Once the
// LMS suffixes are in order, two scans put all the others in order: this is
// inducing. The passes are:
//
//  1. reduce: name each LMS substring by its rank, giving a text of at most
//     half the length;
//  2. sort the suffixes of that text, by recursion unless all names differ;
//  3. placeSortedLMS: turn that order into LMS positions at their buckets' ends;
//  4. induceL and induceS.
//
// The names, the reduced text and its suffix array all live in the output
// array. Types are derived from the letters when needed, and never stored.

// Symbol is a letter of a text to be sorted.
type Symbol interface {
	~uint8 | ~uint16 | ~int32 | ~int64
}

// Position is an entry of a suffix array. It must hold the text's length.
type Position interface{ ~int32 | ~int64 }

// SAIS fills suffixes, which must be as long as text, with the starts of
// text's suffixes in rising order. A suffix that is a prefix of another comes
// first, so a sentinel is allowed but not needed. Letters must lie in
// [0, alphabet). It takes linear time, and on all but contrived texts no more
// memory than two counters a letter of the alphabet and a few megabytes.
func SAIS[S Symbol, P Position](text []S, alphabet int, suffixes []P) {
	if len(suffixes) != len(text) || int(P(len(text))) != len(text) {
		panic("sa: the suffix array does not fit the text")
	}
	sortSuffixes(text, alphabet, suffixes, nil)
}

// sortSuffixes is one level of the recursion. It may overwrite spare.
func sortSuffixes[S Symbol, P Position](text []S, alphabet int, sa, spare []P) {
	if len(text) < 2 {
		clear(sa)
		return
	}
	b, spare := newBuckets(text, alphabet, spare)
	count, names := reduce(text, sa, b)
	order, gap, reduced := sa[:count], sa[count:len(sa)-count], sa[len(sa)-count:]
	if len(gap) > len(spare) {
		spare = gap
	}
	sortReduced(reduced, names, order, spare)
	placeSortedLMS(text, sa, count, b)
	induceL(text, sa, b.starts(), keepAll)
	induceS(text, sa, b.ends(), keepAll)
}

// sortReduced fills order with the suffix array of a text of names.
func sortReduced[P Position](reduced []P, names int, order, spare []P) {
	if names < len(reduced) {
		sortSuffixes(reduced, names, order, spare)
		return
	}
	for i, name := range reduced {
		order[name] = P(i)
	}
}

// placeSortedLMS takes the reduced text's suffix array in sa[:count], and
// leaves sa empty but for the LMS suffixes, in order at their buckets' ends.
func placeSortedLMS[S Symbol, P Position](text []S, sa []P, count int, b buckets[S, P]) {
	// The reduced text gives way to the positions that its letters stood for.
	positions := sa[len(sa)-count:]
	left := count
	for found := range lmsBatches[S, P](text) {
		for _, p := range found {
			left--
			positions[left] = p
		}
	}
	order := sa[:count]
	for i, rank := range order {
		order[i] = positions[rank]
	}
	clear(sa[count:])
	ends := b.ends()
	var letters [batchSize]S
	for to := count; to > 0; to -= batchSize {
		batch := order[max(0, to-batchSize):to]
		for i, p := range batch {
			letters[i] = text[p]
		}
		for i := len(batch) - 1; i >= 0; i-- {
			p, letter := batch[i], letters[i]
			batch[i] = 0
			ends[letter]--
			sa[ends[letter]] = p
		}
	}
}

// buckets tells where the suffixes that start with each letter belong.
type buckets[S Symbol, P Position] struct {
	text  []S
	sizes []P // nil when there is no room to keep them; they are then recounted
	next  []P
}

// smallAlphabet is the size up to which counters are allocated without thought.
const smallAlphabet = 1 << 16

// newBuckets takes its counters from spare if it can, and returns what is left.
func newBuckets[S Symbol, P Position](text []S, alphabet int, spare []P) (buckets[S, P], []P) {
	b := buckets[S, P]{text: text}
	switch {
	case len(spare) >= 2*alphabet:
		b.next, b.sizes, spare = spare[:alphabet], spare[alphabet:2*alphabet], spare[2*alphabet:]
	case alphabet <= smallAlphabet:
		b.next, b.sizes = make([]P, alphabet), make([]P, alphabet)
	case len(spare) >= alphabet:
		b.next = spare[:alphabet] // holds nothing during the recursion, so it stays spare
	default:
		b.next = make([]P, alphabet)
		spare = b.next
	}
	if b.sizes != nil {
		countLetters(text, b.sizes)
	}
	return b, spare
}

func countLetters[S Symbol, P Position](text []S, counts []P) {
	clear(counts)
	for _, letter := range text {
		counts[letter]++
	}
}

func (b buckets[S, P]) counted() []P {
	if b.sizes != nil {
		return b.sizes
	}
	countLetters(b.text, b.next)
	return b.next
}

// starts returns the first slot of each bucket, in memory that ends shares.
func (b buckets[S, P]) starts() []P {
	var sum P
	for letter, size := range b.counted() {
		b.next[letter] = sum
		sum += size
	}
	return b.next
}

// ends returns the slot after each bucket.
func (b buckets[S, P]) ends() []P {
	var sum P
	for letter, size := range b.counted() {
		sum += size
		b.next[letter] = sum
	}
	return b.next
}
