package inserts

import (
	"slices"

	"github.com/strmap/strmap/internal/format/fastx"
	"github.com/strmap/strmap/internal/tuning"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

const (
	// minGain is how many pairs a block's model must make proper to count as new.
	// A second fit to the same library differs by a pair or two at its edges.
	minGain = 5

	// Scan maps all of the first wholeBlocks, which takes a second or two, and then
	// only one pair in probeStep until they show something new.
	wholeBlocks, probeStep = 256, 31
)

// Map maps a block of reads, which has so many before it in its source. It goes
// one batch at a time, so that records are still in the cache when emit encodes them.
func (l *Library) Map(m *mapper.Mapper, before int64, reads []seqio.Read, emit func([]seqio.Record) error) error {
	if err := m.SetInserts(l.start...); err != nil {
		return err
	}
	w := watch{library: l}
	mayLearn := l.mayLearn(before)
	for rest := reads; len(rest) > 0; {
		batch := firstBatch(rest)
		records, earlier := m.Map(batch), w.counts
		if w.look(records); mayLearn && w.suspicious() {
			mayLearn = false
			own, _ := m.LearnLibrary(reads)
			if err := m.SetInserts(slices.Concat(l.start, own)...); err != nil {
				return err
			}
			w.counts, w.own, w.gains = earlier, own, make([]int, len(own))
			records = m.Map(batch)
			w.look(records)
		}
		if err := emit(records); err != nil {
			return err
		}
		rest = rest[len(batch):]
	}
	l.record(w.counts, w.additions())
	return nil
}

// Scan is Map for the sake of the library alone, and so skips most reads.
func (l *Library) Scan(m *mapper.Mapper, before int64, reads []seqio.Read) error {
	if !l.mayLearn(before) || !slices.ContainsFunc(reads, func(r seqio.Read) bool { return r.Mate == seqio.First }) {
		return nil
	}
	if before >= wholeBlocks*fastx.BlockReads {
		if err := m.SetInserts(l.start...); err != nil {
			return err
		}
		w := watch{library: l}
		if w.look(m.Map(probes(reads))); !w.suspicious() {
			l.record(counts{mapped: w.counts.mapped * probeStep}, nil)
			return nil
		}
	}
	return l.Map(m, before, reads, func([]seqio.Record) error { return nil })
}

// mayLearn is false in the first block, which comes in small parts and has been learned from.
func (l *Library) mayLearn(before int64) bool { return !l.given && before >= fastx.BlockReads }

func firstBatch(reads []seqio.Read) []seqio.Read {
	n := min(len(reads), tuning.BatchReads)
	if reads[n-1].Mate == seqio.First {
		n++
	}
	return reads[:n]
}

// probes returns evenly spaced pairs of the reads.
func probes(reads []seqio.Read) (pairs []seqio.Read) {
	seen := 0
	for i := range reads {
		if reads[i].Mate == seqio.First {
			if seen%probeStep == 0 {
				pairs = append(pairs, reads[i], reads[i+1])
			}
			seen++
		}
	}
	return pairs
}
