package run

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/mapper"
)

// mapBisulfite maps a lane with duplicates marked, and returns its records and warnings.
func (l *kindLab) mapBisulfite(threads int, lane Input) (sam string, warnings []string, err error) {
	var log warningLog
	o := MapOptions{Mapper: mapper.DefaultOptions()}
	o.Mapper.Bisulfite = true
	output := Output{Path: l.file(""), Finishing: Finishing{MarkDuplicates: true, TmpDir: l.t.TempDir()}}
	config := Config{Reference: l.reference, Inputs: []Input{lane}, Output: output, Threads: threads, Reporter: &log}
	config.Program = Program{Version: "1", Args: []string{"strmap"}}
	if _, err = Map(l.t.Context(), config, o); err != nil {
		return "", nil, err
	}
	text, err := os.ReadFile(output.Path)
	return string(text), log.warnings, err
}

func converted(bases string) string { return strings.ReplaceAll(bases, "C", "T") }

func TestRRBSMapsAndItsDuplicatesGetAWarning(t *testing.T) {
	l := newKindLab(t)
	atSite := func() string {
		from := l.IntN(30_000)
		return converted(l.genome[from+strings.Index(l.genome[from:], "CCGG")+1:][:50])
	}
	for name, bases := range map[string]func() string{"RRBS": atSite, "whole genome": func() string { return converted(l.stretch(50)) }} {
		sam, warnings, err := l.mapBisulfite(1, l.lane(300, numbered, bases))
		warned := slices.ContainsFunc(warnings, func(w string) bool { return strings.Contains(w, "RRBS") })
		if mapped := strings.Count(sam, "\t60\t50M\t"); err != nil || mapped < 295 || warned != (name == "RRBS") {
			t.Errorf("%s: %d of 300 reads map, with the warnings %q and the error %v", name, mapped, warnings, err)
		}
	}
}

func TestProtocolThatChangesMapsAlikeOnAnyThreads(t *testing.T) {
	l, made := newKindLab(t), 0
	lane := l.lane(protocolReads+2000, numbered, func() string {
		if made++; made > protocolReads {
			return string(simulate.ReverseComplement([]byte(converted(l.stretch(70)))))
		}
		return converted(l.stretch(70))
	})
	one, _, err := l.mapBisulfite(1, lane)
	if late := strings.Count(one, "XR:Z:GA"); err != nil || late < 1990 {
		t.Errorf("%d of the 2,000 late reads have their conversion; the error is %v", late, err)
	}
	if three, _, err := l.mapBisulfite(3, lane); err != nil || one != three {
		t.Errorf("three threads give other records than one; the error is %v", err)
	}
}

func TestLongBisulfiteReadIsRefusedEarlyOrLate(t *testing.T) {
	for _, before := range []int{0, protocolReads} {
		l, made := newKindLab(t), 0
		_, _, err := l.mapBisulfite(2, l.lane(before+1, numbered, func() string {
			if made++; made > before {
				return l.stretch(5000)
			}
			return converted(l.stretch(40))
		}))
		if want := fmt.Sprintf(`"r%d" has 5000 bases, but --meth is for short reads`, before); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("after %d short reads, the error is %v", before, err)
		}
	}
}
