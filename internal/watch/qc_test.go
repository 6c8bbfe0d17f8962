package watch_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/watch"
	"github.com/strmap/strmap/internal/watch/qc"
)

func slowCountRead(n *qc.Counts, r *record) {
	gc, unknown := bytes.Count(r.bases, []byte("C"))+bytes.Count(r.bases, []byte("G")), bytes.Count(r.bases, []byte("N"))
	n.Bases, n.GC, n.N = n.Bases+int64(len(r.bases)), n.GC+int64(gc), n.N+int64(unknown)
	if known := len(r.bases) - unknown; known > 0 {
		for part := range 101 {
			n.ReadsByGC[(101*gc+part)/(known+1)]++
		}
	}
	for i, q := range r.qualities {
		n.Scored[r.mate()][watch.Bin(r.cycles[i])]++
		n.Qualities[r.mate()][watch.Bin(r.cycles[i])] += int64(q)
		n.Q20 += int64(min(q/20, 1))
		n.Q30 += int64(min(q/30, 1))
	}
}

func slowCountEdits(n *qc.Counts, r *record, reference []byte) {
	n.Edits += int64(r.nm)
	for _, op := range r.Cigar {
		if op.Kind() == cigar.Deletion {
			n.Deleted += int64(op.Len())
		}
	}
	last := slices.Index(r.places, slices.Max(r.places))
	for i := slices.Index(r.places, r.Pos); i <= last; i++ {
		bin := watch.Bin(r.cycles[i])
		if n.Aligned[r.mate()][bin]++; r.places[i] < 0 {
			continue
		}
		switch change := string([]byte{reference[r.places[i]], r.bases[i]}); {
		case change == r.xg:
			n.Edits--
		case change[0] != change[1] && !strings.ContainsAny(change, "NY"):
			n.Mismatches[r.mate()][bin]++
		}
	}
}

func TestQCEqualsAPlainCount(t *testing.T) {
	s := theSample()
	var want qc.Counts
	var lengthByBase []int
	for _, r := range s.records {
		if !r.has(sam.Secondary | sam.Supplementary) {
			slowCountRead(&want, r)
			lengthByBase = append(lengthByBase, slices.Repeat([]int{len(r.bases)}, len(r.bases))...)
		}
		if !r.has(sam.Secondary | sam.Unmapped) {
			slowCountEdits(&want, r, s.letters[r.Contig])
		}
	}
	slices.Sort(lengthByBase)
	want.ReadN50 = lengthByBase[len(lengthByBase)/2]
	for _, threads := range []int{1, 3} {
		var counter qc.Counter
		show(t, s.records, threads, counter.NewWatcher)
		if got := counter.Counts(); *got != want {
			t.Errorf("%d threads:\ngot  %v\nwant %v", threads, *got, want)
		}
	}
}
