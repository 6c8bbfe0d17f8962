package mapper

// bound returns ZK: the fewest edits that an alignment of the whole of r can
// have if it shares no reference base with the place reported, which is nil
// for an unmapped read.
//
// Such an alignment has an edit at each unknown base of the read, and in each
// counted piece that it does not match exactly. A piece that it does match is
// one of r's hits, and does not overlap the place reported. If it has at most
// clusterGap edits, the diagonals of those hits are at most that far apart, so
// they lie in one cluster. Hence it matches no more pieces than the fullest
// cluster of such hits has votes.
//
// The index has arbitrary bases for the reference's unknown ones, and joins
// its contigs. Both only add hits, and so only lower the bound.
func (s *recorder) bound(r *read, reported *place) int {
	elsewhere := s.elsewhere[:0]
	for _, h := range r.hits {
		if reported == nil || !r.overlaps(h, reported) {
			elsewhere = append(elsewhere, h)
		}
	}
	s.elsewhere = elsewhere

	most := 0
	for len(elsewhere) > 0 {
		size, votes := cluster(elsewhere, len(r.pieces))
		elsewhere, most = elsewhere[size:], max(most, votes)
	}
	return min(max(r.counted-most, 0)+len(r.unknowns), clusterGap+1)
}

// overlaps reports whether a hit covers any reference base that p does.
func (r *read) overlaps(h hit, p *place) bool {
	d, from, to := h.diagonal(), 0, r.n
	if start := d.start(); start >= p.end || start+int64(r.n) <= p.start {
		return false
	} else if start < p.start || start+int64(r.n) > p.end {
		piece := &r.pieces[h.piece()]
		from, to = r.onStrand(d.strand(), piece.From, piece.To)
	}
	return d.start()+int64(from) < p.end && d.start()+int64(to) > p.start
}
