package qc

import "testing"

func TestN50(t *testing.T) {
	for want, l := range map[int]lengths{0: {}, 150: {150: 9}, 10: {10: 1, 5: 2}, 5: {10: 1, 5: 2, 1: 1}, 7: {100: 1, 7: 15}} {
		if got := l.n50(); got != want {
			t.Errorf("%v: got %d, want %d", l, got, want)
		}
	}
}
