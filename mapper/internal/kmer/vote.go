package kmer

import (
	"math/bits"
	"slices"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/mapper/internal/aln"
)

const (
	// VoteLen is the length of the k-mers that vote. Shorter ones survive more
	// errors, and cast more votes by chance.
	VoteLen = 7
	// maxCounted bounds the diagonals whose votes are counted.
	maxCounted = 8
	// A diagonal must share two 4-mers with a read to be counted, as any match of 11 bases
	// does. It takes three if the read has more than fewKmers, which share two by chance.
	fewKmers = 16

	wordBases = 32
)

// Voter lets the k-mers that a read and a window share vote for diagonals.
type Voter struct {
	comparer aln.Comparer
	scanner  twobit.Scanner
	tallies  []twobit.Tally
	leaders  []uint64 // the best diagonals, in order: their 4-mers, and then the complement of their number
	targets  []aln.Target
	origins  [maxCounted][3]int
}

// Vote returns the diagonals on which the bases [first, last) of q, as it lies on a
// window's strand, best match that window: best first. They are valid until the next call.
func (v *Voter) Vote(q *aln.Query, first, last int, w aln.Window) []aln.Target {
	shortest := VoteLen + q.Tune.MinVotes - 1
	if min(last-first, int(w.To-w.From)) < shortest {
		return nil
	}
	lowest, highest := w.From+int64(shortest-last), w.To-int64(shortest+first)
	v.leaders, v.targets = v.leaders[:0], v.targets[:0]
	for from := first; from+shortest <= last; from += twobit.LongestPattern {
		v.scan(q, from, min(from+twobit.LongestPattern, last), w.Strand, lowest, highest)
	}
	least := q.Tune.MinVotes
	for i, key := range v.leaders {
		start := lowest - wordBases + int64(^uint32(key))
		d := aln.NewDiagonal(w.Strand, start)
		from, to := max(first, int(w.From-start)), min(last, int(w.To-start))
		if to-from < shortest || slices.ContainsFunc(v.targets, func(t aln.Target) bool { return t.Diagonal == d }) {
			continue
		}
		if votes := count(v.comparer.Differences(q, w.Strand, start, from, to), from, to, &v.origins[i]); votes >= least {
			v.targets = append(v.targets, aln.Target{Diagonal: d, Origins: v.origins[i][:], Chain: aln.Chain{Votes: votes}})
			least = max(least, votes/4)
		}
	}
	return best(slices.DeleteFunc(v.targets, func(t aln.Target) bool { return t.Votes < least }), q.Tune.MaxTargets)
}

// scan adds to the leaders, for the bases [first, last), from the diagonals that start from
// lowest to highest and a few beyond. Their numbers count from a word before lowest.
func (v *Voter) scan(q *aln.Query, first, last int, s aln.Strand, lowest, highest int64) {
	position := (lowest + int64(first+3)) &^ (wordBases - 1) // the scanner goes by the fourth base
	start := position - int64(first+3)
	n, number := int(highest-start)/twobit.TallyDiagonals+1, int(start-lowest)+wordBases
	v.tallies = slices.Grow(v.tallies[:0], n)[:n]
	words, text := v.comparer.Kmers(q, s, position, twobit.ScanWords(n, last-first))
	least := 2
	if v.scanner.Load(words, first, last) > fewKmers {
		least = 3
	}
	most := v.scanner.Scan(v.tallies, text)
	if most < least {
		return
	}
	least = max(least, most/4)
	for i := range v.tallies {
		v.tallies[i].AtLeast(least, func(diagonal, kmers int) int {
			if v.offer(uint64(kmers)<<32 | uint64(^uint32(number+i*twobit.TallyDiagonals+diagonal))); len(v.leaders) == maxCounted {
				least = max(least, int(v.leaders[maxCounted-1]>>32))
			}
			return least
		})
	}
}

// offer makes a diagonal one of the leaders, if it is good enough.
func (v *Voter) offer(key uint64) {
	for i, other := range v.leaders {
		v.leaders[i], key = max(other, key), min(other, key)
	}
	if len(v.leaders) < maxCounted {
		v.leaders = append(v.leaders, key)
	}
}

// count counts the k-mers of the bases [from, to) that have no mark. It sets the origins to the
// middle of three of them: one from the word that has most, the first and the last.
func count(marks []uint64, from, to int, origins *[3]int) (votes int) {
	// Each mark is spread over the k-mers that end within 2, 4 and then 7 bases of it.
	marks[from/32] |= 1<<(uint(from)%32*2) - 1
	marks[len(marks)-1] |= ^uint64(0) << (uint(to-1) % 32 * 2) << 2
	one, two, four, most := ^uint64(0), ^uint64(0), ^uint64(0), 0
	for w := from / 32; w < len(marks); w++ {
		nextTwo := marks[w] | marks[w]<<2 | one>>62
		nextFour := nextTwo | nextTwo<<4 | two>>60
		ends := ^(nextFour | nextFour<<6 | four>>58) & twobit.LowBits
		if one, two, four = marks[w], nextTwo, nextFour; ends == 0 {
			continue
		}
		n, early := bits.OnesCount64(ends), 32*w+bits.TrailingZeros64(ends)/2-VoteLen/2
		if votes == 0 {
			origins[1] = early
		}
		if n > most {
			most, origins[0] = n, early
		}
		votes, origins[2] = votes+n, 32*w+(bits.Len64(ends)-1)/2-VoteLen/2
	}
	return votes
}
