//go:build !purego

package twobit

import "golang.org/x/sys/cpu"

//go:generate go run -C ../asmgen . -kernels twobit -out ../twobit/twobit_amd64.s

func pack(words []uint64, letters []byte) bool {
	if !cpu.X86.HasAVX2 || len(letters) < 32 {
		return packPortable(words, letters)
	}
	plain := packAVX2(&words[0], &letters[0], len(letters))
	words[len(words)-1] >>= uint(-len(letters)) % 32 * 2
	return plain
}

// packAVX2 takes 32 letters or more. Its last word has the last 32, whether or
// not the word before has some of them too.
//
//go:noescape
func packAVX2(words *uint64, letters *byte, n int) bool

func (s *Slider) count(counts *Counts, mask uint64) {
	if cpu.X86.HasAVX2 {
		slideAVX2(counts, s, mask)
	} else {
		s.countPortable(counts, mask)
	}
}

//go:noescape
func slideAVX2(counts *Counts, s *Slider, mask uint64)
