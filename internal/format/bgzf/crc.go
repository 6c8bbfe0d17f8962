package bgzf

import "hash/crc32"

// joinCRCs returns the CRC of two texts, one after the other. A CRC is the remainder
// of a polynomial, and each further byte multiplies that of the first text by x⁸.
func joinCRCs(first, second uint32, secondLen int) uint32 {
	const x8 = 1 << (31 - 8)
	for power := uint32(x8); secondLen > 0; power, secondLen = multiply(power, power), secondLen/2 {
		if secondLen%2 == 1 {
			first = multiply(first, power)
		}
	}
	return first ^ second
}

// multiply works modulo the CRC's polynomial. The highest bit stands for x⁰.
func multiply(a, b uint32) (product uint32) {
	for ; a != 0; a, b = a<<1, b>>1^b&1*crc32.IEEE {
		product ^= a >> 31 * b
	}
	return product
}
