// Package twopiece aligns two sequences from their starts, in a band, with gap
// costs of two affine pieces (Gotoh, Bull Math Biol 52:359, 1990).
//
// It minimises a penalty: what an alignment loses against one point for each base
// of either sequence, which is what a match earns. With i bases of the read and j
// of the text, and an E and an F for each piece:
//
//	E(i,j) = min(H(i,j-1) + open, E(i,j-1)) + extend
//	F(i,j) = min(H(i-1,j) + open, F(i-1,j)) + extend
//	H(i,j) = min(H(i-1,j-1) + substitution, E(i,j), F(i,j))
//
// The fill (fill.go, AVX2 or NEON) goes by anti-diagonals, whose cells do not depend on
// each other. It stores H alone, and the traceback (trace.go) finds gaps from that.
package twopiece

//go:generate go run -C ../asmgen . -kernels twopiece -out ../twopiece/fill_amd64.s -arm64 ../twopiece/fill_arm64.s

import (
	"slices"

	"github.com/strmap/strmap/cigar"
)

// The scores are minimap2's defaults. A code above 3 is an unknown base, and the read
// and the text must use different ones.
const (
	Match    = 2
	Mismatch = 4
	Unknown  = 1

	shortOpen, shortExtend = 4, 2
	longOpen, longExtend   = 24, 1
)

// PairCost returns what two different codes take off the score.
func PairCost(a, b byte) int {
	if a|b > 3 {
		return Unknown
	}
	return Mismatch
}

// GapCost returns what a gap of n bases takes off the score.
func GapCost(n int) int { return min(shortOpen+n*shortExtend, longOpen+n*longExtend) }

// maxCells bounds the matrix at 64 MiB.
const maxCells = 32 << 20

// Aligner holds working memory. The zero value is ready, and serves one goroutine.
type Aligner struct {
	matrix
	cells, gaps, least []uint16
	read, text         []byte
}

// Global appends the best alignment of all of read to all of text, among those that
// stray at most about margin diagonals beyond the two corners. It fails if the
// matrix or the penalty would be too large.
func (a *Aligner) Global(dst cigar.Cigar, read, text []byte, margin int) (ops cigar.Cigar, score int, ok bool) {
	n, m := len(read), len(text)
	if !a.fill(read, text, min(m-n, 0)-margin, max(m-n, 0)+margin) || a.at(n, m) == unreachable {
		return dst, 0, false
	}
	return a.trace(dst, read, text), n + m - a.at(n, m), true
}

// Extension says that the first Read bases align to the first Text bases.
type Extension struct{ Read, Text, Score int }

// Extend appends the best alignment of a prefix of read to a prefix of text, within
// about margin diagonals. It does not look past an anti-diagonal whose best score
// is more than drop below an earlier one.
func (a *Aligner) Extend(dst cigar.Cigar, read, text []byte, margin, drop int) (cigar.Cigar, Extension) {
	read = read[:min(len(read), len(text)+margin)]
	text = text[:min(len(text), len(read)+margin)]
	if !a.fill(read, text, -margin, margin) {
		return dst, Extension{}
	}
	best, bestRow := 0, 0
	for row, penalty := range a.least[:a.rows] {
		if score := row - int(penalty); score > best {
			best, bestRow = score, row
		} else if score < best-drop {
			break
		}
	}
	i := a.first(bestRow) + slices.Index(a.row(bestRow), a.least[bestRow])
	return a.trace(dst, read[:i], text[:bestRow-i]), Extension{i, bestRow - i, best}
}
