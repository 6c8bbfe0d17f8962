package aln

import "github.com/strmap/strmap/cigar"

// Alignment sets some bases of a query against the reference. It starts within
// one contig, and ends there unless that is a circle. It is scored against the true letters.
type Alignment struct {
	Diagonal   Diagonal    // where it was found
	Start, End int64       // the reference bases that it covers, counted over all contigs
	From, To   int         // the query's bases that it covers, as they lie on the strand
	Gapped     cigar.Cigar // with its soft clips; nil if it lies on its diagonal
	Contig     int
	Score      int
	Penalty    int

	// What is known before aligning with gaps.
	UngappedScore int
	Estimate      int // the least penalty that gaps are expected to bring it to
	Chain

	// What is known once the search is over.
	Cost       float64 // in Phred units: how unlikely the read is if it came from here
	MateWeight float64 // how likely the mate is if the read came from here

	Strand       Strand
	Alt          bool // on an ALT contig
	Filtered     bool // the indel filter has checked Estimate
	Banded       bool // gaps have been tried
	Rescued      bool // it was found near an alignment of the mate
	MateSearched bool // the mate has been sought nearby
}

// Len returns how many of the query's bases a covers.
func (a *Alignment) Len() int { return a.To - a.From }

// MayImprove reports whether gaps have yet to be tried, and could help.
func (a *Alignment) MayImprove() bool { return a.Estimate < a.Penalty }

// Dropped reports whether a was given up for a better version of itself.
func (a *Alignment) Dropped() bool { return a.Score == 0 }

// SameTier reports whether both alignments are ALT, or neither.
func (a *Alignment) SameTier(b *Alignment) bool { return a.Alt == b.Alt }

// Heeds reports whether b can count against a: an ALT alignment counts only against its like.
func (a *Alignment) Heeds(b *Alignment) bool { return a.Alt || !b.Alt }

// Overlaps reports whether two alignments share a reference base.
func (a *Alignment) Overlaps(b *Alignment) bool { return a.Start < b.End && b.Start < a.End }

// Beats reports whether a has a lower penalty than b, or as low and more of the query.
func (a *Alignment) Beats(b *Alignment) bool {
	return a.Penalty < b.Penalty || a.Penalty == b.Penalty && a.Len() > b.Len()
}

// SameAs reports whether two alignments are one: they pair the same bases at one of their ends.
func (a *Alignment) SameAs(b *Alignment) bool {
	return a.Strand == b.Strand && a.Contig == b.Contig &&
		(a.Start-int64(a.From) == b.Start-int64(b.From) || a.End-int64(a.To) == b.End-int64(b.To))
}

// PassesThrough reports whether a aligns some bases on diagonal d.
func (a *Alignment) PassesThrough(d Diagonal) bool {
	if d.Start() < a.Start-int64(a.To) || d.Start() > a.End-int64(a.From) || a.Strand != d.Strand() {
		return false
	}
	on := a.Start - int64(a.From)
	for deleted := range a.Gaps {
		if on == d.Start() {
			return true
		}
		on += int64(deleted)
	}
	return on == d.Start()
}

// Gaps yields how many bases each of a's gaps deletes, or inserts if negative.
func (a *Alignment) Gaps(yield func(deleted int) bool) {
	for _, op := range a.Gapped {
		if op.Kind() == cigar.Deletion && !yield(op.Len()) || op.Kind() == cigar.Insertion && !yield(-op.Len()) {
			return
		}
	}
}

// CountGaps returns how many gaps a has.
func (a *Alignment) CountGaps() (n int) {
	for range a.Gaps {
		n++
	}
	return n
}

// AppendCigar appends a's operations, soft clips included, for a query of n bases.
func (a *Alignment) AppendCigar(dst cigar.Cigar, n int) cigar.Cigar {
	if a.Gapped != nil {
		return append(dst, a.Gapped...)
	}
	return AppendClip(append(AppendClip(dst, a.From), cigar.NewOp(cigar.Match, a.Len())), n-a.To)
}

// AppendClip appends a soft clip of n bases, unless there are none.
func AppendClip(dst cigar.Cigar, n int) cigar.Cigar {
	if n > 0 {
		dst = append(dst, cigar.NewOp(cigar.SoftClip, n))
	}
	return dst
}
