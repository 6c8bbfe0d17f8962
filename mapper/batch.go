package mapper

import (
	"github.com/strmap/strmap/internal/tuning"
	"github.com/strmap/strmap/seqio"
)

// batchBases bounds a batch of long reads, as tuning.BatchReads does one of short ones.
const batchBases = 128 << 10

// loader holds the reads of a batch, and reuses their memory for the next.
type loader struct {
	*setting
	reads [tuning.BatchReads + 1]read
	batch []*read
	pool  pool
}

// load prepares a batch from the first of the reads, keeping mates together.
func (l *loader) load(reads []seqio.Read) []*read {
	l.batch = l.batch[:0]
	l.pool.reset()
	for i, bases := 0, 0; i < len(reads); i++ {
		second := i > 0 && startsPair(reads, i-1)
		if !second && (i >= tuning.BatchReads || bases >= batchBases) {
			break
		}
		r := &l.reads[i]
		r.reset(&reads[i], l.setting, &l.pool)
		if second {
			r.mate, l.batch[i-1].mate = l.batch[i-1], r
		}
		l.batch, bases = append(l.batch, r), bases+r.n
	}
	return l.batch
}

func startsPair(reads []seqio.Read, i int) bool {
	return reads[i].Mate == seqio.First && i+1 < len(reads) && reads[i+1].Mate == seqio.Second
}
