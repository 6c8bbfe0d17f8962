package twopiece

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/strmap/strmap/cigar"
)

// trace appends the path to the cell at the ends of read and text. Going backwards it
// keeps to its diagonal for as long as it can, so gaps lie leftmost. A match costs
// nothing and is always on a best path, so the matrix is read only at edits.
func (a *Aligner) trace(dst cigar.Cigar, read, text []byte) cigar.Cigar {
	mark, aligned := len(dst), 0
	for i, j := len(read), len(text); ; {
		same := CommonSuffix(read[:i], text[:j])
		i, j, aligned = i-same, j-same, aligned+same
		if min(i, j) > 0 && a.at(i, j) == a.at(i-1, j-1)+penalty(read[i-1], text[j-1]) {
			i, j, aligned = i-1, j-1, aligned+1
			continue
		}
		if aligned > 0 {
			dst, aligned = append(dst, cigar.NewOp(cigar.Match, aligned)), 0
		}
		if i+j == 0 {
			slices.Reverse(dst[mark:])
			return dst
		}
		op := a.gapTo(i, j)
		if dst = append(dst, op); op.Kind() == cigar.Insertion {
			i -= op.Len()
		} else {
			j -= op.Len()
		}
	}
}

// gapTo returns the shortest gap that explains a cell which no substitution does.
func (a *Aligner) gapTo(i, j int) cigar.Op {
	here := a.at(i, j)
	for n := 1; n <= max(i, j); n++ {
		switch from := here - GapCost(n) - n*Match/2; from {
		case a.at(i, j-n):
			return cigar.NewOp(cigar.Deletion, n)
		case a.at(i-n, j):
			return cigar.NewOp(cigar.Insertion, n)
		}
	}
	panic("twopiece: a cell has no predecessor")
}

// CommonPrefix returns how many first codes a and b share.
func CommonPrefix(a, b []byte) (same int) {
	n := min(len(a), len(b))
	for ; same+8 <= n; same += 8 {
		if x := binary.LittleEndian.Uint64(a[same:]) ^ binary.LittleEndian.Uint64(b[same:]); x != 0 {
			return same + bits.TrailingZeros64(x)/8
		}
	}
	for same < n && a[same] == b[same] {
		same++
	}
	return same
}

// CommonSuffix returns how many last codes a and b share.
func CommonSuffix(a, b []byte) (same int) {
	n := min(len(a), len(b))
	for ; same+8 <= n; same += 8 {
		if x := binary.LittleEndian.Uint64(a[len(a)-same-8:]) ^ binary.LittleEndian.Uint64(b[len(b)-same-8:]); x != 0 {
			return same + bits.LeadingZeros64(x)/8
		}
	}
	for same < n && a[len(a)-1-same] == b[len(b)-1-same] {
		same++
	}
	return same
}
