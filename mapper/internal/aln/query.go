package aln

import (
	"github.com/zeebo/xxh3"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/internal/tuning"
	"github.com/strmap/strmap/remap"
	"github.com/strmap/strmap/seqio"
)

// Query is a read, packed for comparing, with what it may cost.
type Query struct {
	*Params
	Read     *seqio.Read
	Len      int   // how many of its first bases are mapped
	Unknowns []int // which of them are not A, C, G or T
	Thresholds

	Budget  *tuning.Budget
	Aligned int // what it has used of Budget.Alignments

	SeedStrand Strand // the strand that is searched in the index, and that seeds count their bases on

	hashed      uint64               // 0 until someone needs it
	conversions [2]twobit.Conversion // by strand
	converted   [2][]uint64          // see fullyConverted
	words       [2][]uint64          // by strand, packed as remap.Packed is, with a spare word
	codes       [2][]byte            // by strand; empty until someone needs them
}

// Load makes q the query for the first n bases of a read. It is valid until the pool is reset.
func (q *Query) Load(read *seqio.Read, n int, p *Params, pool *Pool) {
	q.Params, q.Read, q.Len, q.Budget, q.Aligned, q.hashed = p, read, n, nil, 0, 0
	q.SeedStrand, q.conversions = Forward, [2]twobit.Conversion{}
	q.Thresholds = p.Scores.Thresholds(n, p.UniqueLen+p.Tune.SeedMargin)
	q.codes[Forward], q.codes[Reverse], q.Unknowns = q.codes[Forward][:0], q.codes[Reverse][:0], q.Unknowns[:0]

	full := (n + 31) / 32
	for s := range q.words {
		q.words[s] = pool.words.Move(nil, full+2)[:full+2]
		q.words[s][full], q.words[s][full+1] = 0, 0
	}
	there, back := q.words[Forward], q.words[Reverse]
	if !twobit.Pack(there, read.Bases[:n]) { // an unknown base is packed as some known one
		clear(there)
		q.codes[Forward] = remap.Encode(q.codes[Forward], read.Bases[:n])
		for i, code := range q.codes[Forward] {
			there[i/32] |= uint64(code&3) << (i % 32 * 2)
			if code == remap.Ambiguous {
				q.Unknowns = append(q.Unknowns, i)
			}
		}
	}
	for w := range full {
		if start := n - 32*(w+1); start >= 0 {
			back[w] = twobit.ReverseComplement(twobit.Word(there, start))
		} else {
			back[w] = twobit.ReverseComplement(there[0]) >> uint(-2*start)
		}
	}
}

// Codes returns q's base codes as it lies on strand s.
func (q *Query) Codes(s Strand) []byte {
	if len(q.codes[s]) == 0 {
		q.codes[s] = remap.FromWords(q.words[s], int64(q.Len)).AppendCodes(q.codes[s], 0, int64(q.Len))
		for _, i := range q.Unknowns {
			i, _ = q.OnStrand(s, i, i+1)
			q.codes[s][i] = remap.Ambiguous
		}
	}
	return q.codes[s]
}

// unknownBits sets both bits of each unknown base among 32 of q, as it lies on strand s.
func (q *Query) unknownBits(s Strand, from int) (word uint64) {
	for _, i := range q.Unknowns {
		i, _ = q.OnStrand(s, i, i+1)
		word |= 3 << uint(2*(i-from)) // a base before or beyond them is shifted out
	}
	return word
}

// Qualities returns those of the bases that are mapped, or none.
func (q *Query) Qualities() []byte {
	if len(q.Read.Qualities) != len(q.Read.Bases) {
		return nil
	}
	return q.Read.Qualities[:q.Len]
}

// Hash breaks ties. It depends on the read alone, so that threads and shards agree.
func (q *Query) Hash() uint64 {
	if q.hashed == 0 {
		q.hashed = xxh3.HashSeed(q.Read.Bases, xxh3.Hash(q.Read.Name))
	}
	return q.hashed
}

// OnStrand turns q's bases [from, to) into the same bases as they lie on strand s, and back.
func (q *Query) OnStrand(s Strand, from, to int) (int, int) {
	if s == Reverse {
		return q.Len - to, q.Len - from
	}
	return from, to
}

// Span returns the bases of q that a covers, counted from q's first.
func (q *Query) Span(a *Alignment) (from, to int) { return q.OnStrand(a.Strand, a.From, a.To) }

// Rivals reports whether two alignments explain the same part of q: at least
// half of the shorter. If not, they may be two parts of a split read.
func (q *Query) Rivals(a, b *Alignment) bool {
	from, to := q.OnStrand(a.Strand^b.Strand, b.From, b.To)
	return 2*(min(a.To, to)-max(a.From, from)) >= min(a.To-a.From, to-from)
}

// Covers reports whether b is only a part or a variant of a.
func (q *Query) Covers(a, b *Alignment) bool {
	return !b.Dropped() && b.Contig == a.Contig && (a.SameAs(b) || a.PassesThrough(b.Diagonal)) && q.Rivals(a, b)
}

// ClipPenalty returns the part of a's penalty that is due to its clipped ends.
func (q *Query) ClipPenalty(a *Alignment) int {
	penalty := (q.Len - a.Len()) * q.Scores.Match
	left, right := q.Scores.SearchClips.On(a.Strand)
	if a.From > 0 {
		penalty += left
	}
	if a.To < q.Len {
		penalty += right
	}
	return penalty
}

// Edits returns a penalty in substitutions. Unknown bases do not count, as they
// cost every alignment the same.
func (q *Query) Edits(penalty int) float64 {
	return float64(max(penalty-len(q.Unknowns)*(q.Scores.Match+AmbiguousPenalty), 0)) / float64(q.Scores.Substitution)
}

// Resize makes q the query for the first n bases of its read, with the same conversion.
func (q *Query) Resize(n int, pool *Pool) {
	c := q.ConversionOn(Forward)
	if q.Load(q.Read, n, q.Params, pool); c != twobit.Unconverted {
		q.Convert(c, pool)
	}
}

// Words returns q on strand s, packed. An unknown base has become some known one.
func (q *Query) Words(s Strand) []uint64 { return q.words[s&1] }
