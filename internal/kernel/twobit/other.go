//go:build !(amd64 || arm64) || purego

package twobit

func pack(words []uint64, letters []byte) bool { return packPortable(words, letters) }

func (s *Slider) count(counts *Counts, mask uint64) { s.countPortable(counts, mask) }

func (c Conversion) compare(marks, words, text []uint64, at int64) {
	c.comparePortable(marks, words, text, at)
}

func (s *Scanner) scan(tallies []Tally, text []uint64) int { return s.scanPortable(tallies, text) }
