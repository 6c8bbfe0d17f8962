package mapper

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// bestScore returns AS for the best of all alignments of a read to a text, with bwa's scores.
func bestScore(read, text []byte) (score int) {
	type cell struct{ merit, score int } // merit has the charges for clipping too
	better := func(a, b cell) cell {
		if b.merit > a.merit || b.merit == a.merit && b.score < a.score {
			return b
		}
		return a
	}
	plus := func(c cell, n int) cell { return cell{c.merit + n, c.score + n} }
	none := cell{-1000, 0}
	h, e, best := make([]cell, len(text)+1), slices.Repeat([]cell{none}, len(text)+1), none
	for i, base := range read {
		diagonal, f, start := h[0], none, cell{-5 * min(i, 1), 0}
		h[0] = none
		for j, letter := range text {
			pair := -4
			if base == letter {
				pair = 1
			}
			matched := plus(better(diagonal, start), pair)
			e[j+1], f = better(plus(e[j+1], -1), plus(h[j+1], -7)), better(plus(f, -1), plus(h[j], -7))
			diagonal, h[j+1] = h[j+1], better(matched, better(e[j+1], f))
			best = better(best, cell{matched.merit - 5*min(len(read)-1-i, 1), matched.score})
		}
	}
	return best.score
}

func TestXAHasTheGappedCopiesOfGappedReads(t *testing.T) {
	const families, size, stride = 150, 130, 200
	random := seeded(71)
	gapped := func(b []byte) []byte {
		at, n := 10+random.IntN(len(b)-20), 1+random.IntN(4)
		if random.IntN(2) == 0 {
			return slices.Concat(b[:at], b[at+n:])
		}
		return slices.Concat(b[:at], dna(random, n), b[at:])
	}
	var text []byte
	var units [][]byte
	var starts [][]int
	for f := range families {
		unit := dna(random, size)
		units, starts = append(units, unit), append(starts, nil)
		for k := range 2 + random.IntN(4) {
			own := unit
			if k > 0 && f%3 == 1 {
				own = substituted(unit, random.IntN(size))
			} else if k > 0 && f%3 == 2 {
				own = gapped(unit)
			}
			starts[f] = append(starts[f], len(text))
			text = slices.Concat(text, own, dna(random, stride-len(own)))
		}
	}
	m := newWorld(t, append(text, dna(random, 200_000)...)).mapper(t)
	var lost []string
	for i := range 6000 {
		f, n := i%families, 55+random.IntN(40)
		bases := gapped(units[f][random.IntN(size-n):][:n])
		r := &m.Map(single(bases))[0]
		shown := map[int]bool{r.Pos / stride: true}
		for entry := range strings.SplitSeq(textTag(r, "XA"), ";") {
			if fields := strings.Split(entry, ","); len(fields) > 1 {
				pos, _ := strconv.Atoi(fields[1][1:])
				shown[(pos-1)/stride] = true
			}
		}
		for _, start := range starts[f] {
			if !shown[start/stride] && 10*bestScore(bases, text[start:start+stride]) >= 8*intTag(r, "AS") {
				lost = append(lost, fmt.Sprintf("%s lacks %d", where(r), start))
			}
		}
	}
	// Where two gaps break every seed of a short read, no search that stops early finds the copy.
	if len(lost) > 2 {
		t.Errorf("%d copies are lost: %q", len(lost), lost)
	}
}
