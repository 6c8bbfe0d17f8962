// Package lz77 measures how repetitive a text is by its Lempel-Ziv parse.
//
// From left to right, each phrase is the longest stretch that also starts earlier,
// even if the two overlap, or else one letter that is new. The lengths come from the
// suffix and LCP arrays in linear time, as in M. Crochemore, L. Ilie and W. F. Smyth,
// "A Simple Algorithm for Computing the Lempel-Ziv Factorization" (2008).
package lz77

import (
	"github.com/strmap/strmap/internal/kernel/prefetch"
	"github.com/strmap/strmap/internal/system/mmap"
	"github.com/strmap/strmap/internal/toolkit/plcp"
	"github.com/strmap/strmap/sa"
)

// Memory returns the bytes that a Parser needs for texts of up to so many letters.
func Memory(longest int64) int64 { return 2*4*longest + plcp.Memory(longest) }

// ahead is how many rows before its use a length is prefetched. Fewer would not cover the wait.
const ahead = 32

// A Parser holds the memory for parsing texts, one at a time.
type Parser struct {
	suffixes, lengths []int32
	lcp               plcp.Table
}

// NewParser returns a Parser for texts of up to so many letters.
func NewParser(longest int) *Parser {
	p := &Parser{suffixes: mmap.Huge[int32](longest), lengths: mmap.Huge[int32](longest)}
	p.lcp.Grow(longest)
	return p
}

// Phrases returns the number of phrases in a text.
func (p *Parser) Phrases(text []byte) (phrases int) {
	lengths := p.previousFactors(text)
	for at := 0; at < len(text); at += max(1, int(lengths[at])) {
		phrases++
	}
	return phrases
}

// previousFactors returns, for each start, the longest stretch that starts earlier too.
// Of the earlier suffixes, only the nearest row on each side can give it.
func (p *Parser) previousFactors(text []byte) []int32 {
	suffixes, lengths := p.suffixes[:len(text)], p.lengths[:len(text)]
	sa.SAIS(text, 1<<8, suffixes)
	p.lcp.Reset(text, suffixes)
	// The stack takes the place of the rows that have been read. Its starts rise, and
	// the length of each is what it shares with the one below.
	stack := suffixes[:0]
	for row, start := range suffixes {
		prefetch.One(&lengths[suffixes[min(row+ahead, len(suffixes)-1)]])
		shared := p.lcp.Shared(row)
		for ; len(stack) > 0 && stack[len(stack)-1] > start; stack = stack[:len(stack)-1] {
			top := &lengths[stack[len(stack)-1]]
			*top, shared = max(*top, shared), min(*top, shared)
		}
		lengths[start], stack = shared, append(stack, start)
	}
	return lengths
}
