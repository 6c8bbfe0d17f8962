package mapper

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/strmap/strmap/seqio"
)

// Uneven shares would look like a change in copy number.
func TestEqualCopiesGetEqualShares(t *testing.T) {
	const size, spacer, insert = 400, 200, 300
	for _, c := range []struct {
		copies, length, deleted int
		paired                  bool
	}{{12, 150, 0, false}, {50, 100, 0, true}, {12, 100, 3, false}, {12, 100, 3, true}, {40, 36, 2, false}, {100, 70, 3, false}} {
		random := seeded(uint64(c.copies))
		element, text := dna(random, size), []byte(nil)
		for i := range c.copies {
			text = slices.Concat(text, [][]byte{element, flipped(element)}[i%3/2], dna(random, spacer))
		}
		read := func(fragment []byte) []byte {
			return slices.Concat(fragment[:c.length/2], fragment[c.length/2+c.deleted:c.length+c.deleted])
		}
		var reads []seqio.Read
		share := float64(min(40, 1500/c.copies))
		for i := range int(share) * c.copies {
			fragment := element[random.IntN(size-insert):][:insert]
			template := single(read(fragment))
			if c.paired {
				template = mates(read(fragment), read(flipped(fragment)))
			}
			for j := range template {
				template[j].Name = fmt.Append(nil, i)
			}
			reads = append(reads, template...)
		}
		counts := make([]float64, c.copies)
		for _, r := range newWorld(t, text).mapper(t).Map(reads) {
			if isPrimary(&r) && r.Flags&(seqio.Unmapped|seqio.SecondMate) == 0 {
				counts[r.Pos/(size+spacer)]++
			}
		}
		chiSquare, freedom := 0.0, float64(c.copies-1)
		for _, n := range counts {
			chiSquare += (n - share) * (n - share) / share
		}
		if chiSquare > freedom+5*math.Sqrt(2*freedom) {
			t.Errorf("%+v: the copies get %v", c, counts)
		}
	}
}

func TestAReadOverAnInversionHasThreeParts(t *testing.T) {
	random := seeded(61)
	text := dna(random, 20_000)
	w := newWorld(t, text)
	for name, inner := range map[string]func(at int) []byte{
		"inverted":       func(at int) []byte { return flipped(text[at:][:70]) },
		"from elsewhere": func(at int) []byte { return text[at+10_000:][:70] },
	} {
		for i, left := range []int{35, 40, 45} {
			for _, deleted := range []int{0, 5} {
				at := 1000 * (i + 1)
				bases := slices.Concat(text[at-left:at], inner(at), text[at+70+deleted:][:80-left])
				for _, bases := range [][]byte{bases, flipped(bases)} {
					if records := w.run(t, single(bases)); len(records) != 3 {
						t.Errorf("%s, after %d bases and before %d lost: %d records", name, left, deleted, len(records))
					}
				}
			}
		}
	}
}
