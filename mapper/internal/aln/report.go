package aln

// MaxParts bounds the parts of a split read.
const MaxParts = 16

// Report is what is to be written about one read.
type Report struct {
	Query   *Query
	Parts   []Part // the primary first; none if the read is unmapped
	Bound   int    // ZK
	Proper  bool   // its primary and its mate's form a proper pair
	Turn    int64  // what the mate's position needs added for their distance, on a circle
	Adapter string // the name of what was clipped from its end, if anything was
	Long    bool   // it was mapped as a long read
}

// Part is an alignment that is reported as primary or supplementary. One with a
// CIGAR in Gapped needs only its coordinates, contig, strand and score besides.
type Part struct {
	*Alignment
	MapQ      uint8
	Truncated bool         // ZT: it has more rivals than are listed, or may well have
	RunnerUp  int          // XS
	Listed    []*Alignment // XA
	Secondary []*Alignment // those that get records of their own
}
