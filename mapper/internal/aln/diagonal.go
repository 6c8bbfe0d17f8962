package aln

// MaxReadLen is the length of the longest read that a Diagonal has room for.
const MaxReadLen = 100_000

// Strand is the strand of the reference that a read matches.
type Strand uint8

// The strands.
const (
	Forward Strand = iota
	Reverse
)

// Other returns the opposite strand.
func (s Strand) Other() Strand { return s ^ 1 }

// Diagonal is a strand, and the position that the read's first base has there
// if there are no gaps. Diagonals sort by strand, then by position.
type Diagonal uint64

const (
	// PositionBits hold a position with diagonalBias added, so that a read may
	// hang over the start of the reference.
	PositionBits = 42
	diagonalBias = 2 * MaxReadLen
)

// NewDiagonal returns the diagonal that starts at a position of strand s.
func NewDiagonal(s Strand, start int64) Diagonal {
	return Diagonal(s)<<PositionBits | Diagonal(start+diagonalBias)
}

// Strand returns d's strand.
func (d Diagonal) Strand() Strand { return Strand(d>>PositionBits) & 1 }

// Start returns d's position.
func (d Diagonal) Start() int64 { return int64(d&(1<<PositionBits-1)) - diagonalBias }

// Chain describes the matches on and near a diagonal.
type Chain struct {
	Votes        int // how many different seeds, or k-mers, match
	Below, Above int // how far from the diagonal they lie
}

// MaxChainGap is how far apart two diagonals may be and still be taken for one
// alignment with a gap. It also caps ZK.
const MaxChainGap = 48

// Target is a diagonal to extend a query on.
type Target struct {
	Diagonal Diagonal
	Chain
	Origins []int // bases of the query, as it lies on the strand, to extend from
	Rescued bool  // it lies near an alignment of the mate
}
