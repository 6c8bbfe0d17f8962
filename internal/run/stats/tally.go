// Package stats counts the records of a run, and reports them to MultiQC.
package stats

import (
	"math"
	"slices"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/internal/adapters"
	"github.com/strmap/strmap/internal/watch"
	"github.com/strmap/strmap/seqio"
)

// maxInsert bounds the memory of the insert-size histogram. It is beyond the
// inserts of mate-pair libraries; longer ones are counted as this long.
const maxInsert = 100_000

var adapterKey = [2]byte([]byte(adapters.Tag))

// Tally counts records. The zero value is ready; use one for each goroutine.
type Tally struct {
	Reads         int64 // each mate is a read
	Mapped        int64
	Paired        int64 // reads that have a mate
	Proper        int64 // reads in proper pairs
	ProvedUnique  int64 // mapped reads whose ZK exceeds NM plus their clipped bases
	CutShort      int64 // mapped reads with more other places than they list: those with ZT
	Secondary     int64 // records
	Supplementary int64 // records

	// Clipped counts the reads that end in each of adapters.Names.
	Clipped [len(adapters.Names)]int64

	mapQ    [256]int64 // mapped reads by MAPQ
	inserts []int64    // proper pairs by insert size
}

// counted is what a Tally needs of a record.
type counted struct {
	flags       seqio.Flags
	mapQ        uint8
	templateLen int
	margin      int // ZK, less NM and the clipped bases
	cutShort    bool
	adapter     []byte // its name
}

func (c *counted) addTag(key [2]byte, value int) {
	switch key {
	case [2]byte{'Z', 'K'}:
		c.margin += value
	case [2]byte{'N', 'M'}:
		c.margin -= value
	case [2]byte{'Z', 'T'}:
		c.cutShort = true
	}
}

// Count adds the records.
func (t *Tally) Count(records []seqio.Record) {
	for i := range records {
		record := &records[i]
		c := counted{flags: record.Flags, mapQ: record.MapQ, templateLen: record.TemplateLen}
		for i := range record.Tags {
			if tag := &record.Tags[i]; tag.Key == adapterKey {
				c.adapter = tag.Text
			} else {
				c.addTag(tag.Key, int(tag.Int))
			}
		}
		for _, op := range record.Cigar {
			if op.Kind() == cigar.SoftClip || op.Kind() == cigar.HardClip {
				c.margin -= op.Len()
			}
		}
		t.count(c)
	}
}

// Watch adds a record that is already encoded, as those of shards are.
func (t *Tally) Watch(r *watch.Record) error {
	c := counted{flags: seqio.Flags(r.Flags()), mapQ: r.MapQ(), templateLen: r.TemplateLen()}
	for tag := range r.Tags() {
		if tag.Key() == adapterKey {
			c.adapter = tag.Text()
		} else {
			c.addTag(tag.Key(), int(tag.Int()))
		}
	}
	c.margin -= r.Alignment.WholeLen - r.Alignment.Inserted
	for _, block := range r.Alignment.Blocks {
		c.margin += block.Len
	}
	t.count(c)
	return nil
}

func (t *Tally) count(record counted) {
	switch {
	case record.flags&seqio.Secondary != 0:
		t.Secondary++
	case record.flags&seqio.Supplementary != 0:
		t.Supplementary++
	default:
		t.countRead(record)
	}
}

func (t *Tally) countRead(primary counted) {
	t.Reads++
	if primary.flags&seqio.Paired != 0 {
		t.Paired++
	}
	if primary.adapter != nil {
		if i := slices.Index(adapters.Names[:], string(primary.adapter)); i >= 0 {
			t.Clipped[i]++
		}
	}
	if primary.flags&seqio.Unmapped != 0 {
		return
	}
	t.Mapped++
	t.mapQ[primary.mapQ]++
	if primary.cutShort {
		t.CutShort++
	}
	if primary.margin > 0 {
		t.ProvedUnique++
	}
	if primary.flags&seqio.ProperPair != 0 {
		t.Proper++
		if primary.flags&seqio.FirstMate != 0 {
			t.addInserts(min(max(primary.templateLen, -primary.templateLen), maxInsert), 1)
		}
	}
}

func (t *Tally) addInserts(size int, pairs int64) {
	if size >= len(t.inserts) {
		t.inserts = append(t.inserts, make([]int64, size+1-len(t.inserts))...)
	}
	t.inserts[size] += pairs
}

// Add adds the counts of another Tally.
func (t *Tally) Add(other *Tally) {
	t.Reads += other.Reads
	t.Mapped += other.Mapped
	t.Paired += other.Paired
	t.Proper += other.Proper
	t.ProvedUnique += other.ProvedUnique
	t.CutShort += other.CutShort
	t.Secondary += other.Secondary
	t.Supplementary += other.Supplementary
	for i, reads := range other.Clipped {
		t.Clipped[i] += reads
	}
	for mapQ, reads := range other.mapQ {
		t.mapQ[mapQ] += reads
	}
	for size, pairs := range other.inserts {
		t.addInserts(size, pairs)
	}
}

// Adapter returns how many reads end in an adapter, which poly-G is not, and the name that
// most of them have. That is adapters.Unknown only if no kit has a tenth of them.
func (t *Tally) Adapter() (reads int64, name string) {
	var most int64
	for i, own := range adapters.Names {
		if own == adapters.PolyG {
			continue
		}
		if reads += t.Clipped[i]; own != adapters.Unknown && t.Clipped[i] > most {
			most, name = t.Clipped[i], own
		}
	}
	if 10*most <= reads {
		name = adapters.Unknown
	}
	return reads, name
}

// InsertSize returns the mean and standard deviation of the proper pairs' insert
// sizes, or zeros if there are none.
func (t *Tally) InsertSize() (mean, stdDev float64) {
	var pairs, sum, squares float64
	for size, count := range t.inserts {
		pairs += float64(count)
		sum += float64(float64(count) * float64(size))
		squares += float64(float64(count) * float64(size) * float64(size))
	}
	if pairs == 0 {
		return 0, 0
	}
	mean = sum / pairs
	return mean, math.Sqrt(max(squares/pairs-float64(mean*mean), 0))
}

// Percent returns part as a percentage of whole, or 0 if whole is 0. It rounds
// down to two decimals, so that 100 means all.
func Percent(part, whole int64) float64 {
	if whole == 0 {
		return 0
	}
	return float64(10_000*part/whole) / 100
}
