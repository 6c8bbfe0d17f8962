package twobit

// Conversion is what bisulfite, or an enzyme in its place, has done to the bases of
// a read. A converted base matches its original too, but not the other way round.
type Conversion uint8

// The conversions.
const (
	Unconverted Conversion = iota
	CToT
	GToA
)

// Other returns the conversion that the other strand of the same read shows.
func (c Conversion) Other() Conversion { return c>>1 | c&1<<1 }

// Codes returns the base that is converted, and what it becomes. Both are 0 if none is.
func (c Conversion) Codes() (original, converted byte) { return byte(c), byte(c) & 1 * 3 }

// Apply converts every base of a word that can be.
func (c Conversion) Apply(word uint64) uint64 {
	switch c {
	case CToT:
		return word | word&LowBits<<1
	case GToA:
		return word &^ (^word & LowBits << 1)
	}
	return word
}

// Free returns the bits in which a word of a read may differ from a text that it
// matches. C and T differ in their high bit alone, and so do G and A.
func (c Conversion) Free(word uint64) uint64 {
	if c == Unconverted {
		return 0
	}
	word ^= -uint64(c >> 1)
	return word & (word & LowBits << 1)
}

// Differences sets the low bit of each base of a read's word that does not match a text's.
func (c Conversion) Differences(word, text uint64) uint64 {
	return Differences((word^text)&^c.Free(word), 0)
}
