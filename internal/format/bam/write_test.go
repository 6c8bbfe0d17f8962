package bam

import "testing"

func TestEveryByteIsPackedAtEveryPlace(t *testing.T) {
	for letter := range 256 {
		for at := range 20 {
			bases := []byte("ACGTTGCAGGATCCTAGCAT")
			bases[at] = byte(letter)
			packed := make([]byte, len(bases)/2)
			packBases(packed, bases)
			for i, got := range packed {
				if want := codes[bases[2*i]]<<4 | codes[bases[2*i+1]]; got != want {
					t.Fatalf("%q: byte %d is %#x, want %#x", bases, i, got, want)
				}
			}
		}
	}
}
