package tuning

// Budget bounds what a read in a repeat may cost.
type Budget struct {
	// Copies is how often a piece may occur in the last cut. More copies give
	// more pieces, and so a higher bound, but each copy must be located.
	Copies int
	// Rows is how many occurrences are located after one seeding, the rarest first.
	Rows int
	// Samples is how many are tried of a piece that has too many.
	Samples int
	// Places is how many rivals of the best place are kept. Of many copies, the best
	// Sifted by a rough count are compared, and any within reach; all, if that is 0.
	Places, Sifted int
	// SeedStride is the distance between the ends of overlapping seeds, and
	// SeedCopies how often one may occur.
	SeedStride, SeedCopies int
	// Alignments bounds those by dynamic programming, apart from one for each
	// rescue. Screens bounds the places that are screened for it at a time.
	Alignments, Screens int
	// Rescues bounds the places of its mate near which it is sought at the end.
	Rescues int
	// Exhaustive keeps every place, and aligns each that gaps could improve.
	Exhaustive bool
}

// Widened returns an exhaustive budget that can list so many places.
func (b Budget) Widened(places int) Budget {
	b.Copies, b.Sifted, b.Exhaustive = max(places, b.Copies), 0, true
	b.Samples, b.Alignments, b.Rows, b.Screens = b.Copies, 2*b.Copies, 8*b.Copies, 8*b.Copies
	return b
}

// Seeding bounds the work in the index.
type Seeding struct {
	// A read with a mate needs less, since a place of either leads to the other.
	// A pair that looks foreign or lies in an array gets least, and so does a read
	// that has a place beside its settled mate.
	Single, Short, Paired, Hopeless Budget

	// FirstPieces settle a read with up to two substitutions. Only the others
	// are cut to their end.
	FirstPieces int
	// FirstCopies is how often a piece of the first cut may occur, once it is
	// long enough to show a repeat. It covers the places that XA lists. FewCopies is
	// the same for the second cut.
	FirstCopies, FewCopies int
	// LookEdits is how far away a copy may be and still be looked for, to show
	// in XS and XA. The first pieces hint at one if they are longer than unique
	// strings by LookMargin on average. LookSamples are tried of many copies.
	LookEdits, LookMargin, LookSamples int

	// RepeatMargin is how much longer than a unique string a piece must be to
	// show that it lies in a repeat.
	RepeatMargin int
	// ChanceCopies is how many rows a piece may lose to one base without
	// showing that it lies in a repeat.
	ChanceCopies int
	// SeedMargin is how much longer than a chance match a gap-free stretch must
	// be for its place to be kept.
	SeedMargin int

	// ShortRead is the length up to which a read is backtracked. A longer one has
	// pieces enough.
	ShortRead int

	// MaxSeeds bounds the overlapping seeds of a long read.
	MaxSeeds int
	// SeedsPerPiece bounds those seeds by the pieces of the last cut.
	SeedsPerPiece int
	// MaxUnknowns and BacktrackSteps bound Li-Durbin's search.
	MaxUnknowns, BacktrackSteps int
	// CloudMargin is how much longer than a unique string the seed of an edit
	// cloud is: enough that its sixty variants rarely occur by chance.
	CloudMargin int
}

// Extension bounds the work in the text.
type Extension struct {
	// ReachEdits is how many substitutions worse than the best a place may be
	// and still matter. Beyond it, MAPQ is at its ceiling anyway.
	ReachEdits int
	// ComparedBases bounds the diagonals compared after one seeding, as their
	// number times the read's length. MinCompared is the floor for long reads.
	ComparedBases, MinCompared int
	// MinSifted is the fewest diagonals that are worth a rough count first.
	MinSifted int
	// DropEdits is how many substitutions' worth a gap-free extension may fall
	// below its best score before it is given up.
	DropEdits int

	// MaxRefined bounds the places of one read that are aligned with gaps at a
	// time. Past it, time grows and accuracy does not.
	MaxRefined int
	// Each LongRead bases of a read count as one more alignment.
	LongRead int
	// BandMargin is how far a band reaches beyond the diagonals that were hit.
	BandMargin int
	// LongGap is the longest gap that is sought behind a clipped end of the
	// place that is reported. bwa's band is as wide.
	LongGap int
	// HiddenEdits is how many substitutions an unclipped end can hold that are
	// really one gap. With more, it would have been clipped.
	HiddenEdits int
	// RunSpan is how close three substitutions must lie to be worth trying as two gaps.
	RunSpan int
}

// Pairing bounds the search for a read near its mate.
type Pairing struct {
	// MaxGuides bounds the places of a settled read near which its mate is
	// sought, in place of a wider search of the index.
	MaxGuides int
	// MaxVoted bounds the windows in which short words vote, because long ones found
	// nothing. It does not hold for a read with no place whose mate has a good one.
	MaxVoted int
	// MinVotes is more than chance gives: a match of 11 bases, or two of 9.
	MinVotes int
	// MaxLeaders bounds the diagonals that are compared in one window.
	MaxLeaders int
}
