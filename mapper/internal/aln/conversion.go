package aln

import (
	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/remap"
)

// A bisulfite index holds each strand of the reference with every C made T. So a
// query with T for C is searched as it is, and one with A for G as its reverse
// complement, both with the remaining Cs made T too. Only then is the query compared
// with the true reference, where its C does not match a T.

// Convert says that q, which has just been loaded, is a read of converted DNA.
func (q *Query) Convert(c twobit.Conversion, pool *Pool) {
	q.conversions = [2]twobit.Conversion{c, c.Other()}
	if c == twobit.GToA {
		q.SeedStrand = Reverse
	}
	for s, words := range q.words {
		q.converted[s] = pool.words.Move(words, len(words))
		for i, word := range words {
			q.converted[s][i] = q.conversions[s].Apply(word)
		}
	}
}

// ConversionOn returns the conversion that q shows as it lies on strand s. For
// Forward that is Bismark's XR, and for the strand of an alignment its XG.
func (q *Query) ConversionOn(s Strand) twobit.Conversion { return q.conversions[s&1] }

// fullyConverted returns q on strand s, packed, with each base converted that can be.
func (q *Query) fullyConverted(s Strand) []uint64 {
	if q.conversions[Forward] == twobit.Unconverted {
		return q.words[s&1]
	}
	return q.converted[s&1]
}

// Pattern returns q packed for a search of the index: on SeedStrand if s is Forward.
// A bisulfite index cannot be searched for the other.
func (q *Query) Pattern(s Strand) []uint64 { return q.fullyConverted(s ^ q.SeedStrand) }

// AppendPattern appends the codes of Pattern(s), with the unknown ones marked.
func (q *Query) AppendPattern(dst []byte, s Strand) []byte {
	s ^= q.SeedStrand
	mark := len(dst)
	dst = remap.FromWords(q.fullyConverted(s), int64(q.Len)).AppendCodes(dst, 0, int64(q.Len))
	for _, i := range q.Unknowns {
		i, _ = q.OnStrand(s, i, i+1)
		dst[mark+i] = remap.Ambiguous
	}
	return dst
}
