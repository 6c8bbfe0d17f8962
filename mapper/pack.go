package mapper

import (
	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/remap"
)

// pack fills words. An unknown base is packed as some known one.
func (r *read) pack() {
	full := (r.n + 31) / 32
	for s := range r.words {
		r.words[s] = r.pool.words.move(nil, full+2)[:full+2]
		r.words[s][full], r.words[s][full+1] = 0, 0
	}
	there, back := r.words[forward], r.words[reverse]
	r.unknowns = r.unknowns[:0]
	if !twobit.Pack(there, r.Bases[:r.n]) {
		clear(there)
		r.codes[forward] = remap.Encode(r.codes[forward], r.Bases[:r.n])
		for i, code := range r.codes[forward] {
			there[i/32] |= uint64(code&3) << (i % 32 * 2)
			if code == remap.Ambiguous {
				r.unknowns = append(r.unknowns, i)
			}
		}
	}
	for w := range full {
		if start := r.n - 32*(w+1); start >= 0 {
			back[w] = twobit.ReverseComplement(twobit.Word(there, start))
		} else {
			back[w] = twobit.ReverseComplement(there[0]) >> uint(-2*start)
		}
	}
}
