// Package effort says what each read is worth: whether its search goes on, to which
// kind of seed, and with what budget. A read is settled once an alignment that was
// not seen is too unlikely to matter. The rules here only look; other stages search.
package effort

import (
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
	Twin    bool // the batch has it twice, with each conversion, and this is the second time
	Rescued bool // the last round sought it near its settled mate

	Adapter     string // the name of what follows the query in the read, if anything does
	ReadThrough bool   // the mates are the two strands of the same bases
}

// IsSecond reports whether r is the second read of a pair.
func (r *Read) IsSecond() bool { return r.Mate != nil && r.Read.Mate == seqio.Second }

// Partner returns r's best alignment that pairs properly with one of its mate's, or -1.
func (r *Read) Partner(mate *aln.Alignment) int { return r.Inserts.Partner(&r.Found, mate) }

// Copies returns roughly how many near copies r has, seen or not.
func (r *Read) Copies() float64 {
	return max(r.Seeds.Repeats.Copies*float64(r.Tune.ChanceCopies), float64(r.Seeds.Unlocated()), float64(r.Found.Listable+r.Found.PrunedNear))
}
