package watch

import "encoding/binary"

// EvenBytes selects every other byte of a word, which leaves four sums room to grow.
const EvenBytes = 0x00ff_00ff_00ff_00ff

// Sum adds up qualities, eight at a time.
func Sum(qualities []byte) (sum int64) {
	const mostBytes = 256 // whose sum fits into 16 bits
	for len(qualities) >= 8 {
		n := min(len(qualities), mostBytes) &^ 7
		var sums uint64
		for part := qualities[:n]; len(part) >= 8; part = part[8:] {
			word := binary.LittleEndian.Uint64(part)
			sums += word&EvenBytes + word>>8&EvenBytes
		}
		sum, qualities = sum+int64(sums*0x0001_0001_0001_0001>>48), qualities[n:]
	}
	for _, q := range qualities {
		sum += int64(q)
	}
	return sum
}
