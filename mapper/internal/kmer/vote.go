package kmer

import (
	"math/bits"
	"slices"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/internal/tuning"
	"github.com/strmap/strmap/mapper/internal/aln"
)

const (
	// voteLen is the length of the k-mers that vote. Shorter ones survive more
	// errors, and cast more votes by chance.
	voteLen   = 7
	voteKmers = 1 << (2 * voteLen)
	voteSlots = 256
	// votesPerLoad is how many such k-mers start in a packed word, and end there too.
	votesPerLoad = 32 - voteLen + 1
	// maxVoteCopies bounds the votes that one k-mer of the window casts in a
	// read of low complexity.
	maxVoteCopies = 8
)

// Voter lets the short k-mers that a read and a window share vote for diagonals.
// Its tables are small, since the index drives them out of the cache between uses.
type Voter struct {
	comparer aln.Comparer
	tune     *tuning.Values
	present  [voteKmers / 64]uint64 // a bit for each k-mer of the read
	last     [voteSlots]int32       // by a k-mer's slot: 1 + its last start in the read, or 0
	starts   []kmerStart            // by start
	votes    []int32                // by diagonal
	voters   [][2]int32             // likewise: an early and the last start that voted
	elected  []int                  // the diagonals with more votes than chance gives
	targets  []aln.Target
	origins  []int
}

// kmerStart is a k-mer of the read, and 1 + the start before it with the same slot.
type kmerStart struct{ word, previous int32 }

// Vote returns the diagonals on which the bases [first, last) of q, as it lies
// on a window's aln.Strand, best match that window: best first.
func (v *Voter) Vote(q *aln.Query, first, last int, w aln.Window) []aln.Target {
	v.tune = &q.Tune
	if min(last-first, int(w.To-w.From)) < voteLen+v.tune.MinVotes-1 {
		return nil
	}
	words, reference, start := v.comparer.Kmers(q, w)
	v.list(words, first, last)

	// Diagonal d starts at w.From + d - last.
	starts := int(w.To-w.From) - voteLen + 1
	v.votes, v.voters = slices.Grow(v.votes[:0], starts+last)[:starts+last], slices.Grow(v.voters[:0], starts+last)[:starts+last]
	clear(v.votes)
	v.elected = v.elected[:0]
	for base := 0; base < starts; base += votesPerLoad {
		text := reference.Word(start + int64(base))
		for shared := v.shared(text) & (1<<min(starts-base, votesPerLoad) - 1); shared != 0; shared &= shared - 1 {
			j := bits.TrailingZeros64(shared)
			v.cast(int32(text>>(2*j%64)%voteKmers), base+j+last)
		}
	}
	return v.winners(w.Strand, w.From-int64(last))
}

// list notes the k-mers in the bases [first, last) of a read.
func (v *Voter) list(words []uint64, first, last int) {
	v.present, v.last = [len(v.present)]uint64{}, [voteSlots]int32{}
	v.starts = slices.Grow(v.starts[:0], last)[:last-voteLen+1]
	for base := first; base < len(v.starts); base += votesPerLoad {
		bases, starts := twobit.Word(words, base), v.starts[base:min(base+votesPerLoad, len(v.starts))]
		for i := range starts {
			word := bases % voteKmers
			v.present[word/64] |= 1 << (word % 64)
			starts[i], v.last[word%voteSlots] = kmerStart{int32(word), v.last[word%voteSlots]}, int32(base+i+1)
			bases >>= 2
		}
	}
}

// shared has a bit for each k-mer of a packed text that the read has too.
func (v *Voter) shared(text uint64) (shared uint64) {
	for range votesPerLoad / 2 {
		even, odd := text%voteKmers, text>>2%voteKmers
		shared = shared>>2 | v.present[even/64]>>(even%64)<<63>>1 | v.present[odd/64]>>(odd%64)<<63
		text >>= 4
	}
	return shared >> (64 - votesPerLoad)
}

// cast gives a k-mer's vote to each diagonal on which it faces its like: to
// diagonal d if that starts the read.
func (v *Voter) cast(word int32, d int) {
	enough := int32(v.tune.MinVotes)
	for i, n := v.last[uint32(word)%voteSlots], 0; i > 0 && n < maxVoteCopies; i = v.starts[i-1].previous {
		if v.starts[i-1].word != word {
			continue
		}
		d := d - int(i-1)
		n++
		v.votes[d]++
		if v.voters[d][1] = i; v.votes[d] == enough/2 {
			v.voters[d][0] = i
		} else if v.votes[d] == enough {
			v.elected = append(v.elected, d)
		}
	}
}

// winners returns the elected diagonals with the most votes. Diagonal 0 lies at start.
func (v *Voter) winners(s aln.Strand, start int64) []aln.Target {
	most := int32(0)
	for _, d := range v.elected {
		most = max(most, v.votes[d])
	}
	slices.Sort(v.elected)
	v.targets, v.origins = v.targets[:0], v.origins[:0]
	for _, d := range v.elected {
		if v.votes[d] >= most/4 {
			v.origins = append(v.origins, int(v.voters[d][0]), int(v.voters[d][1]))
			v.targets = append(v.targets, aln.Target{Diagonal: aln.NewDiagonal(s, start+int64(d)), Origins: v.origins[len(v.origins)-2:], Chain: aln.Chain{Votes: int(v.votes[d])}})
		}
	}
	return best(v.targets, v.tune.MaxTargets)
}
