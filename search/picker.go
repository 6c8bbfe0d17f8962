package search

import (
	"cmp"
	"slices"

	"github.com/strmap/strmap/align"
	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/genome"
)

// unknown is the code of a base that is not A, C, G or T.
const unknown = 4

// The strands, in the order of their records.
const (
	forward = iota
	reverse
)

// A candidate is a diagonal that may hold a match: a strand, and where on the
// reference the read would start with no gaps. Candidates sort by strand and start.
type candidate uint64

const (
	strandShift = 62
	// startBias keeps a start positive where the read overhangs the reference.
	startBias = 1 << 32
)

func newCandidate(start int64, strand int) candidate {
	return candidate(strand)<<strandShift | candidate(start+startBias)
}

func (c candidate) strand() int  { return int(c >> strandShift & 1) }
func (c candidate) start() int64 { return int64(c&(1<<strandShift-1)) - startBias }

// A hit is a match, in two words.
type hit struct {
	key      uint64 // the edits, start and strand, so that hits sort as records do
	cigarAt  uint32 // in picker.cigars
	cigarLen uint32
}

const editsShift = 56

func (h hit) edits() int   { return int(h.key >> editsShift) }
func (h hit) start() int64 { return int64(h.key & (1<<editsShift - 1) >> 1) }
func (h hit) strand() int  { return int(h.key & 1) }

// A picker is the last stage of every algorithm: it turns a read's candidates into
// its hits, by the reference's true letters. The hits do not depend on which
// candidates it is given, as long as every alignment within the distance touches one.
type picker struct {
	align.Distance
	genome *genome.Genome
	sieve  sieve
	waves  waves

	strands    [2][]byte // the read and its reverse complement, as waves wants them
	candidates []candidate
	compactAt  int    // how many candidates there may be before repeats are dropped
	taken      []bool // by diagonal: a hit lies within the edits of it
	hits       []hit
	cigars     cigar.Cigar
}

func newPicker(g *genome.Genome, d align.Distance) picker {
	return picker{Distance: d, genome: g, sieve: sieve{Distance: d, text: g.Packed(), differ: make([]uint64, 2*d.Edits+1)}}
}

// fewCandidates is as many candidates as are not worth sorting to save memory.
const fewCandidates = 1 << 16

// begin starts on a read.
func (p *picker) begin(read []byte) {
	var bare [2][]byte
	for strand, codes := range p.strands {
		codes = slices.Grow(codes[:0], len(read)+2*margin)[:len(read)+2*margin]
		for i := range margin {
			codes[i], codes[margin+len(read)+i] = readFiller, readFiller
		}
		p.strands[strand], bare[strand] = codes, codes[margin:margin+len(read)]
	}
	ahead, back := bare[forward][:len(read)], bare[reverse][:len(read)]
	for i, code := range read {
		other := code ^ 3
		if code >= unknown {
			code, other = readFiller, readFiller
		}
		ahead[i], back[len(read)-1-i] = code, other
	}
	p.sieve.setRead(&bare)
	p.waves.length = len(read)
	p.candidates, p.compactAt = p.candidates[:0], fewCandidates
}

// add takes some of the read's candidates.
func (p *picker) add(candidates []candidate) {
	for _, c := range candidates {
		if n := len(p.candidates); (n == 0 || p.candidates[n-1] != c) && p.sieve.passes(c) {
			p.candidates = append(p.candidates, c)
		}
	}
	if len(p.candidates) > p.compactAt {
		p.compact()
		p.compactAt = max(fewCandidates, 2*len(p.candidates))
	}
}

func (p *picker) compact() {
	slices.Sort(p.candidates)
	p.candidates = slices.Compact(p.candidates)
}

