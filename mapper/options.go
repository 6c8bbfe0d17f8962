package mapper

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/long"
	"github.com/strmap/strmap/mapper/internal/rank"
	"github.com/strmap/strmap/mapper/internal/record"
)

// bwa's defaults for the options whose zero value stands for them.
const (
	defaultXAShare   = 0.8
	defaultMaxPlaces = 500
)

// maxScoreOption keeps the score of the longest read within 32 bits.
const maxScoreOption = 1000

// Options steer a Mapper. Start from DefaultOptions. The letters are those of
// the command line, and of bwa mem. The scores, MinSeed, Wide and XA are for short reads.
type Options struct {
	Match    int // -A: the score of a matching base
	Mismatch int // -B: the penalty of a substitution

	// A gap costs its opening, plus its length times the extension (-O, -E).
	InsertOpen, InsertExtend int
	DeleteOpen, DeleteExtend int

	Clip5, Clip3 int // -L: the penalty for clipping each end of a read
	Unpaired     int // -U: the penalty for placing mates apart

	// MinScore (-T) is the lowest score that is reported. If negative, it is
	// the score of 30 matches, or of 0.6 of the read if that is less; and
	// 19 matches do for a read that is in a proper pair.
	MinScore int
	// MinSeed (-k) is the number of matches that a gap-free extension must be
	// worth for its alignment to be tried. If 0, it follows the genome's size.
	MinSeed int

	// Inserts describes the library. The zero value stands for an unknown one.
	Inserts InsertModel

	All  bool // -a: write the other alignments of reads in no proper pair as secondary records
	Wide bool // go on looking for other alignments after the best is settled

	// The XA tag lists the alignments that score near the best, if there are at
	// most MaxXA, or MaxAltXA when one of them is on an ALT contig (-h).
	MaxXA, MaxAltXA int
	// XAShare (-z) is the share of the reported score that counts as near. 0 stands for 0.8.
	XAShare float64
	// ScoredXA (-u) writes XB instead of XA: the same, with each alignment's score and MAPQ.
	ScoredXA bool
	// MaxPlaces (-c) bounds the alignments that All writes for a read, or for each
	// part of a split one, and the copies that Wide tries. 0 stands for 500.
	MaxPlaces int

	SplitAsSecondary bool // -M: flag the lesser parts of a split read as secondary
	SoftClipSplits   bool // -Y: clip those parts softly
	FivePrimePrimary bool // -5: the part nearest the read's start is primary
	KeepSplitMapQ    bool // -q: do not cap the parts' MAPQ at the primary's
	NoRescue         bool // -S: do not seek a read near its mate
	NoPairing        bool // -P: do not prefer alignments that form a proper pair

	// NoAdapterClip (--no-adapter-clip) aligns adapters and poly-G tails like any other bases.
	NoAdapterClip bool

	// Bisulfite (--meth) is for reads of DNA whose unmethylated Cs were converted to T. It needs
	// a genome with a BisulfiteIndex. Protocol, if set, fixes the strands that are tried.
	Bisulfite bool
	Protocol  Protocol

	// Alt says, by contig, which are alternative haplotypes. It may be nil.
	Alt []bool
	// Circular says likewise which are circles. Distances wrap there, and a read
	// across the origin gets a record for each side.
	Circular []bool
}

// DefaultOptions returns the scores of bwa mem.
func DefaultOptions() Options {
	return Options{
		Match: 1, Mismatch: 4,
		InsertOpen: 6, InsertExtend: 1, DeleteOpen: 6, DeleteExtend: 1,
		Clip5: 5, Clip3: 5, Unpaired: 17,
		MinScore: -1,
		MaxXA:    5, MaxAltXA: 200,
	}
}

