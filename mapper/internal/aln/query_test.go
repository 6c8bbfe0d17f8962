package aln_test

import (
	"bytes"
	"testing"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/alntest"
	"github.com/strmap/strmap/remap"
)

func TestPackAgreesWithEncode(t *testing.T) {
	random := alntest.Seeded(3)
	params := alntest.Params(t, alntest.DNA(random, 100))
	for n := range 200 {
		letters := alntest.DNA(random, n)
		if n%3 == 1 {
			letters[random.IntN(n)] = byte(random.IntN(256))
		}
		q := alntest.List(params, letters).Query
		codes := remap.Encode(nil, letters)
		if want := bytes.Count(codes, []byte{remap.Ambiguous}); len(q.Unknowns) != want {
			t.Fatalf("%q has %d unknown bases, not %d", letters, want, len(q.Unknowns))
		}
		for i, code := range codes {
			there, back := byte(twobit.Word(q.Pattern(aln.Forward), i)&3), byte(twobit.Word(q.Pattern(aln.Reverse), n-1-i)&3)
			if code != remap.Ambiguous && (there != code || back != code^3) {
				t.Fatalf("base %d of %q is packed as %d and %d", i, letters, there, back)
			}
		}
	}
}
