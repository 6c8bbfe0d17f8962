package twobit

import "math/bits"

// Compare fills marks with the Differences between a read's words and the text from base
// at on. The text has a spare word at its end. If at is from -31 to -1, it begins with As.
func (c Conversion) Compare(marks, words, text []uint64, at int64) { c.compare(marks, words, text, at) }

func (c Conversion) comparePortable(marks, words, text []uint64, at int64) {
	shift := int(at & 31 * 2)
	low, mask := uint64(0), ^uint64(0)>>(shift&63)
	if at >= 0 {
		low = bits.RotateLeft64(text[at>>5], -shift)
	}
	words, text = words[:len(marks)], text[at>>5+1:][:len(marks)]
	for i := range marks {
		high := bits.RotateLeft64(text[i], -shift)
		marks[i], low = c.Differences(words[i], high^(low^high)&mask), high
	}
}
