package accuracy

import (
	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/seqio"
)

// tolerance is how far a correct record may start from the true start.
const tolerance = 50

// record is the part of a SAM record that says where a read is.
type record struct {
	name, contig string
	flags        seqio.Flags
	start, end   int // 0-based
	leftClip     int
	mapQ         uint8
}

func recordOf(from *seqio.Record, reference []simulate.Contig) record {
	r := record{name: string(from.Read.Name), flags: from.Flags, start: from.Pos, end: from.Pos + from.Cigar.ReferenceLen(), mapQ: from.MapQ}
	if from.Contig != seqio.NoContig {
		r.contig = reference[from.Contig].Name
	}
	if len(from.Cigar) > 0 && from.Cigar[0].Kind() == cigar.SoftClip {
		r.leftClip = from.Cigar[0].Len()
	}
	return r
}

// Add tallies the primary ones among records, whose reads were simulated from reference.
func (t *Tally) Add(records []seqio.Record, reference []simulate.Contig) error {
	for i := range records {
		if _, err := t.add(recordOf(&records[i], reference)); err != nil {
			return err
		}
	}
	return nil
}

// add tallies r if it is primary, and reports whether it counted as wrong.
func (t *Tally) add(r record) (wrong bool, err error) {
	if r.flags&(seqio.Secondary|seqio.Supplementary) != 0 {
		return false, nil
	}
	right, err := r.isRight()
	if err != nil {
		return false, err
	}
	t.Reads++
	switch {
	case r.flags&seqio.Unmapped != 0:
	case right:
		t.right[r.mapQ]++
	default:
		t.wrong[r.mapQ]++
		return true, nil
	}
	return false, nil
}

func (r record) mate() seqio.Mate {
	switch {
	case r.flags&seqio.FirstMate != 0:
		return seqio.First
	case r.flags&seqio.SecondMate != 0:
		return seqio.Second
	}
	return seqio.Single
}

func (r record) isRight() (bool, error) {
	if simulate.IsLong(r.name) {
		truth, err := simulate.LongTruth(r.name)
		return truth.Holds(r.contig, r.start, r.end, r.flags&seqio.Reverse != 0), err
	}
	truth, err := simulate.Truth(r.name, r.mate())
	return r.isAt(truth), err
}

// isAt lets the true start lie anywhere under a left clip, which may be adapter, poor bases or both.
func (r record) isAt(truth simulate.Origin) bool {
	return r.contig == truth.Contig && (r.flags&seqio.Reverse != 0) == truth.Reverse &&
		r.start-r.leftClip-tolerance <= truth.Start && truth.Start <= r.start+tolerance
}

// Count tallies one mapped read.
func (t *Tally) Count(right bool, mapQ uint8) {
	t.Reads++
	if right {
		t.right[mapQ]++
	} else {
		t.wrong[mapQ]++
	}
}

// IsRight reports whether a mapped record, of a read simulated from reference, is at its true place.
func IsRight(from *seqio.Record, reference []simulate.Contig) (bool, error) {
	return recordOf(from, reference).isRight()
}
