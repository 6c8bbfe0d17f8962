package tuning

// Stop says when a search has seen enough.
type Stop struct {
	// An unseen alignment is taken to be less likely by EditPhred for each edit by
	// which the bound passes the best. That is low for an edit, since the unseen
	// one may be at a poor base.
	EditPhred float64
	// ParalogPhred is how unlikely it is that a read with nothing repeated in
	// it has a near copy at all. A read that is all repeat gets none of it.
	ParalogPhred float64
	// MatchPhred is what each match is worth once a string is longer than
	// chance gives. It would be 6 if genomes were random.
	MatchPhred float64
	// SettledPhred is the doubt about unseen alignments at which it stops.
	SettledPhred float64
	// SettlingMargin is by how many edits the bound must pass the best alignment for that.
	SettlingMargin int
	// A read is not worth much work if its best alignment has lost ForeignPercent of
	// its score to edits, or if it has ArrayCopies within ArraySpan bases of that alignment.
	ForeignPercent, ArrayCopies, ArraySpan int
}

// Choice weighs the alignments that were seen against each other.
type Choice struct {
	// QualityCaution multiplies the error rates that base qualities claim,
	// which are often too kind.
	QualityCaution float64
	// The rate at which the sample differs from the reference is estimated from
	// each read or pair, with PriorEdits in PriorBases added.
	PriorEdits, PriorBases float64
	// DoubtfulRate is the error rate of a base at which its substitution counts
	// as half a variant there.
	DoubtfulRate float64
	// WeighedEdits is how many substitutions worse than the best an alignment may be
	// for its base qualities to be looked at. Beyond it they change little.
	WeighedEdits int
	// ShortGap is the length up to which a gap costs what its score says.
	ShortGap int
	// UnpairedPhred is what the penalty for an unpaired read is worth for each
	// match's score in it. The default of 17 makes 85: one pair in a hundred is
	// chimeric, and its mate could be anywhere in some ten million windows.
	UnpairedPhred float64
	// OddInserts is the least weight of a proper insert size, beside the most
	// common one's. Real libraries have longer tails than a normal curve.
	OddInserts float64
	// NearbyPhred is how unlikely it is that an unseen copy of a read, if
	// there is one, lies beside a given alignment of its mate.
	NearbyPhred float64
	// MaxChance is how often a random read may have an alignment like one that is
	// reported. Alignments of a few shapes pass, and together stay under 1%.
	MaxChance float64
	// SafeMatches are more than any read has by chance in any genome.
	SafeMatches int
	// ConversionPhred is what each substitution is worth by which a bisulfite read fits
	// better with one conversion than with the other. It may be at a poor base.
	ConversionPhred float64
}
