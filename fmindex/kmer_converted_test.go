package fmindex

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strmap/strmap/remap"
)

func TestConvertedIndexFindsBothStrandsWithTForC(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for _, n := range []int{1, 40, 3000, 300_000} { // the last has k-mers longer than are grown in one task
		codes := repetitive(random, n)
		x, err := Build(t.Context(), remap.Pack(codes), BuildOptions{Convert: true})
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(x.Close)
		if x, err = FromTables(x.Tables()); err != nil || !x.Converted() {
			t.Fatalf("the tables do not give a converted index back: %v", err)
		}
		text := slices.Clone(codes)
		for _, code := range slices.Backward(codes) {
			text = append(text, 3-code)
		}
		text = bytes.ReplaceAll(text, []byte{1}, []byte{3})
		packed := remap.Pack(text)
		for range 200 {
			at := random.IntN(len(text) - x.K() + 1)
			kmer := packed.Word(int64(at))
			rows := x.Lookup(kmer)
			if rows != x.search(kmer, x.K()) || rows.Len() == 0 {
				t.Fatalf("the k-mer at %d of %d bases has the rows %v, want %v", at, n, rows, x.search(kmer, x.K()))
			}
			if found := x.Locate(nil, []Row{rows.Lo})[0]; !bytes.HasPrefix(text[found:], text[at:at+x.K()]) {
				t.Fatalf("the k-mer at %d of %d bases is not at %d", at, n, found)
			}
			if rows := x.Lookup(kmer&^3 | 1); rows.Len() != 0 {
				t.Fatalf("a k-mer with C has the rows %v", rows)
			}
		}
	}
}
