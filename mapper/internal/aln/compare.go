package aln

import (
	"math/bits"
	"slices"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/remap"
)

// Comparer sets the bases of queries against those of the reference. Apart from
// the kernel of dynamic programming nothing else does, so the rule for a match is
// here alone: bases match if they are equal, or if the query's is the converted form
// of the reference's. Bases are counted as the query lies on the strand in question.
// The zero value is ready to use.
//
// Differences come as marks, two bits for each base of the query: the low one is
// set where it does not match, and the high one too where a letter is unknown.
// They are valid until the next call.
type Comparer struct {
	marks          []uint64
	codes, letters []byte
}

// Agrees reports whether q's bases [from, to) match the packed reference on diagonal d.
func (*Comparer) Agrees(q *Query, d Diagonal, from, to int) bool {
	start, words, text := d.Start(), q.words[d.Strand()], &q.Ref.text
	if start+int64(from) < 0 || start+int64(to) > text.Len() {
		return false
	}
	rule := q.ConversionOn(d.Strand())
	for ; to-from > 32; from += 32 {
		if rule.Differences(twobit.Word(words, from), text.Word(start+int64(from))) != 0 {
			return false
		}
	}
	return rule.Differences(twobit.Word(words, from), text.Word(start+int64(from)))<<uint(64-2*(to-from)) == 0
}

// Differences marks where q's bases [from, to) differ from the reference, on the
// diagonal that starts at start. The words from from/32 to (to-1)/32 are valid.
func (c *Comparer) Differences(q *Query, s Strand, start int64, from, to int) []uint64 {
	return c.differences(q, q.ConversionOn(s), s, start, from, to)
}

func (c *Comparer) differences(q *Query, rule twobit.Conversion, s Strand, start int64, from, to int) []uint64 {
	first, last := from/32, (to-1)/32
	marks := c.room(last + 1)
	rule.Compare(marks[first:], q.words[s][first:], q.Ref.text.Words(), start+int64(32*first))
	if len(q.Unknowns) > 0 {
		markUnknowns(marks, q, s, from, to)
	}
	if g := q.Ref.Genome; g.Ambiguous(start+int64(from), start+int64(to)) {
		c.codes = g.AppendCodes(c.codes[:0], start+int64(from), start+int64(to))
		for i, code := range c.codes {
			marks[uint(from+i)/32] |= uint64(code/remap.Ambiguous*3) << (uint(from+i) % 32 * 2)
		}
	}
	marks[first] &= ^uint64(0) << (uint(from) % 32 * 2)
	marks[last] &= ^uint64(0) >> (62 - uint(to-1)%32*2)
	return marks
}

// room returns n words for marks.
func (c *Comparer) room(n int) []uint64 {
	if cap(c.marks) < n {
		c.marks = make([]uint64, 2*n)
	}
	return c.marks[:n]
}

func markUnknowns(marks []uint64, q *Query, s Strand, from, to int) {
	from, to = q.OnStrand(s, from, to)
	first := 0
	if from > 0 {
		first, _ = slices.BinarySearch(q.Unknowns, from)
	}
	for _, i := range q.Unknowns[first:] {
		if i >= to {
			return
		}
		i, _ = q.OnStrand(s, i, i+1)
		marks[i/32] |= 3 << (uint(i) % 32 * 2)
	}
}

// RoughPenalty returns the penalty of q on a diagonal within the reference, if any
// 16 bases could be clipped. It takes unknown bases for known ones, and no branch.
func (c *Comparer) RoughPenalty(q *Query, d Diagonal) (penalty int) {
	n := (q.Len + 31) / 32
	marks := c.room(n)
	q.ConversionOn(d.Strand()).Compare(marks, q.words[d.Strand()], q.Ref.text.Words(), d.Start())
	marks[n-1] &= ^uint64(0) >> (62 - uint(q.Len-1)%32*2)
	each, clipped := q.Scores.Substitution, 16*q.Scores.Match
	for _, word := range marks {
		penalty += min(bits.OnesCount32(uint32(word))*each, clipped) + min(bits.OnesCount32(uint32(word>>32))*each, clipped)
	}
	return penalty
}

// Mismatches counts the differences in n bases of q, at most 32, from base from
// on. An unknown base of q matches any, here and in a Slider.
func (*Comparer) Mismatches(q *Query, s Strand, start int64, from, n int) int {
	marks := q.ConversionOn(s).Differences(twobit.Word(q.words[s], from), q.Ref.text.Word(start+int64(from)))
	return bits.OnesCount64(marks &^ q.unknownBits(s, from) << uint(64-2*n))
}

// Slider sets 32 bases of q against diagonal d and its neighbours. They stop so far
// short of q's left or right end, and the outermost comes first.
func (*Comparer) Slider(q *Query, d Diagonal, right bool, short int) twobit.Slider {
	text, s := &q.Ref.text, d.Strand()
	if !right {
		at := d.Start() + int64(short) - twobit.Reach
		word := twobit.Word(q.words[s], short)
		return twobit.Slider{Word: word, Free: q.ConversionOn(s).Free(word) | q.unknownBits(s, short), Low: text.Word(at), High: text.Word(at + 32)}
	}
	// The other strand reads from the outside in.
	at := d.Start() + int64(q.Len-short) + twobit.Reach
	word := twobit.Word(q.words[s.Other()], short)
	return twobit.Slider{
		Word: word, Free: q.ConversionOn(s.Other()).Free(word) | q.unknownBits(s.Other(), short),
		Low: twobit.ReverseComplement(text.Word(at - 32)), High: twobit.ReverseComplement(text.Word(max(at-64, 0))),
	}
}

// Kmers returns q on strand s and n words of the reference, both packed, so that a k-mer of
// one equals a k-mer of the other wherever they match. The words start at a position, which
// is a multiple of 32. They may run off either end of the reference.
func (c *Comparer) Kmers(q *Query, s Strand, position int64, n int) (query, reference []uint64) {
	rule, text, first := q.ConversionOn(s), q.Ref.text.Words(), int(position/32)
	if rule == twobit.Unconverted && first >= 0 && first+n <= len(text) {
		return q.words[s], text[first : first+n]
	}
	reference = c.room(n)
	clear(reference)
	for i := max(-first, 0); i < min(n, len(text)-first); i++ {
		reference[i] = rule.Apply(text[first+i])
	}
	return q.fullyConverted(s), reference
}

// Conversions counts the bases of a that would match their original too.
func (*Comparer) Conversions(q *Query, a *Alignment) (n int) {
	rule := q.ConversionOn(a.Strand)
	for from := a.From; from < a.To && rule != twobit.Unconverted; from += 32 {
		n += bits.OnesCount64(rule.Free(twobit.Word(q.words[a.Strand], from)) << uint(64-2*min(a.To-from, 32)))
	}
	return n
}
