package mapper

import (
	"math/bits"
	"slices"

	"github.com/strmap/strmap/internal/kernel/twobit"
)

const (
	// voteLen is the length of the words that vote. Shorter ones survive more
	// errors, and cast more votes by chance.
	voteLen   = 7
	voteWords = 1 << (2 * voteLen)
	voteSlots = 256
	// votesPerLoad is how many such words start in a packed word, and end there too.
	votesPerLoad = 32 - voteLen + 1
	// maxVoteCopies bounds the votes that one word of the window casts in a
	// read of low complexity.
	maxVoteCopies = 8
)

// voter finds a read in a window that is too small to need an index. Short words
// shared by the read and the window vote for diagonals. Its tables are small,
// since the index drives them out of the cache between uses.
type voter struct {
	*setting
	present [voteWords / 64]uint64 // a bit for each word of the read
	last    [voteSlots]int32       // by a word's slot: 1 + its last start in the read, or 0
	starts  []wordStart            // by start
	votes   []int32                // by diagonal
	voters  [][2]int32             // likewise: an early and the last start that voted
	elected []int                  // the diagonals with more votes than chance gives
	leaders []candidate
	anchors []int
}

// wordStart is a word of the read, and 1 + the start before it with the same slot.
type wordStart struct{ word, previous int32 }

// vote returns the diagonals on which the bases [first, last) of r, as it lies
// on a window's strand, best match that window: best first.
func (v *voter) vote(r *read, first, last int, w window) []candidate {
	if min(last-first, int(w.to-w.from)) < voteLen+v.tune.MinVotes-1 {
		return nil
	}
	v.list(r.words[w.strand], first, last)

	// Diagonal d starts at w.from + d - last.
	starts := int(w.to-w.from) - voteLen + 1
	v.votes, v.voters = slices.Grow(v.votes[:0], starts+last)[:starts+last], slices.Grow(v.voters[:0], starts+last)[:starts+last]
	clear(v.votes)
	v.elected = v.elected[:0]
	for base := 0; base < starts; base += votesPerLoad {
		text := v.text.Word(w.from + int64(base))
		for shared := v.shared(text) & (1<<min(starts-base, votesPerLoad) - 1); shared != 0; shared &= shared - 1 {
			j := bits.TrailingZeros64(shared)
			v.cast(int32(text>>(2*j%64)%voteWords), base+j+last)
		}
	}
	return v.winners(w.strand, w.from-int64(last))
}

// list notes the words in the bases [first, last) of a read.
func (v *voter) list(words []uint64, first, last int) {
	v.present, v.last = [len(v.present)]uint64{}, [voteSlots]int32{}
	v.starts = slices.Grow(v.starts[:0], last)[:last-voteLen+1]
	for base := first; base < len(v.starts); base += votesPerLoad {
		bases, starts := twobit.Word(words, base), v.starts[base:min(base+votesPerLoad, len(v.starts))]
		for i := range starts {
			word := bases % voteWords
			v.present[word/64] |= 1 << (word % 64)
			starts[i], v.last[word%voteSlots] = wordStart{int32(word), v.last[word%voteSlots]}, int32(base+i+1)
			bases >>= 2
		}
	}
}

// shared has a bit for each word of a packed text that the read has too.
func (v *voter) shared(text uint64) (shared uint64) {
	for range votesPerLoad / 2 {
		even, odd := text%voteWords, text>>2%voteWords
		shared = shared>>2 | v.present[even/64]>>(even%64)<<63>>1 | v.present[odd/64]>>(odd%64)<<63
		text >>= 4
	}
	return shared >> (64 - votesPerLoad)
}

// cast gives a word's vote to each diagonal on which it faces its like: to
// diagonal d if that starts the read.
func (v *voter) cast(word int32, d int) {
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
func (v *voter) winners(s strand, start int64) []candidate {
	most := int32(0)
	for _, d := range v.elected {
		most = max(most, v.votes[d])
	}
	slices.Sort(v.elected)
	v.leaders, v.anchors = v.leaders[:0], v.anchors[:0]
	for _, d := range v.elected {
		if v.votes[d] >= most/4 {
			v.anchors = append(v.anchors, int(v.voters[d][0]), int(v.voters[d][1]))
			v.leaders = append(v.leaders, candidate{diagonal: newDiagonal(s, start+int64(d)), anchors: v.anchors[len(v.anchors)-2:], votes: int(v.votes[d])})
		}
	}
	return v.rank(v.leaders)
}

// rank keeps the candidates with the most votes, best first, and tells each how
// far away those are that could be parts of its alignment.
func (s *setting) rank(candidates []candidate) []candidate {
	leaders := candidates[:0]
	for _, c := range candidates {
		at := len(leaders)
		for at > 0 && leaders[at-1].votes < c.votes {
			at--
		}
		if at < s.tune.MaxLeaders {
			leaders = leaders[:min(len(leaders)+1, s.tune.MaxLeaders)]
			copy(leaders[at+1:], leaders[at:])
			leaders[at] = c
		}
	}
	for i := range leaders {
		c := &leaders[i]
		for _, other := range leaders {
			if shift := int(other.diagonal.start() - c.diagonal.start()); max(shift, -shift) <= clusterGap {
				c.below, c.above = max(c.below, -shift), max(c.above, shift)
			}
		}
	}
	return leaders
}
