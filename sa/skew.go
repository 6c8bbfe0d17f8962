package sa

// This file implements the skew algorithm, from J. Kärkkäinen and P. Sanders,
// "Simple Linear Work Suffix Array Construction" (2003).
//
// The sample is the suffixes whose start is not a multiple of 3. The passes are:
//
//  1. sortSample: sort the sample by three letters, name each triple by its
//     rank, and recurse on the names if some are equal;
//  2. sort the other suffixes by one letter and the sampled suffix after it;
//  3. merge the two lists. One or two letters on, any two suffixes are both in
//     the sample, so each comparison takes constant time.

// Skew fills suffixes as [SAIS] does. It too takes linear time, but needs
// memory for about six more arrays of the size of suffixes.
func Skew[S Symbol, P Position](text []S, alphabet int, suffixes []P) {
	checkFit(text, suffixes)
	padded := make([]P, len(text)+skewPadding)
	for i, letter := range text {
		padded[i] = P(letter) + 1
	}
	skew(padded, alphabet+1, suffixes)
}

// skewPadding is the number of zeros after a text, whose own letters are above
// zero. They let a triple start anywhere up to the text's end.
const skewPadding = 3

func skew[P Position](text []P, alphabet int, suffixes []P) {
	n := len(suffixes)
	sample := sortSample(text, alphabet)
	rank := make([]P, n+skewPadding)
	beforeSample := make([]P, 0, (n+2)/3)
	for i, start := range sample {
		rank[start] = P(i + 1)
		if start%3 == 1 {
			beforeSample = append(beforeSample, start-1)
		}
	}
	others := make([]P, len(beforeSample))
	sortByLetter(others, beforeSample, text, make([]P, alphabet))
	if n%3 == 1 {
		sample = sample[1:] // the empty suffix
	}
	for i := range suffixes {
		if len(others) == 0 || len(sample) > 0 && sampledIsLess(text, rank, sample[0], others[0]) {
			suffixes[i], sample = sample[0], sample[1:]
		} else {
			suffixes[i], others = others[0], others[1:]
		}
	}
}

// sampledIsLess compares a sampled suffix with one that starts at a multiple of 3.
func sampledIsLess[P Position](text, rank []P, sampled, other P) bool {
	switch {
	case text[sampled] != text[other]:
		return text[sampled] < text[other]
	case sampled%3 == 1:
		return rank[sampled+1] < rank[other+1]
	case text[sampled+1] != text[other+1]:
		return text[sampled+1] < text[other+1]
	}
	return rank[sampled+2] < rank[other+2]
}

// sortSample returns the sample in order. It includes the empty suffix if that
// starts one past a multiple of 3: then the last triple of such starts always
// has padding, and no comparison of names runs on into the second kind.
func sortSample[P Position](text []P, alphabet int) []P {
	n := len(text) - skewPadding
	firstKind := P((n + 2) / 3)
	// The reduced text has the starts 1, 4, 7, ... and then 2, 5, 8, ...
	startOf := func(i P) P {
		if i < firstKind {
			return 3*i + 1
		}
		return 3*(i-firstKind) + 2
	}
	size := int(firstKind) + n/3
	sample, spare, counts := make([]P, size), make([]P, size+skewPadding), make([]P, alphabet)
	for i := range size {
		spare[i] = startOf(P(i))
	}
	sortByLetter(sample, spare[:size], text[2:], counts)
	sortByLetter(spare, sample, text[1:], counts)
	sortByLetter(sample, spare[:size], text, counts)

	reduced, names := spare, 0
	for i, start := range sample {
		if i == 0 || [3]P(text[start:]) != [3]P(text[sample[i-1]:]) {
			names++
		}
		reduced[start/3+(start%3-1)*firstKind] = P(names)
	}
	if names < size {
		skew(reduced, names+1, sample)
		for i, at := range sample {
			sample[i] = startOf(at)
		}
	}
	return sample
}

// sortByLetter is a stable counting sort of starts by their letter in text.
func sortByLetter[P Position](sorted, starts, text, counts []P) {
	clear(counts)
	for _, start := range starts {
		counts[text[start]]++
	}
	var sum P
	for letter, count := range counts {
		counts[letter], sum = sum, sum+count
	}
	for _, start := range starts {
		sorted[counts[text[start]]] = start
		counts[text[start]]++
	}
}
