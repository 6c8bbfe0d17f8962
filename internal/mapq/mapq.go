// Package mapq turns what a search has seen into a mapping quality: the chance
// that the alignment reported is not the read's origin, in Phred units.
//
// Each rival has odds against that alignment, and
//
//	chance of error = sum of odds / (1 + sum of odds).
//
// The mapper works out the odds of the rivals that it saw. Those of the rivals
// that it did not see are a weighted sum of features, in Phred units. The weights are
// in fitted.go, which `go run ./benchmarks fit` derives from simulated reads.
package mapq

// Max is the highest MAPQ.
const Max = 60

// temperedPhred is how far doubt reaches. A rival that is less likely
// than this has been ruled out by the mate or by many edits, not by one doubtful base.
const temperedPhred = 45

// Feature is something about a search that tells how likely it is to have missed
// the read's origin. Edits are counted in substitutions.
type Feature int

// The features.
const (
	Base       Feature = iota // always 1
	Confidence                // how sure the rule for stopping is, in Phred units
	Margin                    // edits by which the read's seeds outnumber the alignment's, up to 3
	Deficit                   // edits by which they fall short, up to 4
	Proof                     // edits that backtracking adds to the margin
	Broken                    // how seldom edits as dense as the alignment's would break every seed, in Phred units
	Noise                     // the qualities of the worst bases, one for each edit that an unseen alignment needs, in tens
	Variants                  // the alignment's edits at good bases
	Gapped                    // 1 if the alignment has a gap or a clip
	Repeated                  // the share of the read that lies in long seeds
	Excess                    // bases by which a seed of the first round is longer than a unique string
	Copies                    // the copies that a seed lost to one base, as a power of two
	Unlocated                 // the copies of the rarest seed that had too many, likewise
	Alike                     // the alignments that score half as well or better, likewise
	RunnerUp                  // edits by which the next best alignment is worse, up to 6
	Length                    // the bases aligned, as a power of two
	Slack                     // bases by which they fall short of twice a unique string
	Flat                      // 1 if the base qualities say nothing; Noise is then 0
	featureCount
)

// FeatureNames names each Feature as the source does.
var FeatureNames = [featureCount]string{
	"Base", "Confidence", "Margin", "Deficit", "Proof", "Broken", "Noise", "Variants", "Gapped",
	"Repeated", "Excess", "Copies", "Unlocated", "Alike", "RunnerUp", "Length", "Slack", "Flat",
}

// Features has a number for each Feature.
type Features [featureCount]float64

// Search is what one read's own search says about unseen alignments.
type Search struct {
	Sure     bool // there is none; Features is then not filled in
	Features Features
	// Chance is the odds that the alignment is a chance match of a small part of the read.
	Chance float64
}

// Evidence is all that the MAPQ of one record rests on.
type Evidence struct {
	Kind    Kind
	Seen    float64 // the summed odds of the rivals that were seen
	Edits   float64 // those of the alignment and of its mate's, beyond the ordinary
	Copies  float64 // by how many times the read has more near copies than is ordinary, as a power of two
	Dropped float64 // how many more were given up, for each of those
	Own     Search

	// In a proper pair, an unseen rival also needs a mate.
	Mate   Search
	Insert float64 // how common the pair's insert size is, beside the commonest
	Apart  float64 // the same for a mate that lies elsewhere
	Near   bool    // the read was sought near the mate's alignment
	Others float64 // the summed odds of the mate's other alignments, near which it was not
}

// Kind is a class of reads that has a model of its own, because they are
// searched, and go wrong, in different ways.
type Kind int

// The kinds. A short read is one that is backtracked, and a paired one is in a proper pair.
const (
	LongSingle Kind = iota
	LongPaired
	ShortSingle
	ShortPaired
	kindCount
)

// KindNames names each Kind as the source does.
var KindNames = [kindCount]string{"LongSingle", "LongPaired", "ShortSingle", "ShortPaired"}

// Paired reports whether reads of this kind have a mate beside them.
func (k Kind) Paired() bool { return k == LongPaired || k == ShortPaired }

// Models has a model for each Kind.
type Models [kindCount]Model

// Model holds the fitted numbers. Those about unseen alignments are in Phred units.
type Model struct {
	// Weights say by how much one of each feature makes an unseen origin less likely.
	Weights Features
	// Nearby is how unlikely it is that an unseen copy of a read lies beside a
	// given copy of its mate. RepeatNearby is added if both are all repeat.
	Nearby, RepeatNearby float64
	// Tandem is how unlikely it is that it lies so near that it has the same mate.
	Tandem float64
	// The Phred units of the rivals that were seen are cut by a share: EditDoubt for
	// each edit, as scores then mean less, and CopiesDoubt among many copies, where
	// a variant is likely to match some other copy.
	EditDoubt, CopiesDoubt float64
	// CopiesShare raises their odds there too.
	CopiesShare float64
	// DroppedShare is what a rival that was given up counts, beside one that was kept.
	DroppedShare float64
}

// Quality returns the MAPQ.
func (models *Models) Quality(e *Evidence) uint8 { return quality(models[e.Kind].Rivals(e)) }

// Rivals returns the summed odds of all rivals.
func (m *Model) Rivals(e *Evidence) float64 {
	seen := e.Seen
	if seen > 0 && seen < 1 {
		phred, doubt := Phred(seen), float64(m.EditDoubt*e.Edits)+float64(m.CopiesDoubt*e.Copies)
		seen = Odds(phred - float64(min(max(doubt, 0), 1)*min(phred, temperedPhred)))
	}
	seen *= (1 + float64(max(m.CopiesShare, 0)*e.Copies)) * (1 + float64(max(m.DroppedShare, 0)*e.Dropped))
	if e.Own.Sure {
		return seen
	}
	unseen := m.unseen(&e.Own)
	if e.Kind.Paired() {
		unseen *= min(m.mateFits(e)/e.Insert, 1)
	}
	return float64(seen) + float64(unseen)
}

func (m *Model) unseen(s *Search) float64 {
	if s.Sure {
		return 0
	}
	phred := 0.0
	for i, weight := range &m.Weights {
		phred += float64(weight * s.Features[i]) // not fused, so that all processors agree
	}
	return Odds(phred) + s.Chance
}

// mateFits returns the weight of the mate, if the read comes from an unseen
// alignment. The mate is then far away; or comes from an unseen alignment too, or from
// a seen one near which the read was not sought; or stays where it is.
func (m *Model) mateFits(e *Evidence) float64 {
	nearby := m.Nearby
	if !e.Mate.Sure {
		nearby += float64(m.RepeatNearby * e.Own.Features[Repeated] * e.Mate.Features[Repeated])
	}
	weight := e.Apart + float64((m.unseen(&e.Mate)+e.Others)*Odds(nearby))
	if !e.Near {
		weight += Odds(m.Tandem)
	}
	return weight
}
