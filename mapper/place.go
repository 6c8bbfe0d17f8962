package mapper

import "github.com/strmap/strmap/cigar"

// diagonal is a strand, and the position that the read's first base has there
// if there are no gaps. Diagonals sort by strand, then by position.
type diagonal uint64

const (
	// diagonalBits hold a position with diagonalBias added, so that a read may
	// hang over the start of the reference.
	diagonalBits = 42
	diagonalBias = 2 * maxReadLen
	// pieceBits number the pieces of the longest read.
	pieceBits = 63 - diagonalBits
)

func newDiagonal(s strand, start int64) diagonal {
	return diagonal(s)<<diagonalBits | diagonal(start+diagonalBias)
}

func (d diagonal) strand() strand { return strand(d>>diagonalBits) & 1 }

func (d diagonal) start() int64 { return int64(d&(1<<diagonalBits-1)) - diagonalBias }

// hit is one occurrence of one of a read's pieces. Hits sort by diagonal.
type hit uint64

func newHit(d diagonal, piece int) hit { return hit(d)<<pieceBits | hit(piece) }

func (h hit) diagonal() diagonal { return diagonal(h >> pieceBits) }

func (h hit) piece() int { return int(h & (1<<pieceBits - 1)) }

// place is an alignment of a read. It always lies within one contig, and is
// scored against the reference's true letters.
type place struct {
	diagonal   diagonal    // where it was found
	start, end int64       // the reference bases that it covers
	from, to   int         // the read's bases that it covers, as they lie on the strand
	gapped     cigar.Cigar // nil if it lies on its diagonal
	contig     int
	score      int
	loss       int // a perfect score, less this one and the penalties for clipping

	// What is known before aligning with gaps.
	plainScore   int // its score without gaps
	hope         int // the least loss that gaps could bring it to
	votes        int // how many pieces hit on or near its diagonal
	below, above int // how far from it they did

	// What is known once the search is over.
	cost    float64 // in Phred units: how unlikely the read is if it came from here
	support float64 // how likely the mate is if the read came from here

	strand   strand
	alt      bool // on an ALT contig
	screened bool // hope has been held against the text
	refined  bool // gaps have been tried
	rescued  bool // it was found near a place of the mate
	searched bool // the mate has been sought nearby
}

// mayImprove reports whether gaps have yet to be tried, and could help.
func (p *place) mayImprove() bool { return p.hope < p.loss }

func (p *place) dropped() bool { return p.score == 0 }

// gaps yields how many bases each of p's gaps deletes, or inserts if negative.
func (p *place) gaps(yield func(deleted int) bool) {
	for _, op := range p.gapped {
		if op.Kind() == cigar.Deletion && !yield(op.Len()) || op.Kind() == cigar.Insertion && !yield(-op.Len()) {
			return
		}
	}
}

func (p *place) countGaps() (n int) {
	for range p.gaps {
		n++
	}
	return n
}

// sameAlignment reports whether two places are one: they pair the same bases
// at one of their ends.
func (p *place) sameAlignment(q *place) bool {
	return p.strand == q.strand && p.contig == q.contig &&
		(p.start-int64(p.from) == q.start-int64(q.from) || p.end-int64(p.to) == q.end-int64(q.to))
}

// passesThrough reports whether p aligns some bases on diagonal d.
func (p *place) passesThrough(d diagonal) bool {
	if p.strand != d.strand() {
		return false
	}
	on := p.start - int64(p.from)
	for _, op := range p.gapped {
		switch {
		case on == d.start():
			return true
		case op.Kind() == cigar.Deletion:
			on += int64(op.Len())
		case op.Kind() == cigar.Insertion:
			on -= int64(op.Len())
		}
	}
	return on == d.start()
}

// rivals reports whether two places of r explain the same part of it: at least
// half of the shorter. If not, they may be two parts of a split read.
func (r *read) rivals(p, q *place) bool {
	pFrom, pTo := r.onStrand(p.strand, p.from, p.to)
	qFrom, qTo := r.onStrand(q.strand, q.from, q.to)
	return 2*(min(pTo, qTo)-max(pFrom, qFrom)) >= min(pTo-pFrom, qTo-qFrom)
}

// outranks reports whether p is a better primary place for r than q. An ALT
// place yields to any other that is good enough to report.
func (r *read) outranks(p, q *place) bool {
	if !p.sameTier(q) && min(p.score, q.score) >= r.minScore {
		return q.heeds(p)
	}
	if (p.score >= r.minScore) != (q.score >= r.minScore) {
		return p.score >= r.minScore
	}
	return p.loss < q.loss
}

// promote makes place i the best if it is.
func (r *read) promote(i int) {
	if r.best >= 0 && i != r.best && !r.outranks(&r.places[i], r.top()) {
		return
	}
	if r.best >= 0 && r.top().loss > r.places[i].loss+r.tune.LookEdits*r.mismatchLoss {
		r.prunedNear = 0 // they were near a place that no longer matters
	}
	r.setBest(i)
	r.listable = 0
	for j := range r.places {
		if j != i && r.isListable(&r.places[j]) {
			r.listable++
		}
	}
}

// beats reports whether p is a better alignment than q: it has less loss, or as
// little and more of the read.
func (p *place) beats(q *place) bool {
	return p.loss < q.loss || p.loss == q.loss && p.to-p.from > q.to-q.from
}

// covers reports whether q is only a part or a variant of r's place p.
func (r *read) covers(p, q *place) bool {
	return !q.dropped() && q.contig == p.contig && (p.sameAlignment(q) || p.passesThrough(q.diagonal)) && r.rivals(p, q)
}

// replace makes a gapped alignment r's place i, and drops the places that it
// covers. If one of those is better, place i is dropped instead, unless it is
// another part of the read.
func (r *read) replace(i int, p *place) {
	for j := range r.places {
		if q := &r.places[j]; j != i && r.covers(p, q) && !p.beats(q) {
			if r.rivals(&r.places[i], q) {
				r.drop(i, j)
			}
			return
		}
	}
	r.places[i] = *p
	r.promote(i)
	for j := range r.places {
		if j != i && r.covers(p, &r.places[j]) {
			r.drop(j, i)
		}
	}
}

// drop gives up place i for the better place j. It stays in the list, where
// nothing can choose it, so that indexes into the list hold.
func (r *read) drop(i, j int) {
	const hopeless = 1 << 30
	r.places[j].searched = r.places[j].searched || r.places[i].searched
	r.places[i].score, r.places[i].loss, r.places[i].hope = 0, hopeless, hopeless
	if r.best == i {
		r.setBest(j)
	}
}

// appendCigar appends p's operations, soft clips included, for a read of n bases.
func (p *place) appendCigar(dst cigar.Cigar, n int) cigar.Cigar {
	if p.gapped != nil {
		return append(dst, p.gapped...)
	}
	if p.from > 0 {
		dst = append(dst, cigar.NewOp(cigar.SoftClip, p.from))
	}
	dst = append(dst, cigar.NewOp(cigar.Match, p.to-p.from))
	if p.to < n {
		dst = append(dst, cigar.NewOp(cigar.SoftClip, n-p.to))
	}
	return dst
}

// clipLoss returns the part of p's loss that is due to its clipped ends.
func (r *read) clipLoss(p *place) int {
	loss := (r.n - (p.to - p.from)) * r.options.Match
	left, right := r.clips.on(p.strand)
	if p.from > 0 {
		loss += left
	}
	if p.to < r.n {
		loss += right
	}
	return loss
}

// overlaps reports whether two places share a reference base.
func (p *place) overlaps(q *place) bool { return p.start < q.end && q.start < p.end }
