// Package deflate writes DEFLATE (RFC 1951) for callers who know where their text
// repeats itself. A general encoder spends most of its time looking for repeats; in
// sorted BAM, the records' own fields say where they are.
//
// The caller points a [Block] at stretches of the text, from left to right (match.go,
// search.go).
// That gives a flat list of tokens, which is counted and coded (write.go) with Huffman
// codes made for it (huffman.go), in loops that have no branch on a token's kind.
package deflate

import (
	"encoding/binary"
	"math/bits"
)

// maxText is the longest text of a Block.
const maxText = 1<<16 - slack

const (
	// slack follows the text, so that whole words can be read near its end.
	slack = 128

	minMatch    = 3
	maxMatch    = 258
	maxDistance = 1 << 15

	endOfBlock      = 256
	literalSymbols  = 286 // with the end of the block, and lengths
	distanceSymbols = 30
)

// A token is a literal byte, a length or a distance. Its low bits are its kind, which
// decides its code, and above those are a distance's extra bits.
type token uint32

const (
	firstLength   = 256 - minMatch // plus a length, is its kind
	firstDistance = 512            // plus a distance's symbol, is its kind
	kindBits      = 10
	kinds         = 1 << kindBits
)

var le = binary.LittleEndian

// Block encodes one text after each Reset. It is large: allocate it once.
type Block struct {
	text   [1<<16 + slack]byte
	size   int
	done   int // the bytes that have tokens
	tokens [1<<16 + slack]token
	n      int // of tokens
	last   lastMatch
	seen   seen
	coder
}

// lastMatch is where the last match starts, and the state before its literals, so
// that it can be taken back.
type lastMatch struct{ start, done, n int }

// Done returns the position up to which matches have been taken.
func (b *Block) Done() int { return b.done }

// Reset starts on a text of at most maxText bytes. What is written does not depend on earlier texts.
func (b *Block) Reset(text []byte) {
	b.size, b.done, b.n = copy(b.text[:maxText], text), 0, 0
	clear(b.text[b.size:][:slack])
	b.last, b.seen = lastMatch{}, seen{}
}

// match adds tokens for the literals before a position, and for a match there.
func (b *Block) match(at, length, distance int) {
	b.last = lastMatch{at, b.done, b.n}
	b.literals(at)
	b.done = at + length
	distanceToken := distanceToken(uint32(distance - 1))
	for length > maxMatch {
		part := min(maxMatch, length-minMatch)
		b.tokens[uint16(b.n)], b.tokens[uint16(b.n+1)] = token(firstLength+part), distanceToken
		b.n, length = b.n+2, length-part
	}
	b.tokens[uint16(b.n)], b.tokens[uint16(b.n+1)] = token(firstLength+length), distanceToken
	b.n += 2
}

// literals adds tokens for the bytes up to a position. It writes four at a time,
// since most stretches are no longer, and a loop that ends unforeseeably is slow.
func (b *Block) literals(to int) {
	from, n := b.done, b.n
	b.n += to - from
	for {
		src, dst := (*[4]byte)(b.text[uint16(from):]), (*[4]token)(b.tokens[uint16(n):])
		dst[0], dst[1], dst[2], dst[3] = token(src[0]), token(src[1]), token(src[2]), token(src[3])
		if from, n = from+4, n+4; from >= to {
			return
		}
	}
}

// distanceToken takes a distance less one. Symbols come two to each power of two.
func distanceToken(d uint32) token {
	extra := uint32(bits.Len32(d|2)-2) & 31
	return token(firstDistance + 2*extra + d>>extra + d&(1<<extra-1)<<kindBits)
}

// A lengthSymbol is how a match's length is written.
type lengthSymbol struct {
	extra     uint32
	symbol    uint16
	extraBits uint8
}

// lengthSymbols starts with minMatch. Symbols come four to each power of two.
var lengthSymbols = func() (table [maxMatch - minMatch + 1]lengthSymbol) {
	for i := range table {
		n := bits.Len(uint(i|4)) - 3
		table[i] = lengthSymbol{uint32(i % (1 << n)), uint16(endOfBlock + 1 + 4*n + i>>n), uint8(n)}
	}
	table[maxMatch-minMatch] = lengthSymbol{symbol: literalSymbols - 1}
	return table
}()
