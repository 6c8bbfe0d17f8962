package mapper

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/strmap/strmap/mapper/internal/insert"
)

// Orientation says how the mates of a library face each other.
type Orientation uint8

// The orientations.
const (
	FR Orientation = iota // towards each other, as in most libraries
	RF                    // away from each other, as in mate-pair libraries
	FF                    // on the same strand
)

var orientationNames = [...]string{"FR", "RF", "FF"}

// String returns "FR", "RF" or "FF".
func (o Orientation) String() string {
	if int(o) >= len(orientationNames) {
		return fmt.Sprintf("Orientation(%d)", o)
	}
	return orientationNames[o]
}

// MarshalText returns the orientation's name.
func (o Orientation) MarshalText() ([]byte, error) { return []byte(o.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (o *Orientation) UnmarshalText(text []byte) error {
	i := slices.Index(orientationNames[:], string(text))
	if i < 0 {
		return fmt.Errorf("the orientation is %q; it must be FR, RF or FF", text)
	}
	*o = Orientation(i)
	return nil
}

// InsertModel describes the fragments of a paired library. A pair is proper if
// it has the Orientation, and its outer ends are Min to Max bases apart.
type InsertModel struct {
	Orientation Orientation `json:"orientation"`
	Mean        float64     `json:"mean"`
	StdDev      float64     `json:"std_dev"`
	Min         int         `json:"min"`
	Max         int         `json:"max"`
	Pairs       int         `json:"pairs"` // how many it was learned from
	// Divergent says that the sample is far from the reference. Poor alignments are then no sign
	// of foreign reads, so pairs are sought more widely. Of several models, the first decides.
	Divergent bool `json:"divergent,omitempty"`
}

// maxInsert is the longest fragment that is learned or accepted. It bounds
// the window in which a mate is sought.
const maxInsert = 50_000

// unknownInserts accepts any ordinary short-fragment library.
var unknownInserts = InsertModel{Mean: 400, StdDev: 200, Min: 1, Max: 1200}

// NewInsertModel returns an FR model that accepts four deviations from the mean.
func NewInsertModel(mean, stdDev float64) InsertModel {
	return InsertModel{
		Mean: mean, StdDev: stdDev,
		Min: max(1, int(math.Round(mean-float64(4*stdDev)))),
		Max: int(math.Round(mean + float64(4*stdDev))),
	}
}

func (im InsertModel) check() error {
	switch {
	case im == InsertModel{}:
		return nil
	case im.Orientation > FF:
		return fmt.Errorf("the orientation is %v; it must be FR, RF or FF", im.Orientation)
	case !(im.Mean > 0 && im.Mean <= maxInsert && im.StdDev >= 0 && im.StdDev <= maxInsert):
		return fmt.Errorf("the insert size is %g ± %g; both must be from 0 to %d", im.Mean, im.StdDev, maxInsert)
	case im.Min < 0 || im.Min > im.Max || im.Max > maxInsert:
		return fmt.Errorf("insert sizes run from %d to %d; they must rise, from 0 to at most %d", im.Min, im.Max, maxInsert)
	}
	return nil
}

// SetInserts replaces Options.Inserts for later calls of Map: a pair is proper if
// it fits any of the models. Their Pairs say how common each is, and one with
// none counts as the commonest. With no model the library is unknown. It costs
// next to nothing.
func (m *Mapper) SetInserts(models ...InsertModel) error {
	if len(models) == 0 {
		models = []InsertModel{unknownInserts}
	}
	converted := make([]insert.Model, 0, maxModes)
	for _, model := range models {
		if err := model.check(); err != nil {
			return err
		}
		converted = append(converted, cmp.Or(model, unknownInserts).internal())
	}
	m.inserts.Set(converted...)
	m.inserts.Divergent = models[0].Divergent
	return nil
}

func (im InsertModel) internal() insert.Model {
	return insert.Model{Orientation: insert.Orientation(im.Orientation), Mean: im.Mean, StdDev: im.StdDev, Min: im.Min, Max: im.Max, Pairs: im.Pairs}
}
