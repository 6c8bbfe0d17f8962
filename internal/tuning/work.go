package tuning

// Budget bounds what a read in a repeat may cost.
type Budget struct {
	// Copies is how often a seed may occur in the last round. More copies give
	// more seeds, and so a higher bound, but each copy must be located.
	Copies int
	// Rows is how many occurrences are located after one seeding, the rarest first.
	Rows int
	// Samples is how many are tried of a seed that has too many.
	Samples int
	// Kept is how many rivals of the best alignment are kept. Of many copies, the best
	// Filtered by a rough count are compared, and any near the best; all, if that is 0.
	Kept, Filtered int
	// SeedStride is the least distance between the ends of overlapping seeds, and SeedCopies
	// how often one may occur. OverlapFactor bounds them to so many for each disjoint seed.
	SeedStride, SeedCopies, OverlapFactor int
	// Alignments bounds those by dynamic programming, apart from one for each
	// rescue. IndelFilters bounds the alignments that the indel filter checks at a time.
	Alignments, IndelFilters int
	// Rescues bounds the alignments of its mate near which it is sought at the end.
	Rescues int
	// Exhaustive keeps every alignment, and aligns each that gaps could improve.
	Exhaustive bool
}

// Widened returns an exhaustive budget that can list so many alignments.
func (b Budget) Widened(alignments int) Budget {
	b.Copies, b.Filtered, b.Exhaustive = max(alignments, b.Copies), 0, true
	b.Samples, b.Alignments, b.Rows, b.IndelFilters = b.Copies, 2*b.Copies, 8*b.Copies, 8*b.Copies
	return b
}

// Seeding bounds the work in the index.
type Seeding struct {
	// A read with a mate needs less, since an alignment of either leads to the other.
	// A pair that looks foreign or lies in an array gets least, and so does a read
	// that has an alignment beside its settled mate. Few seeds are intact in the pairs of
	// a divergent sample, and in a single read with several edits, so those get most.
	Single, Short, Paired, Minimal, Divergent Budget

	// FirstSeeds settle a read with up to two substitutions. Only the others
	// are seeded to their end.
	FirstSeeds int
	// FirstCopies is how often a seed of the first round may occur, once it is
	// long enough to show a repeat. It covers the alignments that XA lists. FewCopies is
	// the same for the second round.
	FirstCopies, FewCopies int
	// ListEdits is how far away a copy may be and still be looked for, to show
	// in XS and XA. The first seeds hint at one if they are longer than unique
	// strings by ListMargin on average. ListSamples are tried of many copies.
	ListEdits, ListMargin, ListSamples int

	// RepeatMargin is how much longer than a unique string a seed must be to
	// show that it lies in a repeat.
	RepeatMargin int
	// ChanceCopies is how many rows a seed may lose to one base without
	// showing that it lies in a repeat.
	ChanceCopies int
	// SeedMargin is how much longer than a chance match a gap-free extension must
	// be for its alignment to be kept.
	SeedMargin int

	// ShortRead is the length up to which a read is backtracked. A longer one has
	// seeds enough.
	ShortRead int

	// MaxOverlapping bounds the overlapping seeds of a long read.
	MaxOverlapping int
	// MaxUnknowns and BacktrackSteps bound Li-Durbin's search.
	MaxUnknowns, BacktrackSteps int
	// CloudMargin is how much longer than a unique string the seed of an edit
	// cloud is: enough that its sixty variants rarely occur by chance.
	CloudMargin int
}

// Extension bounds the work in the text.
type Extension struct {
	// NearEdits is how many substitutions worse than the best an alignment may be
	// and still matter. Beyond it, MAPQ is at its ceiling anyway.
	NearEdits int
	// ComparedBases bounds the diagonals compared after one seeding, as their
	// number times the read's length. MinCompared is the floor for long reads.
	ComparedBases, MinCompared int
	// MinFiltered is the fewest diagonals that are worth a rough count first.
	MinFiltered int
	// DropEdits is how many substitutions' worth a gap-free extension may fall
	// below its best score before it is given up.
	DropEdits int

	// MaxBanded bounds the alignments of one read that are aligned with gaps at a
	// time. Past it, time grows and accuracy does not.
	MaxBanded int
	// Each LongRead bases of a read count as one more alignment.
	LongRead int
	// BandMargin is how far a band reaches beyond the diagonals that have anchors.
	BandMargin int
	// LongGap is the longest gap that is sought behind a clipped end of the
	// alignment that is reported. bwa's band is as wide.
	LongGap int
	// HiddenEdits is how many substitutions an unclipped end can hold that are
	// really one gap. With more, it would have been clipped.
	HiddenEdits int
	// RunSpan is how close three substitutions must lie to be worth trying as two gaps.
	RunSpan int
}

// Pairing bounds the search for a read near its mate.
type Pairing struct {
	// MaxMateAlignments bounds the alignments of a settled read near which its mate is
	// sought before any wider search of the index.
	MaxMateAlignments int
	// MinVotes is more than chance gives: a match of 11 bases, or two of 9.
	MinVotes int
	// MaxTargets bounds the diagonals that are compared in one window.
	MaxTargets int
}
