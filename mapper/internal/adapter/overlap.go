package adapter

import (
	"math/bits"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/effort"
	"github.com/strmap/strmap/mapper/internal/insert"
)

const (
	// Mates overlap if they agree in minOverlap bases, after mismatchCost are taken off for
	// each in which they do not. That allows 15% of errors, and next to nothing by chance.
	minOverlap, mismatchCost = 16, 6
	// Of the first minOverlap bases, which are all that most offsets get, at most so many differ.
	maxFirstMismatches = 5

	// An adapter matches the reference by chance in 1 of 4,000 pairs if the two mates have
	// dovetailBases of it between them, and far less often in soloDovetailBases of one mate.
	dovetailBases, soloDovetailBases = 6, 12
	// namingBases tell the known adapters apart.
	namingBases = 5
	// longestBarcode is how far after the insert one is sought, for its name alone.
	longestBarcode = 32
)

// lieApart reports whether two mates have good alignments that are a proper pair, in which
// neither passes the other's first base.
func lieApart(a, b *effort.Read) bool {
	for i := range a.Found.All {
		p := &a.Found.All[i]
		if !isGood(&a.Found, p) {
			continue
		}
		for j := range b.Found.All {
			if q := &b.Found.All[j]; p.Contig == q.Contig && isGood(&b.Found, q) && a.Inserts.Fits(p, q) {
				// A gap near the end may hide some bases.
				if o, size := a.Inserts.Fragment(p, q); o != insert.FR || size >= max(a.Len, b.Len)+endBases {
					return true
				}
			}
		}
	}
	return false
}

// readThrough returns the length of the insert if a mate goes on past it, and otherwise 0.
// In a tandem repeat, mates overlap at many offsets, or though they are known to lie apart.
// At an inverted repeat they do so and go on in the reference. Only a known adapter outweighs that.
func (c *Clipper) readThrough(a, b *effort.Read) int {
	found, named, several := 0, false, false
	if a.Len > b.Len { // so that every overlap begins with a's first base
		a, b = b, a
	}
	first, second := a.Words(aln.Forward), b.Words(aln.Reverse)
	for n := nextOverlap(first[0], second, b.Len, minOverlap); n < b.Len && !named; n = nextOverlap(first[0], second, b.Len, n+1) {
		if overlap(first, second, b.Len-n, min(n, a.Len)) {
			found, named, several = n, hasKnown(a, n) && hasKnown(b, n), found > 0
		}
	}
	if found == 0 || !named && (several || lieApart(a, b) || goesOn(a, 0, found) || goesOn(b, 0, found)) || c.dovetails(a, b, found) {
		return 0
	}
	return found
}

// nextOverlap returns the least n, from the given one on, at which the last n of a mate's
// bases begin much as a word does. If there is none, it returns the mate's length or more.
func nextOverlap(word uint64, mate []uint64, length, n int) int {
	for n < length {
		// One word of the mate serves for several offsets, which move down through it.
		from := max(length-n-(32-minOverlap), 0)
		bases := twobit.Word(mate, from) << (uint(2*(from+32-minOverlap-(length-n))) % 64)
		for ; n <= length-from; n, bases = n+1, bases<<2 {
			if differences(word, bases>>(64-2*minOverlap), minOverlap) <= maxFirstMismatches {
				return n
			}
		}
	}
	return n
}

// overlap reports whether the first n bases of one mate agree with the other's from an offset
// on. Those of converted DNA do too, being the two strands of one copy.
func overlap(first, second []uint64, offset, n int) bool {
	mismatches := 0
	for i := 0; i < n; i += 32 {
		mismatches += differences(first[i/32], twobit.Word(second, offset+i), n-i)
	}
	return n-mismatchCost*mismatches >= minOverlap
}

// differences counts those in the first n bases of two words.
func differences(a, b uint64, n int) int {
	return bits.OnesCount64(twobit.Differences(a, b) << uint(64-2*min(n, 32)))
}

// dovetails reports whether the reference has what the mates read past an insert of n
// bases. It does if their first bases were trimmed, or lie in two copies of a repeat.
func (c *Clipper) dovetails(a, b *effort.Read, n int) bool {
	bases, misses := 0, 0
	for _, r := range [2]*effort.Read{a, b} {
		if past := min(r.Len-n, 32); past > 0 {
			own := c.unexplained(r, n, n+past)
			if past >= soloDovetailBases && own <= past/errorSpacing {
				return true
			}
			bases, misses = bases+past, misses+own
		}
	}
	return bases >= dovetailBases && misses <= bases/(2*errorSpacing)
}

// endAt returns the end of an insert of n bases in r.
func endAt(r *effort.Read, n int, name string) end {
	if n >= r.Len {
		return end{at: r.Len}
	}
	return end{n, name}
}

// hasKnown reports whether a known adapter follows an insert of n bases in r, or nothing does.
func hasKnown(r *effort.Read, n int) bool {
	if r.Len-n < namingBases {
		return n >= r.Len
	}
	k, _ := knownAt(&r.Query, n, r.Len)
	return k != nil
}

// nameAfter returns the name of the adapter after an insert of n bases in r, if it is known.
// A UMI or barcode that was trimmed from the mate's start may come first.
func nameAfter(r *effort.Read, n int) string {
	for from, least := n, namingBases; from <= min(n+longestBarcode, r.Len-least); from, least = from+1, shortestInPair {
		if k, _ := knownAt(&r.Query, from, r.Len); k != nil {
			return k.name
		}
	}
	return ""
}
