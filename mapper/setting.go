package mapper

import (
	"cmp"
	"math/bits"

	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/mapq"
	"github.com/strmap/strmap/internal/tuning"
	"github.com/strmap/strmap/remap"
)

// setting is what every stage and read of one Mapper looks at. Only inserts
// changes, and only between batches.
type setting struct {
	options Options
	tune    tuning.Values
	inserts library
	genome  *genome.Genome
	index   *fmindex.Index
	text    remap.Packed

	mismatchLoss int   // the score lost to one substitution
	gapLoss      int   // the least score lost to a gap
	uniqueLen    int   // a random string of this length occurs about once
	longPiece    int   // a piece that is this long, and not yet unique, lies in a repeat
	clips        clips // the penalties while searching; see unclip.go
	runs         runScores
	slideCosts   [2*slideReach + 1]int // of the gap that each shift of an end stands for
	wide         tuning.Budget         // what Options.Wide allows a read
	unpaired     float64               // the weight of a pair that is not proper
}

func newSetting(g *genome.Genome, o Options) *setting {
	o.XAShare, o.MaxPlaces = cmp.Or(o.XAShare, defaultXAShare), cmp.Or(o.MaxPlaces, defaultMaxPlaces)
	s := &setting{
		options: o, tune: tuning.Current, inserts: library{odd: tuning.Current.Choice.OddInserts},
		genome: g, index: g.Index(), text: g.Packed(),
		mismatchLoss: o.Match + o.Mismatch,
		gapLoss:      min(o.DeleteOpen+o.DeleteExtend, o.InsertOpen+o.InsertExtend+o.Match),
		uniqueLen:    (bits.Len64(uint64(2*g.Len())) + 1) / 2,
	}
	s.inserts.set(cmp.Or(o.Inserts, unknownInserts))
	s.clips = clips{min(o.Clip5, s.mismatchLoss), min(o.Clip3, s.mismatchLoss)}
	s.runs = newRunScores(&o, s.tune.DropEdits*s.mismatchLoss)
	for i := range s.slideCosts {
		s.slideCosts[i] = s.gapCost(i - slideReach)
	}
	s.longPiece = s.uniqueLen + s.tune.RepeatMargin
	s.wide = s.tune.Single.Widened(o.MaxPlaces)
	s.unpaired = max(mapq.Odds(s.tune.Choice.UnpairedPhred*float64(o.Unpaired)/float64(o.Match)), 1e-100)
	return s
}

// innerLoss returns the part of p's loss that is due to its edits.
func (s *setting) innerLoss(p *place) int { return (p.to-p.from)*s.options.Match - p.score }

// eventLoss is innerLoss, if each gap costs as much as one substitution.
func (s *setting) eventLoss(p *place) int {
	loss := s.innerLoss(p)
	for deleted := range p.gaps {
		loss += s.mismatchLoss - s.gapCost(deleted)
	}
	return loss
}

// votesLoss returns the least loss of a place that only some pieces hit.
func (s *setting) votesLoss(pieces, votes int) int { return max(pieces-votes, 0) * s.mismatchLoss }

// gapRebate returns the part of p's loss that is not held against it: a long
// gap is not as much rarer than a short one as affine scores make out.
func (s *setting) gapRebate(p *place) int {
	rebate := 0
	for deleted := range p.gaps {
		short := min(max(deleted, -s.tune.Choice.ShortGap), s.tune.Choice.ShortGap)
		rebate += (s.gapCost(deleted) - s.gapCost(short)) * 3 / 4
	}
	return rebate
}
