package effort

import (
	"iter"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/internal/tuning"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/bisulfite"
	"github.com/strmap/strmap/mapper/internal/insert"
	"github.com/strmap/strmap/mapper/internal/seed"
	"github.com/strmap/strmap/seqio"
)

const (
	// batchBases bounds a batch of long reads, as tuning.BatchReads does one of short ones.
	batchBases = 128 << 10
	// MaxBatch is the most reads in a batch: its last pair may have twins.
	MaxBatch = tuning.BatchReads + 3
)

// Loader holds the reads of a batch, and reuses their memory for the next.
type Loader struct {
	Params   *aln.Params
	Inserts  *insert.Library
	Protocol bisulfite.Protocol

	reads     [MaxBatch]Read
	batch     []*Read
	pool      aln.Pool
	seeds     seed.Pool
	diagonals aln.Slab[aln.Diagonal]
}

// Load prepares a batch from the first of the reads, keeping mates together, and
// returns how many it took. A read of more than aln.MaxReadLen bases gets an empty query.
func (l *Loader) Load(reads []seqio.Read) (batch []*Read, taken int) {
	l.batch = l.batch[:0]
	l.pool.Reset()
	l.seeds.Reset()
	l.diagonals.Reset()
	bases := 0
	for template := range Templates(reads) {
		if len(l.batch) >= tuning.BatchReads || bases >= batchBases {
			break
		}
		var first, second twobit.Conversion
		if l.Params.Bisulfite {
			first, second = l.Protocol.Conversions(template)
		}
		if bases += l.add(template, first, false); second != twobit.Unconverted {
			bases += l.add(template, second, true)
		}
		taken += len(template)
	}
	return l.batch, taken
}

// add adds a read or a pair to the batch, and returns its bases.
func (l *Loader) add(template []seqio.Read, c twobit.Conversion, twin bool) (bases int) {
	for i := range template {
		r, n := &l.reads[len(l.batch)], len(template[i].Bases)
		if n > aln.MaxReadLen {
			n = 0
		}
		if r.Load(&template[i], n, l.Params, &l.pool); c != twobit.Unconverted {
			r.Convert(c, &l.pool)
		}
		l.forget(r)
		r.Mate, r.Inserts, r.Twin, r.Adapter, r.ReadThrough = nil, l.Inserts, twin, "", false
		if i == 1 {
			r.Mate = l.batch[len(l.batch)-1]
			r.Mate.Mate = r
		}
		l.batch, bases, c = append(l.batch, r), bases+n, c.Other()
	}
	return bases
}

// Restart forgets all that was found for r, and keeps only its first n bases.
func (l *Loader) Restart(r *Read, n int) {
	r.Resize(n, &l.pool)
	l.forget(r)
}

func (l *Loader) forget(r *Read) {
	r.Found.Reset(&r.Query, &l.pool)
	r.Seeds.Reset(&r.Found, &l.seeds)
	r.Visited.Reset(&l.diagonals)
	r.Rescued = false
}

// Templates yields each single read, and each pair of mates.
func Templates(reads []seqio.Read) iter.Seq[[]seqio.Read] {
	return func(yield func([]seqio.Read) bool) {
		for i, n := 0, 0; i < len(reads); i += n {
			if n = 1; StartsPair(reads, i) {
				n = 2
			}
			if !yield(reads[i : i+n]) {
				return
			}
		}
	}
}

// StartsPair reports whether read i and the next are mates.
func StartsPair(reads []seqio.Read, i int) bool {
	return reads[i].Mate == seqio.First && i+1 < len(reads) && reads[i+1].Mate == seqio.Second
}
