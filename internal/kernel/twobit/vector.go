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

func (c Conversion) compare(marks, words, text []uint64, at int64) {
	n := len(marks)
	if !processor.HasVectors() || n < 4 || at < 0 {
		c.comparePortable(marks, words, text, at)
		return
	}
	_, _ = words[n-1], text[at>>5+int64(n)]
	compareVectors(&marks[0], &words[0], &text[at>>5], n, at&31*2, &rules[c])
}

// rule is a Conversion as the assembly takes it.
type rule struct {
	flipped uint64 // with these bits flipped, a converted base has both of its own set
	free    uint64 // the bits that Free may return
	low     uint64 // LowBits
}

var rules = [...]rule{Unconverted: {0, 0, LowBits}, CToT: {0, LowBits << 1, LowBits}, GToA: {^uint64(0), LowBits << 1, LowBits}}

// compareVectors takes 4 words or more, and leaves out the text's first bits.
//
//go:noescape
func compareVectors(marks, words, text *uint64, n int, shift int64, r *rule)

func (s *Scanner) scan(tallies []Tally, text []uint64) int {
	if !processor.HasVectors() {
		return s.scanPortable(tallies, text)
	}
	return scanVectors(&tallies[0], len(tallies), &text[0], &s.phases[0][0], s.kmers)
}

//go:noescape
func scanVectors(tallies *Tally, n int, text, phases *uint64, kmers int) int
