package bam

import (
	"fmt"
	"testing"
)

func TestArraysGoToBAMAndBack(t *testing.T) {
	for kind, limits := range map[byte][2]int{'c': {-128, 127}, 'C': {0, 255}, 's': {-32768, 32767}, 'S': {0, 65535}} {
		for _, lowest := range []int{limits[0], 0} {
			field := fmt.Appendf(nil, "XY:B:%c,%d,%d", kind, lowest, limits[1])
			for n := max(lowest, -300); n <= min(limits[1], 300); n++ {
				field = fmt.Appendf(field, ",%d", n)
			}
			if got, fate := Tag(AppendTagFromSAM(nil, field)).AppendValidSAM(nil); !IsSAMTag(field) || fate != Kept || string(got) != string(field) {
				t.Errorf("%s came back as %s", field, got)
			}
		}
		for _, bad := range []string{fmt.Sprint(",", limits[0]-1), fmt.Sprint(",", limits[1]+1), ",", ",1,", ",,1", "1", "11,1", ",1x", ",18446744073709551617"} {
			if field := fmt.Appendf(nil, "XY:B:%c%s", kind, bad); IsSAMTag(field) {
				t.Errorf("%s is accepted", field)
			}
		}
	}
}
