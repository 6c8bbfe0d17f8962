//go:build (amd64 || arm64) && !purego

package twobit

import "github.com/strmap/strmap/internal/kernel/processor"

//go:generate go run -C ../asmgen . -kernels twobit -out ../twobit/twobit_amd64.s -arm64 ../twobit/twobit_arm64.s

func pack(words []uint64, letters []byte) bool {
	if !processor.HasVectors() || len(letters) < 32 {
		return packPortable(words, letters)
	}
	plain := packVectors(&words[0], &letters[0], len(letters))
	words[len(words)-1] >>= uint(-len(letters)) % 32 * 2
	return plain
}

// packVectors takes 32 letters or more. Its last word has the last 32, whether or
// not the word before has some of them too.
//
//go:noescape
func packVectors(words *uint64, letters *byte, n int) bool

func (s *Slider) count(counts *Counts, mask uint64) {
	if processor.HasVectors() {
		slideVectors(counts, s, mask)
	} else {
		s.countPortable(counts, mask)
	}
}

//go:noescape
func slideVectors(counts *Counts, s *Slider, mask uint64)
