package twopiece

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
)

const (
	lanes = 16
	// unreachable is the penalty of a cell outside the band. Sums stop there.
	unreachable = math.MaxUint16

	// Each base of a gap also loses its half of a match.
	shortStep, longStep = shortExtend + Match/2, longExtend + Match/2

	// rowsBefore come before row 0 in memory, for the first rows to look back on.
	rowsBefore = 2
)

// matrix is the shape of one fill. Row r is the anti-diagonal i+j = r, stored from
// its first cell in the band. Each row ends with at least one unreachable cell,
// which is also what lies before the next row. The assembly knows this layout.
type matrix struct {
	n, m      int // the lengths of the read and the text
	low, high int // the band: low <= j-i <= high
	rows      int
	stride    int // cells in a row
	gapStride int // cells in each of the four lists of gaps
}

// first and last bound the read positions of a row's cells.
func (x *matrix) first(row int) int { return max(0, row-x.m, (row-x.high+1)>>1) }
func (x *matrix) last(row int) int  { return min(x.n, row, (row-x.low)>>1) }

func (a *Aligner) row(row int) []uint16 { return a.cells[(row+rowsBefore)*a.stride:][:a.stride] }

// at returns H(i,j).
func (a *Aligner) at(i, j int) int {
	if min(i, j) < 0 || j-i < a.low || j-i > a.high {
		return unreachable
	}
	return int(a.cells[(i+j+rowsBefore)*a.stride+i-a.first(i+j)])
}

// fill computes the band, widened to use whole vectors, unless it is too large.
func (a *Aligner) fill(read, text []byte, low, high int) bool {
	n, m := len(read), len(text)
	stride := (min(n, m, (high-low)/2) + 1 + lanes) &^ (lanes - 1)
	if spare := 2*stride - 3 - (high - low); spare > 0 {
		low, high = low-spare/2, high+(spare+1)/2
	}
	a.matrix = matrix{n: n, m: m, low: low, high: high, rows: n + m + 1, stride: stride, gapStride: max(n, m) + stride + 1}
	if (a.rows+rowsBefore)*stride > maxCells {
		return false
	}
	a.cells, a.least, a.gaps = resize(a.cells, (a.rows+rowsBefore)*stride), resize(a.least, a.rows), resize(a.gaps, 4*a.gapStride)
	setUnreachable(a.cells[:(rowsBefore+1)*stride])
	setUnreachable(a.gaps)
	a.row(0)[0], a.least[0] = 0, 0

	// Cell (i,j) compares a.read[i] with a.text[m-j], so both run forwards along a row.
	a.read, a.text = resize(a.read, n+stride+1), resize(a.text, m+stride+1)
	copy(a.read[1:], read)
	Reverse(a.text[:m], text)
	if a.rows > 1 {
		a.fillRows()
	}
	return true
}

// fillRowsPortable computes every row after the first, and the least penalty of each.
// E is kept by read position and F by text position, so both are updated in place.
func (a *Aligner) fillRowsPortable() {
	for r := 1; r < a.rows; r++ {
		first, row := a.first(r), a.row(r)
		width := max(a.last(r)-first+1, 0)
		before := a.cells[(r-1+rowsBefore)*a.stride+first-a.first(r-1)-1:][:width+1]
		diagonal := a.cells[(r-2+rowsBefore)*a.stride+first-a.first(r-2)-1:][:width]
		read, text := a.read[first:][:width], a.text[a.m-r+first:][:width]
		shortE, longE := a.gaps[first:][:width], a.gaps[a.gapStride+first:][:width]
		shortF, longF := a.gaps[2*a.gapStride+a.m-r+first:][:width], a.gaps[3*a.gapStride+a.m-r+first:][:width]
		least := uint16(unreachable)
		for k := range width {
			up, left := before[k], before[k+1]
			shortE[k], longE[k] = gap(left, shortE[k], shortOpen, shortStep), gap(left, longE[k], longOpen, longStep)
			shortF[k], longF[k] = gap(up, shortF[k], shortOpen, shortStep), gap(up, longF[k], longOpen, longStep)
			h := uint16(min(int(diagonal[k])+penalty(read[k], text[k]), unreachable))
			row[k] = min(h, shortE[k], longE[k], shortF[k], longF[k])
			least = min(least, row[k])
		}
		setUnreachable(row[width:])
		a.least[r] = least
	}
}

func gap(h, open uint16, opening, step int) uint16 {
	return uint16(min(min(int(h)+opening, int(open))+step, unreachable))
}

func penalty(a, b byte) int {
	if a == b {
		return 0
	}
	return Match + PairCost(a, b)
}

// resize keeps nothing of s, which saves copying a large matrix when it grows.
func resize[T byte | uint16](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, n+n/4)
	}
	return s[:n]
}

var unreachables = slices.Repeat([]uint16{unreachable}, 1024)

func setUnreachable(cells []uint16) {
	for len(cells) > 0 {
		cells = cells[copy(cells, unreachables):]
	}
}

// Reverse fills dst with the equally long src, last first.
func Reverse(dst, src []byte) {
	for ; len(src) >= 8; dst, src = dst[8:], src[:len(src)-8] {
		binary.LittleEndian.PutUint64(dst, bits.ReverseBytes64(binary.LittleEndian.Uint64(src[len(src)-8:])))
	}
	for i, code := range src {
		dst[len(src)-1-i] = code
	}
}
