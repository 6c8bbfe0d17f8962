package remap_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/strmap/strmap/remap"
)

func ExamplePack() {
	bases := remap.Pack(remap.Encode(nil, []byte("GATTaca")))
	fmt.Printf("%d %d %d\n", bases.Len(), bases.At(0), bases.AppendCodes(nil, 2, 6))
	// Output: 7 2 [3 3 0 1]
}

func ExampleAlphabet() {
	alphabet, _ := remap.NewAlphabet([]byte("mississippi"))
	codes, _ := alphabet.Encode(nil, []byte("spim"))
	fmt.Printf("%d %d\n", alphabet.Size(), codes)
	fmt.Printf("%s\n", alphabet.Decode(nil, append(codes, remap.Sentinel)))
	// Output:
	// 5 [4 3 1 2]
	// spim
}

func TestEncodeKnowsOnlyBases(t *testing.T) {
	known := map[byte]byte{'A': 0, 'a': 0, 'C': 1, 'c': 1, 'G': 2, 'g': 2, 'T': 3, 't': 3, 'U': 3, 'u': 3}
	for letter := range 256 {
		want, ok := known[byte(letter)]
		if !ok {
			want = remap.Ambiguous
		}
		if got := remap.Encode([]byte{9}, []byte{byte(letter)}); !bytes.Equal(got, []byte{9, want}) {
			t.Errorf("byte %d gives %v, want code %d", letter, got, want)
		}
	}
}

func TestPackedAgreesWithCodes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := range int64(100) {
		codes := make([]byte, n)
		for i := range codes {
			codes[i] = byte(random.IntN(4))
		}
		packed := remap.Pack(codes)
		for from := range n + 1 {
			var word uint64
			for i, code := range codes[from:min(from+32, n)] {
				word |= uint64(code) << (2 * i)
			}
			if packed.Word(from) != word || from < n && packed.At(from) != codes[from] {
				t.Fatalf("Word or At is wrong at %d of %d", from, n)
			}
			to := from + random.Int64N(n-from+1)
			if got := packed.AppendCodes([]byte{9}, from, to); got[0] != 9 || !bytes.Equal(got[1:], codes[from:to]) {
				t.Fatalf("AppendCodes(%d, %d) = %v, want %v", from, to, got[1:], codes[from:to])
			}
		}
	}
}

func TestAlphabetLimits(t *testing.T) {
	var all []byte
	for letter := range 256 {
		all = append(all, byte(letter))
	}
	if _, err := remap.NewAlphabet(all); err == nil {
		t.Error("256 letters were accepted")
	}
	alphabet, err := remap.NewAlphabet(all[:255])
	if err != nil {
		t.Fatal(err)
	}
	if codes, err := alphabet.Encode(nil, all[:255]); err != nil || !bytes.Equal(codes, all[1:]) {
		t.Errorf("got codes %v, error %v", codes, err)
	}
	if _, err := alphabet.Encode(nil, all); err == nil {
		t.Error("a letter outside the alphabet was encoded")
	}
}