// finish returns the read's hits in the order of their records.
func (p *picker) finish() []hit {
	p.compact()
	p.hits = p.hits[:0]
	p.cigars = append(p.cigars[:0], cigar.NewOp(cigar.Match, p.waves.length))
	drift := p.Edits
	if p.Hamming {
		drift = 0
	}
	// A start lies within the drift of its candidate, and hides others within the
	// drift of itself. Candidates farther apart than that can be taken separately.
	for rest := p.candidates; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n]-rest[n-1] <= candidate(3*drift) {
			n++
		}
		p.pickRange(rest[0].strand(), rest[0].start()-int64(drift), rest[n-1].start()+int64(drift)+1)
		rest = rest[n:]
	}
	slices.SortFunc(p.hits, func(a, b hit) int { return cmp.Compare(a.key, b.key) })
	return p.hits
}

// pickRange picks the hits of one strand that start in [from, to).
func (p *picker) pickRange(strand int, from, to int64) {
	p.waves.read = p.strands[strand]
	for at := max(from, 0); at < min(to, p.genome.Len()); {
		contig := &p.genome.Contigs()[p.genome.ContigAt(at)]
		end := contig.Start + int64(contig.Len)
		// An alignment that starts in the contig strays from it by its edits at most.
		origin := max(from, at-int64(p.Edits))
		p.loadText(origin, min(to, end+int64(p.Edits)), end)
		if p.Hamming {
			p.pickUngapped(strand, origin)
		} else {
			p.pickGapped(strand, origin, int(at-origin))
		}
		at = end
	}
}

// loadText gives waves the text for diagonals [from, to) of the contig that ends at end.
func (p *picker) loadText(from, to, end int64) {
	w := &p.waves
	w.starts, w.end = int(to-from), int(end-from)
	size := w.starts + w.length + 2*margin
	// No alignment from a start in the contig reads what lies before it, so that
	// may be another contig's text.
	first := max(0, from-margin)
	w.text = appendUnknown(w.text[:0], int(first-from+margin))
	w.text = p.genome.AppendCodes(w.text, first, min(end, from-margin+int64(size)))
	w.text = appendUnknown(w.text, size-len(w.text))
}

func appendUnknown(codes []byte, n int) []byte {
	for range n {
		codes = append(codes, unknown)
	}
	return codes
}

func (p *picker) pickUngapped(strand int, start int64) {
	if edits := p.waves.mismatches(0); edits <= p.Edits && p.waves.length <= p.waves.end {
		p.hits = append(p.hits, hit{key: hitKey(edits, start, strand), cigarLen: 1})
	}
}

// pickGapped takes the starts from diagonal first to the contig's end, by edits and
// then by position, and keeps each unless one that it has kept is within the edits.
func (p *picker) pickGapped(strand int, origin int64, first int) {
	w := &p.waves
	last := min(w.starts, w.end)
	p.taken = append(p.taken[:0], make([]bool, last)...)
	for edits, open := 0, last-first; edits <= p.Edits && open > 0; edits++ {
		w.advance(edits)
		for start := first; start < last; start++ {
			if !w.aligns(start, edits) || p.taken[start] {
				continue
			}
			p.keep(hitKey(edits, origin+int64(start), strand), start, edits)
			for near := max(first, start-p.Edits); near < min(last, start+p.Edits+1); near++ {
				if !p.taken[near] {
					p.taken[near] = true
					open--
				}
			}
		}
	}
}

// keep adds a hit with its CIGAR. Hits with no gap share the first CIGAR.
func (p *picker) keep(key uint64, start, edits int) {
	at := len(p.cigars)
	p.cigars = p.waves.appendCigar(p.cigars, start, edits)
	h := hit{key: key, cigarAt: uint32(at), cigarLen: uint32(len(p.cigars) - at)}
	if h.cigarLen == 1 {
		h.cigarAt, p.cigars = 0, p.cigars[:at]
	}
	p.hits = append(p.hits, h)
}

func hitKey(edits int, start int64, strand int) uint64 {
	return uint64(edits)<<editsShift | uint64(start)<<1 | uint64(strand)
}
