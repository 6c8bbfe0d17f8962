// Package effort says what each read is worth: whether its search goes on, to which
// kind of seed, and with what budget. A read is settled once an alignment that was
// not seen is too unlikely to matter. The rules here only look; other stages search.
package effort

import (
	"github.com/strmap/strmap/internal/tuning"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/chain"
	"github.com/strmap/strmap/mapper/internal/insert"
	"github.com/strmap/strmap/mapper/internal/seed"
	"github.com/strmap/strmap/seqio"
)

// Read is one read under search: its query, and what each stage has found.
type Read struct {
	aln.Query
	Seeds   seed.Set
	Visited chain.Visited
	Found   aln.List

	Mate    *Read // nil for a single read
	Inserts *insert.Library
	Rescued bool // the last round sought it near its settled mate
}

// IsSecond reports whether r is the second read of a pair.
func (r *Read) IsSecond() bool { return r.Mate != nil && r.Read.Mate == seqio.Second }

// Partner returns r's best alignment that pairs properly with one of its mate's, or -1.
func (r *Read) Partner(mate *aln.Alignment) int { return r.Inserts.Partner(&r.Found, mate) }

// Copies returns roughly how many near copies r has, seen or not.
func (r *Read) Copies() float64 {
	return max(r.Seeds.Repeats.Copies*float64(r.Tune.ChanceCopies), float64(r.Seeds.Unlocated()), float64(r.Found.Listable+r.Found.PrunedNear))
}

// batchBases bounds a batch of long reads, as tuning.BatchReads does one of short ones.
const batchBases = 128 << 10

// Loader holds the reads of a batch, and reuses their memory for the next.
type Loader struct {
	Params  *aln.Params
	Inserts *insert.Library

	reads     [tuning.BatchReads + 1]Read
	batch     []*Read
	pool      aln.Pool
	seeds     seed.Pool
	diagonals aln.Slab[aln.Diagonal]
}

// Load prepares a batch from the first of the reads, keeping mates together. A
// read of more than aln.MaxReadLen bases gets an empty query.
func (l *Loader) Load(reads []seqio.Read) []*Read {
	l.batch = l.batch[:0]
	l.pool.Reset()
	l.seeds.Reset()
	l.diagonals.Reset()
	for i, bases := 0, 0; i < len(reads); i++ {
		second := i > 0 && StartsPair(reads, i-1)
		if !second && (i >= tuning.BatchReads || bases >= batchBases) {
			break
		}
		r, n := &l.reads[i], len(reads[i].Bases)
		if n > aln.MaxReadLen {
			n = 0
		}
		r.Load(&reads[i], n, l.Params, &l.pool)
		r.Found.Reset(&r.Query, &l.pool)
		r.Seeds.Reset(&r.Found, &l.seeds)
		r.Visited.Reset(&l.diagonals)
		r.Mate, r.Inserts, r.Rescued = nil, l.Inserts, false
		if second {
			r.Mate, l.batch[i-1].Mate = l.batch[i-1], r
		}
		l.batch, bases = append(l.batch, r), bases+n
	}
	return l.batch
}

// StartsPair reports whether read i and the next are mates.
func StartsPair(reads []seqio.Read, i int) bool {
	return reads[i].Mate == seqio.First && i+1 < len(reads) && reads[i+1].Mate == seqio.Second
}