// Check reports the first option that is out of range. New does so too.
func (o *Options) Check() error {
	for _, option := range []struct {
		name             string
		value, low, high int
	}{
		{"match score", o.Match, 1, maxScoreOption},
		{"mismatch penalty", o.Mismatch, 0, maxScoreOption},
		{"insertion opening penalty", o.InsertOpen, 0, maxScoreOption},
		{"insertion extension penalty", o.InsertExtend, 1, maxScoreOption},
		{"deletion opening penalty", o.DeleteOpen, 0, maxScoreOption},
		{"deletion extension penalty", o.DeleteExtend, 1, maxScoreOption},
		{"5' clipping penalty", o.Clip5, 0, maxScoreOption * maxScoreOption},
		{"3' clipping penalty", o.Clip3, 0, maxScoreOption * maxScoreOption},
		{"penalty for an unpaired read", o.Unpaired, 0, maxScoreOption * maxScoreOption},
		{"minimum seed length", o.MinSeed, 0, aln.MaxReadLen},
		{"number of alignments to list", o.MaxPlaces, 0, maxScoreOption * maxScoreOption},
	} {
		if option.value < option.low || option.value > option.high {
			return fmt.Errorf("the %s is %d; it must be from %d to %d", option.name, option.value, option.low, option.high)
		}
	}
	if o.MaxXA < 0 || o.MaxAltXA < 0 {
		return errors.New("the number of alignments in XA cannot be negative")
	}
	if !(o.XAShare >= 0 && o.XAShare <= 1) {
		return fmt.Errorf("the share of the score that XA asks for is %g; it must be from 0 to 1", o.XAShare)
	}
	if o.Protocol > NonDirectional || o.Protocol != 0 && !o.Bisulfite {
		return fmt.Errorf("the protocol is %v; only bisulfite reads have one, which is directional, pbat or non-directional", o.Protocol)
	}
	return o.Inserts.check()
}

// checkList checks a list that says of each contig whether it is of some kind.
func checkList(kind string, list []bool, g *genome.Genome) error {
	if list != nil && len(list) != len(g.Contigs()) {
		return fmt.Errorf("the list of %s contigs has %d entries, but the reference has %d contigs", kind, len(list), len(g.Contigs()))
	}
	return nil
}

func (o *Options) params(g *genome.Genome) *aln.Params {
	p := aln.NewParams(aln.NewReference(g, o.Alt), aln.Scoring{
		Match: o.Match, Mismatch: o.Mismatch,
		InsertOpen: o.InsertOpen, InsertExtend: o.InsertExtend, DeleteOpen: o.DeleteOpen, DeleteExtend: o.DeleteExtend,
		Clips: aln.Clips{Five: o.Clip5, Three: o.Clip3}, Unpaired: o.Unpaired,
		MinScore: o.MinScore, MinSeed: o.MinSeed,
	})
	p.MaxXA, p.XAShare, p.Wide, p.NoRescue, p.NoPairing = o.MaxXA, o.XAShare, o.Wide, o.NoRescue, o.NoPairing
	p.Ref.Circles = aln.NewCircles(g, o.Circular)
	return p
}

func (o *Options) ranking() rank.Options {
	return rank.Options{
		All: o.All, FivePrimePrimary: o.FivePrimePrimary, KeepSplitMapQ: o.KeepSplitMapQ,
		MaxAltXA: o.MaxAltXA, MaxSecondary: o.MaxPlaces - 1,
	}
}

func (o *Options) longReads() long.Options {
	return long.Options{All: o.All, FivePrimePrimary: o.FivePrimePrimary, KeepSplitMapQ: o.KeepSplitMapQ, MaxSecondary: o.MaxPlaces - 1}
}

func (o *Options) recording() record.Options {
	return record.Options{
		ScoredXA: o.ScoredXA, SplitAsSecondary: o.SplitAsSecondary, SoftClipSplits: o.SoftClipSplits, FivePrimePrimary: o.FivePrimePrimary,
	}
}

// index returns the index of g that suits the reads.
func (o *Options) index(g *genome.Genome) (*fmindex.Index, error) {
	index := cmp.Or(g.Index(), g.BisulfiteIndex())
	switch {
	case index == nil:
		return nil, errors.New("the genome has no index; call its BuildIndex first")
	case index.Converted() != o.Bisulfite:
		return nil, errors.New("the genome has the wrong index; set Bisulfite both in its BuildOptions and in the mapper's Options, or in neither")
	}
	return index, nil
}
