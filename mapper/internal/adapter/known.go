package adapter

import (
	"cmp"
	"math/bits"

	"github.com/strmap/strmap/internal/adapters"
	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/effort"
)

const (
	// The fewest bases of a known adapter that are clipped from a single read, and from a mate
	// that does not read through the other. Under sureBases, they must follow an alignment
	// that is too good for chance.
	shortestAlone, shortestInPair, sureBases = 3, 10, 8
	// One base in errorSpacing of an adapter may be wrong.
	errorSpacing = 10
	// A poly-G tail has shortestPolyG Gs, after polyGCost are taken off for each other base.
	shortestPolyG, polyGCost = 10, 5
)

// known is an adapter, packed.
type known struct {
	name string
	word uint64
	len  int
}

var knowns = packKnown()

func packKnown() (packed [len(adapters.Known)]known) {
	for i, a := range adapters.Known {
		var words [3]uint64
		twobit.Pack(words[:], []byte(a.Bases))
		packed[i] = known{a.Name, words[0], len(a.Bases)}
	}
	return packed
}

// An adapter with e errors has one of its first e+1 blocks of five bases intact, and e is at most 3.
const blockBases, blocks = 5, 32/errorSpacing + 1

// knownsWith has a bit for each adapter that has some bases as its block of that number.
var knownsWith = func() (with [blocks][1 << (2 * blockBases)]uint16) {
	for i, k := range knowns {
		for b := range k.len/errorSpacing + 1 {
			with[b][block(k.word, b)] |= 1 << i
		}
	}
	return with
}()

// mayBegin has a bit for each adapter that a word, with a block of bases or more, may begin with.
func mayBegin(word uint64) uint16 {
	with := &knownsWith
	return with[0][block(word, 0)] | with[1][block(word, 1)] | with[2][block(word, 2)] | with[3][block(word, 3)]
}

func block(word uint64, b int) uint64 { return word >> (2 * blockBases * b) % (1 << (2 * blockBases)) }

// nextPossible returns the first base, from the given one to the last, at which an adapter may
// begin in packed bases. If there is none, it returns the base after the last.
func nextPossible(words []uint64, from, last int) int {
	for from <= last {
		word := twobit.Word(words, from) // it serves for several bases
		for stop := min(from+32-blocks*blockBases, last); from <= stop; from, word = from+1, word>>2 {
			if mayBegin(word) != 0 {
				return from
			}
		}
	}
	return from
}

// knownAt returns the adapter that q's bases [from, to) begin with, or nil, and in how many they differ.
func knownAt(q *aln.Query, from, to int) (k *known, mismatches int) {
	word := twobit.Word(q.Words(aln.Forward), from)
	possible := mayBegin(word)
	if to-from < blockBases {
		possible = 1<<len(knowns) - 1
	}
	for ; possible != 0; possible &= possible - 1 {
		k = &knowns[bits.TrailingZeros16(possible)]
		n := min(k.len, to-from)
		if mismatches = differences(word, k.word, n); mismatches*errorSpacing <= n {
			return k, mismatches
		}
	}
	return nil, 0
}

// knownEnd returns where a known adapter, of at least so many bases, or poly-G begins in r.
func (c *Clipper) knownEnd(r *effort.Read, shortest int) end {
	e := end{at: r.Len}
	if from, others := polyG(r.Read.Bases[:r.Len]); from < r.Len && c.isForeign(r, from, r.Len, others) {
		e = end{from, adapters.PolyG}
	} else if c.endsWell(r) && r.Found.Top().Len() == r.Len {
		return e
	}

	// An adapter starts about where the alignment of the read's first bases ends.
	first, aligned := 0, 0
	if r.Found.Mapped() {
		if from, to := r.Span(r.Found.Top()); from < endBases {
			if first = max(min(to, e.at)-endBases, 0); r.Found.Top().Score >= r.RepeatLen*r.Scores.Match {
				aligned = to
			}
		}
	}
	for from := first; ; from++ {
		from = nextPossible(r.Words(aln.Forward), from, e.at-max(shortest, sureBases))
		if from > e.at-shortest || e.at-from < sureBases && (aligned == 0 || from > aligned) {
			break
		}
		k, mismatches := knownAt(&r.Query, from, e.at)
		if k == nil {
			continue
		}
		// An alignment that has the adapter too is to an assembly with one in it.
		if to := min(from+k.len, e.at); !c.isForeign(r, from, to, mismatches) || goesOn(r, (from+to)/2, to) {
			continue
		}
		if e.at-from < namingBases {
			return end{from, cmp.Or(e.name, adapters.Unknown)}
		}
		return end{from, k.name}
	}
	return e
}

// isForeign reports whether the reference explains r's bases [from, to) clearly worse than
// an adapter does, from which so many differ. One base more may be a variant.
func (c *Clipper) isForeign(r *effort.Read, from, to, mismatches int) bool {
	return c.unexplained(r, from, to) > mismatches+max((to-from)/4, 1)
}

// polyG returns where a poly-G tail begins, or the length if there is none, and its other bases.
func polyG(bases []byte) (from, others int) {
	from = len(bases)
	best, score, seen := shortestPolyG-1, 0, 0
	for i := len(bases) - 1; i >= 0; i-- {
		if bases[i] == 'G' {
			if score++; score > best {
				best, from, others = score, i, seen
			}
		} else if score, seen = score-polyGCost, seen+1; score < -polyGCost {
			break
		}
	}
	return from, others
}
