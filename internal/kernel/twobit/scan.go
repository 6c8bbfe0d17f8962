package twobit

import "math/bits"

// A packed byte is a 4-mer, so comparing bytes compares 4-mers, on every fourth diagonal.
// The other diagonals take a pattern that is packed from its second, third and fourth base.
const (
	byteBases = 4
	// TallyDiagonals is how many diagonals a Tally is for.
	TallyDiagonals = 128
	// maxKmers keeps a count within seven bits.
	maxKmers = 127
	// LongestPattern is how many bases a Scanner takes.
	LongestPattern = byteBases*maxKmers + byteBases - 1
)

// Tally counts, for each of some diagonals, the 4-mers of a pattern that match there.
// Byte i of row p is for diagonal 4i+3-p.
type Tally [byteBases][TallyDiagonals / byteBases / 8]uint64

// AtLeast calls visit for each diagonal that has so many 4-mers, which returns how many
// the later ones must have. Diagonals come in no useful order.
func (t *Tally) AtLeast(least int, visit func(diagonal, kmers int) int) {
	const eachByte = 0x0101010101010101
	for p := range t {
		for w, word := range &t[p] {
			for enough := (word + uint64(128-least)*eachByte) & (128 * eachByte); enough != 0; enough &= enough - 1 {
				i := bits.TrailingZeros64(enough) / 8
				least = visit(byteBases*(8*w+i+1)-1-p, int(uint8(word>>(8*i))))
			}
		}
	}
}

// Scanner counts the disjoint 4-mers of a pattern that match on each diagonal of a text.
type Scanner struct {
	phases [byteBases][(maxKmers + 1) / 8]uint64 // the pattern, from each of its first bases
	kmers  int
}

// Load makes the pattern the bases [from, to) of packed words, or LongestPattern of them.
// It returns how many 4-mers each diagonal may match.
func (s *Scanner) Load(words []uint64, from, to int) (kmers int) {
	s.kmers = min(max(to-from-(byteBases-1), 0)/byteBases, maxKmers)
	for p := range s.phases {
		for w := range (s.kmers + 7) / 8 {
			s.phases[p][w] = Word(words, from+p+32*w)
		}
	}
	return s.kmers
}

// ScanWords returns how many words of text are read for so many tallies and bases of a pattern.
func ScanWords(tallies, bases int) int {
	return (tallies*TallyDiagonals+min(bases, byteBases*maxKmers))/32 + 2
}

// Scan fills the tallies, and returns the greatest count. On diagonal d of them all, the
// pattern's fourth base faces base d of the text. The pattern must have a 4-mer.
func (s *Scanner) Scan(tallies []Tally, text []uint64) (most int) {
	return s.scan(tallies, text[:ScanWords(len(tallies), byteBases*s.kmers)])
}

func (s *Scanner) scanPortable(tallies []Tally, text []uint64) (most int) {
	const eachByte = 0x0101010101010101
	for t := range tallies {
		for w := range tallies[t][0] {
			var counts [byteBases]uint64
			for j := range s.kmers {
				faced := Word(text, t*TallyDiagonals+32*w+byteBases*j)
				for p := range counts {
					x := faced ^ uint64(uint8(s.phases[p][j/8]>>(j%8*8)))*eachByte
					counts[p] += ^(x&(127*eachByte) + 127*eachByte | x) >> 7 & eachByte
				}
			}
			for p, word := range counts {
				for tallies[t][p][w] = word; word != 0; word >>= 8 {
					most = max(most, int(uint8(word)))
				}
			}
		}
	}
	return most
}
