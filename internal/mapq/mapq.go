// Package mapq turns what a search has seen into a mapping quality: the chance
// that the place reported is not the read's origin, in Phred units.
//
// Each rival has odds against that place, and
//
//	chance of error = sum of odds / (1 + sum of odds).
//
// The mapper works out the odds of the rivals that it saw. Those of the rivals
// that it did not see are a weighted sum of signs, in Phred units. The weights are
// in fitted.go, which `go run ./benchmarks fit` derives from simulated reads.
package mapq

// Max is the highest MAPQ.
const Max = 60

// temperedPhred is how far doubt reaches. A rival that is less likely
// than this has been ruled out by the mate or by many edits, not by one doubtful base.
const temperedPhred = 45

// Sign is something about a search that tells how likely it is to have missed
// the read's origin. Edits are counted in substitutions.
type Sign int

// The signs.
const (
	Base      Sign = iota // always 1
	Assurance             // how sure the rule for stopping is, in Phred units
	Margin                // edits by which the read's pieces outnumber the place's, up to 3
	Deficit               // edits by which they fall short, up to 4
	Proof                 // edits that backtracking adds to the margin
	Broken                // how seldom edits as dense as the place's would break every piece, in Phred units
	Noise                 // the qualities of the worst bases, one for each edit that an unseen place needs, in tens
	Variants              // the place's edits at good bases
	Gapped                // 1 if the place has a gap or a clip
	Repeated              // the share of the read that lies in long pieces
	Excess                // bases by which a piece of the first cut is longer than a unique string
	Crowd                 // the copies that a piece lost to one base, as a power of two
	Untried               // the copies of the rarest piece that had too many, likewise
	Alike                 // the places that score half as well or better, likewise
	RunnerUp              // edits by which the next best place is worse, up to 6
	Length                // the bases aligned, as a power of two
	Slack                 // bases by which they fall short of twice a unique string
	Flat                  // 1 if the base qualities say nothing; Noise is then 0
	signCount
)

// SignNames names each Sign as the source does.
var SignNames = [signCount]string{
	"Base", "Assurance", "Margin", "Deficit", "Proof", "Broken", "Noise", "Variants", "Gapped",
	"Repeated", "Excess", "Crowd", "Untried", "Alike", "RunnerUp", "Length", "Slack", "Flat",
}

// Signs has a number for each Sign.
type Signs [signCount]float64

// Search is what one read's own search says about unseen places.
type Search struct {
	Sure  bool // there is none; Signs is then not filled in
	Signs Signs
	// Chance is the odds that the place is a chance match of a small part of the read.
	Chance float64
}

// Evidence is all that the MAPQ of one record rests on.
type Evidence struct {
	Kind    Kind
	Seen    float64 // the summed odds of the rivals that were seen
	Edits   float64 // those of the place and of its mate's, beyond the ordinary
	Crowd   float64 // by how many times the read has more near copies than is ordinary, as a power of two
	Dropped float64 // how many more were given up, for each of those
	Own     Search

	// In a proper pair, an unseen rival also needs a mate.
	Mate   Search
	Insert float64 // how common the pair's insert size is, beside the commonest
	Apart  float64 // the same for a mate that lies elsewhere
	Near   bool    // the read was sought near the mate's place
	Others float64 // the summed odds of the mate's other places, near which it was not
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

// Model holds the fitted numbers. Those about unseen places are in Phred units.
type Model struct {
	// Weights say by how much one of each sign makes an unseen origin less likely.
	Weights Signs
	// Company is how unlikely it is that an unseen copy of a read lies beside a
	// given copy of its mate. RepeatCompany is added if both are all repeat.
	Company, RepeatCompany float64
	// Tandem is how unlikely it is that it lies so near that it has the same mate.
	Tandem float64
	// The Phred units of the rivals that were seen are cut by a share: EditDoubt for
	// each edit, as scores then mean less, and CrowdDoubt in a crowd of copies, where
	// a variant is likely to match some other copy.
	EditDoubt, CrowdDoubt float64
	// CrowdShare raises their odds in a crowd too.
	CrowdShare float64
	// DroppedShare is what a rival that was given up counts, beside one that was kept.
	DroppedShare float64
}

// Quality returns the MAPQ. A place that is no likelier than the rest together gets 0.
func (models *Models) Quality(e *Evidence) uint8 {
	const ceiling = 1e-6 // the odds at Max
	switch rivals := models[e.Kind].Rivals(e); {
	case rivals <= ceiling:
		return Max
	case rivals < 0.99:
		return uint8(Phred(rivals / (1 + rivals)))
	}
	return 0
}

// Rivals returns the summed odds of all rivals.
func (m *Model) Rivals(e *Evidence) float64 {
	seen := e.Seen
	if seen > 0 && seen < 1 {
		phred, doubt := Phred(seen), float64(m.EditDoubt*e.Edits)+float64(m.CrowdDoubt*e.Crowd)
		seen = Odds(phred - float64(min(max(doubt, 0), 1)*min(phred, temperedPhred)))
	}
	seen *= (1 + float64(max(m.CrowdShare, 0)*e.Crowd)) * (1 + float64(max(m.DroppedShare, 0)*e.Dropped))
	if e.Own.Sure {
		return seen
	}
	unseen := m.unseen(&e.Own)
	if e.Kind.Paired() {
		unseen *= min(m.mateFits(e)/e.Insert, 1)
	}
	return seen + unseen
}

func (m *Model) unseen(s *Search) float64 {
	if s.Sure {
		return 0
	}
	phred := 0.0
	for i, weight := range &m.Weights {
		phred += float64(weight * s.Signs[i]) // not fused, so that all processors agree
	}
	return Odds(phred) + s.Chance
}

// mateFits returns the weight of the mate, if the read comes from an unseen
// place. The mate is then far away; or comes from an unseen place too, or from
// a seen one near which the read was not sought; or stays where it is.
func (m *Model) mateFits(e *Evidence) float64 {
	company := m.Company
	if !e.Mate.Sure {
		company += float64(m.RepeatCompany * e.Own.Signs[Repeated] * e.Mate.Signs[Repeated])
	}
	weight := e.Apart + float64((m.unseen(&e.Mate)+e.Others)*Odds(company))
	if !e.Near {
		weight += Odds(m.Tandem)
	}
	return weight
}
