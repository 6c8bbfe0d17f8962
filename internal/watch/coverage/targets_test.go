package coverage

import (
	"slices"
	"strings"
	"testing"

	"github.com/strmap/strmap/internal/format/bed"
	"github.com/strmap/strmap/seqio"
)

func TestTargets(t *testing.T) {
	contigs := []seqio.Contig{{Name: "1", Len: 100}, {Name: "MT", Len: 50}}
	good := bed.Interval{Contig: "MT", Start: 0, End: 50, Line: 1}
	for _, c := range []struct {
		odd     bed.Interval
		kept    []Region // beside the good one
		message string
		isFatal bool // even beside a good one
	}{
		{bed.Interval{Contig: "chr1", End: 9}, nil, `no contig "chr1", but has "1"`, false},
		{bed.Interval{Contig: "chrM", End: 9}, nil, `no contig "chrM", but has "MT"`, false},
		{bed.Interval{Contig: "2", End: 9}, nil, `no contig "2" (its first is "1")`, false},
		{bed.Interval{Contig: "1", Start: 9, End: 9}, nil, "holds no base", false},
		{bed.Interval{Contig: "1", Start: 99, End: 101}, []Region{{0, 99, 100}}, "passes the end of 1", false},
		{bed.Interval{Contig: "1", Start: 100, End: 101}, nil, "another assembly", true},
	} {
		c.odd.Line = 2
		tells := func(message string) bool {
			return strings.HasPrefix(message, "t.bed: line 2: ") && strings.Contains(message, c.message)
		}
		got, warnings, err := Targets(&bed.File{Name: "t.bed", Intervals: []bed.Interval{good, c.odd}}, contigs)
		if c.isFatal != (err != nil) || err == nil && (len(warnings) != 1 || !tells(warnings[0]) || !slices.Equal(got, append([]Region{{1, 0, 50}}, c.kept...))) {
			t.Errorf("%v beside a good one: got %v, %q, %v", c.odd, got, warnings, err)
		}
		_, _, err = Targets(&bed.File{Name: "t.bed", Intervals: []bed.Interval{c.odd}}, contigs)
		if (c.kept == nil) != (err != nil) || err != nil && !tells(err.Error()) {
			t.Errorf("%v alone: got %v", c.odd, err)
		}
	}
}
