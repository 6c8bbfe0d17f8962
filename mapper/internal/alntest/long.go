package alntest

import (
	"bytes"
	"testing"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/kernel/twopiece"
	"github.com/strmap/strmap/seqio"
)

// CheckLong holds a long read's record against its contig: its score, MD and NM, and that each gap lies leftmost.
func CheckLong(t testing.TB, r *seqio.Record, contig []byte) {
	t.Helper()
	read, text := r.Read.Bases, contig[r.Pos:]
	if r.Flags&seqio.Reverse != 0 {
		read = Flipped(read)
	}
	score, i, j := 0, 0, 0
	for k, op := range r.Cigar {
		n, movable := op.Len(), k > 0 && r.Cigar[k-1].Kind() == cigar.Match && j > 1
		switch op.Kind() {
		case cigar.Match:
			for ; n > 0; i, j, n = i+1, j+1, n-1 {
				switch {
				case read[i] == 'N' || text[j] == 'N':
					score -= twopiece.Unknown
				case read[i] != text[j]:
					score -= twopiece.Mismatch
				default:
					score += twopiece.Match
				}
			}
			movable = false
		case cigar.Insertion:
			movable, i, score = movable && read[i-1] == read[i+n-1], i+n, score-twopiece.GapCost(n)
		case cigar.Deletion:
			movable, j, score = movable && text[j-1] == text[j+n-1], j+n, score-twopiece.GapCost(n)
		default:
			movable, i = false, i+n
		}
		if movable || op.Len() == 0 || k > 0 && r.Cigar[k-1].Kind() == op.Kind() {
			t.Fatalf("%s: operation %d of %v is empty, repeated or not leftmost", r.Read.Name, k, r.Cigar)
		}
	}
	md, nm := cigar.AppendMD(nil, r.Cigar, read, text)
	gotMD, _ := r.Tag("MD")
	gotNM, _ := r.Tag("NM")
	gotScore, _ := r.Tag("AS")
	if i != len(read) || int(gotScore.Int) != score || int(gotNM.Int) != nm || !bytes.Equal(gotMD.Text, md) {
		t.Fatalf("%s: AS %d and NM %d, want %d and %d, or MD or the length is wrong", r.Read.Name, gotScore.Int, gotNM.Int, score, nm)
	}
}
