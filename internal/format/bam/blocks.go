package bam

import "github.com/strmap/strmap/cigar"

// CIGAR's = and X, which other mappers write in place of M.
const (
	equal   cigar.Kind = 7
	unequal cigar.Kind = 8
)

// A Block is a run of bases that are aligned without a gap.
type Block struct {
	Read int // where it starts in SEQ
	Pos  int // and on the contig
	Len  int
}

// Alignment is a CIGAR as the places of its aligned bases.
type Alignment struct {
	Blocks      []Block
	End         int // the position after the last that the CIGAR spans
	Inserted    int // bases
	HardClipped int // bases before SEQ
	WholeLen    int // of the read, with all its clipped bases
}

// Align sets a to the record's CIGAR, or to the one in its CG tag, and reuses a's blocks.
func (r Record) Align(a *Alignment) {
	blocks, read, pos := a.Blocks[:0], 0, r.Pos()
	var inserted, before, after int
	for ops, _ := r.encodedCigar(); len(ops) >= opLen; ops = ops[opLen:] {
		op := cigar.Op(le.Uint32(ops))
		switch n := op.Len(); op.Kind() {
		case cigar.Match, equal, unequal:
			blocks = append(blocks, Block{read, pos, n})
			read, pos = read+n, pos+n
		case cigar.Insertion:
			read, inserted = read+n, inserted+n
		case cigar.SoftClip:
			read += n
		case cigar.Deletion, skip:
			pos += n
		case cigar.HardClip:
			if read == 0 {
				before += n
			} else {
				after += n
			}
		}
	}
	a.Blocks, a.End, a.Inserted, a.HardClipped, a.WholeLen = blocks, pos, inserted, before, before+read+after
}

// The codes of the bases in SEQ.
const (
	A byte = 1
	C byte = 2
	G byte = 4
	T byte = 8
	N byte = 15
)

// BaseAt returns the code of one of the bases that [Record.Bases] returns.
func BaseAt(bases []byte, i int) byte { return bases[i>>1] >> (^i & 1 * 4) & 0xf }
