package bisulfite

import (
	"encoding/binary"
	"math/bits"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/remap"
)

// contexts has the letter of an unmethylated cytosine, by the codes of the next two
// bases on its strand: z in CpG, x in CHG, h in CHH, and u if that is unknown.
type contexts [8][8]byte

func newContexts(rows ...string) (c contexts) {
	for next, row := range rows {
		copy(c[next][:], row)
	}
	return c
}

// A cytosine of the reverse strand shows as G, and the next bases as their complements before it.
var (
	forwardContexts = newContexts("hhxhu", "hhxhu", "zzzzz", "hhxhu", "uuuuu")
	reverseContexts = newContexts("hxhhu", "zzzzz", "hxhhu", "hxhhu", "uuuuu")
)

const (
	flank     = 2 // the bases beside an alignment that a context may need
	lowerCase = 'a' - 'A'
)

// Caller makes XM tags.
type Caller struct{ reference []byte }

// AppendCalls appends the XM tag of a, whose operations are ops: a letter for each
// base of SEQ. One that faces a cytosine of the original strand gets that cytosine's
// context, in upper case if it is methylated. Any other gets a dot.
func (c *Caller) AppendCalls(dst []byte, q *aln.Query, a *aln.Alignment, ops cigar.Cigar) []byte {
	c.loadReference(q, a)
	read, at := q.Codes(a.Strand), flank
	for _, op := range ops {
		n := op.Len()
		switch op.Kind() {
		case cigar.Deletion:
			at += n
			continue
		case cigar.Match:
			dst = appendDots(dst, n)
			call(dst[len(dst)-n:], read[:n], c.reference[at-flank:at+n+flank], q.ConversionOn(a.Strand))
			at += n
		case cigar.SoftClip, cigar.Insertion:
			dst = appendDots(dst, n)
		}
		read = read[n:]
	}
	return dst
}

// loadReference loads the codes that a covers, with flanks that are unknown past the contig.
func (c *Caller) loadReference(q *aln.Query, a *aln.Alignment) {
	unknown := [flank]byte{remap.Ambiguous, remap.Ambiguous}
	w := q.Ref.Within(a.Contig, aln.Window{From: a.Start - flank, To: a.End + flank})
	c.reference = append(c.reference[:0], unknown[a.Start-w.From:]...)
	c.reference = append(q.Ref.Genome.AppendCodes(c.reference, w.From, w.To), unknown[w.To-a.End:]...)
}

func appendDots(dst []byte, n int) []byte {
	const dots = "................................................................"
	for ; n > len(dots); n -= len(dots) {
		dst = append(dst, dots...)
	}
	return append(dst, dots[:n]...)
}

// call fills in the calls of bases that face a reference with its flanks.
func call(calls, read, reference []byte, conversion twobit.Conversion) {
	original, converted := conversion.Codes()
	letters, next, after := &forwardContexts, reference[flank+1:], reference[flank+2:]
	if conversion == twobit.GToA {
		letters, next, after = &reverseContexts, reference[flank-1:], reference[flank-2:]
	}
	calls, next, after = calls[:len(read)], next[:len(read)], after[:len(read)]
	for block := 0; block < len(read); block += 64 {
		faced := reference[flank+block:][:min(len(read)-block, 64)]
		for sites := positions(faced, original); sites != 0; sites &= sites - 1 {
			i := block + bits.TrailingZeros64(sites)
			if read[i]|2 == converted|2 { // the original base or the converted one
				calls[i] = letters[next[i]%8][after[i]%8] - (read[i]^converted)/2*lowerCase
			}
		}
	}
}

// positions has a bit for each of up to 64 codes that equals the given one.
func positions(codes []byte, code byte) (found uint64) {
	const ones = 0x0101010101010101
	i := 0
	for ; i+8 <= len(codes); i += 8 {
		equal := ^((binary.LittleEndian.Uint64(codes[i:]) ^ uint64(code)*ones) + 7*ones) >> 3 & ones
		found |= equal * 0x0102040810204080 >> 56 << (i & 63)
	}
	for ; i < len(codes); i++ {
		found |= (uint64(codes[i]^code) - 1) >> 63 << (i & 63)
	}
	return found
}
