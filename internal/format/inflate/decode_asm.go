//go:build (amd64 || arm64) && !purego

package inflate

import "github.com/strmap/strmap/internal/kernel/processor"

//go:generate go run -C ../../kernel/asmgen . -kernels inflate -out ../../format/inflate/decode_amd64.s -arm64 ../../format/inflate/decode_arm64.s

// decode leaves to decodeSymbols only the symbols that decodeCommon stops at.
func (r *Reader) decode(in []byte) error {
	if !processor.HasBitInstructions() {
		return r.decodeSymbols(in, windowLen)
	}
	r.bit, r.written = decodeCommon(&in[0], r.bit, len(in)-stepBytes, &r.window[0], r.written, windowLen, &r.lengths.table[0], &r.distance.table[0])
	return r.decodeSymbols(in, min(r.written+1, windowLen))
}

// decodeCommon decodes from a bit of in to a byte of out, until either reaches its
// limit in bytes. It stops short of a long code, a fault, or the end of the block.
//
//go:noescape
func decodeCommon(in *byte, bit, inLimit int, out *byte, written, outLimit int, lengths, distances *entry) (nextBit, nextByte int)
