package mapper

import (
	"bytes"

	"github.com/strmap/strmap/internal/mapq"
)

const (
	// sureMargin rules out an unseen origin, and one less does so outside repeats.
	sureMargin = 3
	// variantQuality is the quality above which a variant is likelier than an error.
	variantQuality = 32
	// farEdits is as far as edits are counted, and still few. A long read may
	// have one in basesPerEdit.
	farEdits     = 6
	basesPerEdit = 20
)

// sure reports whether no unseen place need be feared beside p. That holds if
// the bound is well above its edits; and also, if a long stretch is aligned
// with few edits, and nothing in the read has shown a repeat.
func (r *read) sure(p *place) bool {
	margin, long := r.margin(p), p.score >= 3*r.uniqueLen*r.options.Match
	switch {
	case !long && p.to-p.from < r.n:
		return false
	case margin >= sureMargin:
		return true
	}
	return !r.inRepeat() && (margin >= sureMargin-1 || long && r.alike(p) == 1 && r.hasFewEdits(p))
}

// hasFewEdits counts each gap or clip of p as one edit, however long.
func (r *read) hasFewEdits(p *place) bool {
	clips := min(p.from, 1) + min(r.n-p.to, 1)
	return int(r.edits(r.eventLoss(p)))+clips <= max(farEdits, (p.to-p.from)/basesPerEdit)
}

// describe says what r's search shows about unseen rivals of p. Package mapq
// defines each sign.
func (x *scorer) describe(search *mapq.Search, r *read, p *place) {
	if search.Sure = r.sure(p); search.Sure {
		return
	}
	margin, aligned := r.margin(p), p.to-p.from
	search.Chance = mapq.Odds(r.partPhred(p))
	s := &search.Signs
	s[mapq.Base] = 1
	s[mapq.Assurance] = min(r.assurance(p), mapq.Max)
	s[mapq.Margin] = min(max(margin, 0), sureMargin)
	s[mapq.Deficit] = min(max(-margin, 0), 4)
	s[mapq.Proof] = max(float64(r.proved)-r.edits(p.loss)-s[mapq.Margin], 0)
	s[mapq.Broken] = min(r.brokenPhred(p), mapq.Max)
	s[mapq.Noise], s[mapq.Flat] = 0, 1
	if !r.hasFlatQualities() {
		s[mapq.Noise], s[mapq.Flat] = float64(r.worstQualities(max(r.counted, r.proved)))/10, 0
	}
	s[mapq.Variants] = min(x.variants(r, p), farEdits)
	s[mapq.Gapped] = 0
	if len(p.gapped) > 1 || aligned < r.n {
		s[mapq.Gapped] = 1
	}
	s[mapq.Repeated] = float64(r.repeated) / float64(r.n)
	s[mapq.Excess] = min(max(float64(r.firstBases)/float64(max(r.firstPieces, 1))-float64(r.uniqueLen), 0), 16)
	s[mapq.Crowd] = mapq.Log2(max(r.crowd, 1))
	s[mapq.Untried] = mapq.Log2(float64(max(r.untried(), 1)))
	s[mapq.Alike] = mapq.Log2(float64(r.alike(p)))
	s[mapq.RunnerUp] = farEdits
	for i := range r.places {
		if q := &r.places[i]; r.countsAgainst(q, p) {
			s[mapq.RunnerUp] = min(s[mapq.RunnerUp], float64(max(q.loss-p.loss, 0))/float64(r.mismatchLoss))
		}
	}
	s[mapq.Length] = mapq.Log2(float64(min(aligned, 256)))
	s[mapq.Slack] = float64(max(2*r.uniqueLen-aligned, 0))
}

// untried returns the copies of r's rarest long piece that were not all located,
// or 0 if it has none.
func (r *read) untried() (copies uint64) {
	for i := range r.pieces {
		p := &r.pieces[i]
		if n := p.Rows.Len(); !p.counted && !p.seed && p.To-p.From >= r.longPiece && (copies == 0 || n < copies) {
			copies = n
		}
	}
	return copies
}

// worstQualities returns the sum of r's n lowest base qualities, of three at most.
func (r *read) worstQualities(n int) (sum int) {
	const ceiling = '!' + variantQuality
	worst := [3]byte{ceiling, ceiling, ceiling}
	for _, letter := range r.Qualities {
		if letter < worst[2] {
			worst = [3]byte{min(letter, worst[0]), min(max(letter, worst[0]), worst[1]), max(letter, worst[1])}
		}
	}
	for _, letter := range worst[:min(n, len(worst))] {
		sum += int(letter - '!')
	}
	return sum
}

func (r *read) hasFlatQualities() bool {
	return len(r.Qualities) < 2 || bytes.Equal(r.Qualities[1:], r.Qualities[:len(r.Qualities)-1])
}
