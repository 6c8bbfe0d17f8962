// Package search finds every place where a read matches a genome within a number
// of edits, on either strand.
//
// It misses nothing and reports a place once. On each contig and strand, let d(p)
// be the fewest edits of an alignment of the whole read that starts at p, with no
// leading or trailing deletion. A letter other than A, C, G or T, in read or
// reference, costs an edit. The starts with d(p) ≤ K are taken in order of (d, p),
// and each is a match unless an earlier match lies within K bases. With no gaps
// allowed, they all are.
//
// An [Algorithm] only finds candidates. One last stage picks the starts and their
// CIGARs, so all algorithms give the same matches.
package search

import (
	"fmt"
	"iter"
	"sort"

	"github.com/strmap/strmap/align"
	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/remap"
)

// MaxEdits is the most edits that a search allows.
const MaxEdits = 16

// Options says what to search for. The zero value asks for exact matches.
type Options struct {
	Edits     int  // the most substitutions, insertions and deletions
	Hamming   bool // allow substitutions only
	Best      bool // keep only the matches with the read's fewest edits
	Algorithm Algorithm
}

func (o Options) distance() align.Distance {
	return align.Distance{Edits: o.Edits, Hamming: o.Hamming}
}

// MinReadLen returns the length of the shortest read that is searched for. A
// shorter one would match, or nearly match, almost everywhere.
func (o Options) MinReadLen() int {
	const shortest = 12
	// Beyond six edits, the seeds of the searches set the limit.
	return max(shortest, 3*o.Edits+1, 7*o.Edits-23)
}

// Match is a place where a read matches.
type Match struct {
	Contig  int         // an index into the genome's contigs
	Pos     int         // the leftmost reference base, counted from 0
	Reverse bool        // the read's reverse complement matches here
	Edits   int         // as SAM's NM
	Cigar   cigar.Cigar // valid for as long as the Result
}

// Result holds the matches of one read.
type Result struct {
	// TooShort says that the read is shorter than [Options.MinReadLen], and was
	// not searched for.
	TooShort bool

	genome *genome.Genome
	hits   []hit
	cigars cigar.Cigar
}

// Len returns the number of matches.
func (r *Result) Len() int { return len(r.hits) }

// Matches yields the matches by edits, contig, position and strand.
func (r *Result) Matches() iter.Seq[Match] {
	return func(yield func(Match) bool) {
		for _, h := range r.hits {
			if !yield(r.match(h)) {
				return
			}
		}
	}
}

func (r *Result) match(h hit) Match {
	contig, end := r.genome.ContigAt(h.start()), h.cigarAt+h.cigarLen
	return Match{
		Contig: contig, Pos: int(h.start() - r.genome.Contigs()[contig].Start),
		Reverse: h.strand() == reverse, Edits: h.edits(), Cigar: r.cigars[h.cigarAt:end:end],
	}
}

// Searcher searches one genome. It reuses its memory from one read to the next,
// so each goroutine needs its own: see [Searcher.Clone].
type Searcher struct {
	options   Options
	newFinder func() finder
	finder    finder
	picker    picker
	result    Result

	codes []byte   // of the whole batch
	batch [][]byte // the reads as codes; nil for one that is too short
}

// New returns a Searcher. It fails if the options are wrong, if the algorithm
// needs an index that the genome lacks, or if what it builds would not fit in memory.
func New(g *genome.Genome, o Options) (*Searcher, error) {
	if o.Edits < 0 || o.Edits > MaxEdits {
		return nil, fmt.Errorf("the edits must be from 0 to %d, not %d", MaxEdits, o.Edits)
	}
	newFinder, err := prepare(g, o.Algorithm.on(g), o.distance())
	if err != nil {
		return nil, err
	}
	return newSearcher(g, o, newFinder), nil
}

func newSearcher(g *genome.Genome, o Options, newFinder func() finder) *Searcher {
	return &Searcher{options: o, newFinder: newFinder, finder: newFinder(), picker: newPicker(g, o.distance())}
}

// Clone returns a Searcher for another goroutine. The two share the genome, and
// any suffix array or tree.
func (s *Searcher) Clone() *Searcher { return newSearcher(s.picker.genome, s.options, s.newFinder) }

// Search yields the number and the result of each read, in order. The reads are
// letters, in either case. A hundred or more at once are several times as fast
// as one at a time. A Result is valid until the next is yielded.
//
// It fails at once if a read is too long for the algorithm: see [Options.Check].
func (s *Searcher) Search(reads ...[]byte) (iter.Seq2[int, *Result], error) {
	longest := 0
	for _, read := range reads {
		longest = max(longest, len(read))
	}
	if err := s.options.Check(s.picker.genome, longest); err != nil {
		return nil, err
	}
	return func(yield func(int, *Result) bool) {
		for first := 0; first < len(reads); first += len(s.batch) {
			s.encodeBatch(reads[first:])
			if !s.searchBatch(func(read int) bool { return yield(first+read, s.finish(read)) }) {
				return
			}
		}
	}, nil
}

// encodeBatch takes as many of the reads as the finder likes, and at least one.
func (s *Searcher) encodeBatch(reads [][]byte) {
	s.codes, s.batch = s.codes[:0], s.batch[:0]
	for load := 0.0; load < 1 && len(s.batch) < len(reads); {
		read, codes := reads[len(s.batch)], []byte(nil)
		if len(read) >= s.options.MinReadLen() {
			s.codes = remap.Encode(s.codes, read)
			codes = s.codes[len(s.codes)-len(read):]
		}
		s.batch = append(s.batch, codes)
		load += s.finder.load(len(codes))
	}
}

// searchBatch passes each read's candidates to the picker, and then calls done.
// It reports whether to go on.
func (s *Searcher) searchBatch(done func(read int) bool) bool {
	current := 0
	s.picker.begin(s.batch[current])
	advance := func(to int) bool {
		for current < to {
			if !done(current) {
				return false
			}
			if current++; current < len(s.batch) {
				s.picker.begin(s.batch[current])
			}
		}
		return true
	}
	for read, candidates := range s.finder.find(s.batch) {
		if !advance(read) {
			return false
		}
		s.picker.add(candidates)
	}
	return advance(len(s.batch))
}

func (s *Searcher) finish(read int) *Result {
	hits := s.picker.finish()
	if s.options.Best {
		hits = hits[:sort.Search(len(hits), func(i int) bool { return hits[i].edits() > hits[0].edits() })]
	}
	s.result = Result{TooShort: s.batch[read] == nil, genome: s.picker.genome, hits: hits, cigars: s.picker.cigars}
	return &s.result
}
