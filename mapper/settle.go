package mapper

const (
	// settlingMargin is by how many edits the bound must pass the best place
	// for MAPQ to reach its ceiling.
	settlingMargin = 2
	// settledPhred is the doubt about unseen places, in Phred units, at which
	// looking further stops.
	settledPhred = 40
	// maxGuides bounds the places of a settled read near which its mate is
	// sought, in place of a wider search of the index.
	maxGuides = 4
)

// unsettled keeps, in place, those of the reads that may have a better place
// than any found so far.
func (m *Mapper) unsettled(reads []*read) []*read {
	open := reads[:0]
	for _, r := range reads {
		if m.options.Wide || !m.settled(r) {
			open = append(open, r)
		}
	}
	return open
}

func (m *Mapper) settled(r *read) bool {
	return !m.hasUnplacedPart(r) && (m.settledAlone(r) || m.settledByMate(r))
}

// settledAlone reports whether r's own pieces rule out an unseen rival.
func (m *Mapper) settledAlone(r *read) bool {
	return r.mapped() && !r.top().alt && (m.unseenPhred(r, r.top()) >= settledPhred || r.mate == nil && m.tied(r))
}

// tied reports whether r has two best places and none can be better, so that
// more of them would change nothing.
func (m *Mapper) tied(r *read) bool {
	best := r.top()
	if m.beyondBound(r) {
		return false
	}
	for i := range r.places {
		if p := &r.places[i]; p != best && p.loss == best.loss && !p.alt {
			return best.loss == 0 || m.contenders(r) > manyCopies/2
		}
	}
	return false
}

// hasUnplacedPart reports whether a clipped end of r may lie in a repeat, where
// unique pieces do not find it.
func (m *Mapper) hasUnplacedPart(r *read) bool {
	if !m.mayBeSplit(r) {
		return false
	}
	from, to := r.onStrand(r.top().strand, r.top().from, r.top().to)
	for i := range r.pieces {
		p := &r.pieces[i]
		outside := max(min(p.To, from)-p.From, p.To-max(p.From, to))
		if (p.Absent || !p.counted) && outside > m.uniqueLen+repeatMargin {
			return true
		}
	}
	return false
}

// settledByMate reports whether r has a place that is good enough, given its
// mate's, that no place elsewhere could win. It looks near the mate if needed.
func (m *Mapper) settledByMate(r *read) bool {
	mate := r.mate
	if mate == nil || m.options.NoPairing || !mate.mapped() || mate.top().alt {
		return false
	}
	if !m.settledAlone(mate) {
		// Both mates would have to be wrong, and in the same way.
		return m.partner(r, mate.top()) == r.best && r.best >= 0 &&
			m.unseenPhred(r, r.top())+m.unseenPhred(mate, mate.top()) >= settledPhred+maxParalogPhred
	}
	if m.contenders(mate) > maxGuides {
		return false
	}
	for i := range mate.places {
		if guide := &mate.places[i]; m.contends(mate, guide) {
			m.seekNear(r, guide)
		}
	}
	i := m.partner(r, mate.top())
	if i < 0 {
		return false
	}
	found := &r.places[i]
	// An unseen place loses a substitution to each piece, and the pairing too.
	return m.innerLoss(found) <= r.counted*m.mismatchLoss+m.options.Unpaired/2 &&
		m.clipLoss(r, found) <= r.n*m.options.Match/2
}

// seekNear makes sure that r's places near one of its mate's are known.
func (m *Mapper) seekNear(r *read, guide *place) {
	if guide.searched || m.options.NoRescue {
		return
	}
	if i := m.partner(r, guide); i < 0 || m.unseenPhred(r, &r.places[i])+tandemPhred < maxMapQ {
		m.rescue(r, guide)
	}
}

// partner returns the best place of r that pairs properly with one of its
// mate's, or -1.
func (m *Mapper) partner(r *read, guide *place) int {
	best := -1
	for i := range r.places {
		p := &r.places[i]
		if _, ok := m.inserts.proper(p, guide); ok && p.score >= r.minMateScore && (best < 0 || p.loss < r.places[best].loss) {
			best = i
		}
	}
	return best
}

// contends reports whether p is near enough to r's best place to be chosen
// instead, or to lower its MAPQ.
func (m *Mapper) contends(r *read, p *place) bool {
	best := r.top()
	return p.score >= r.minScore && p.alt == best.alt && p.loss <= best.loss+reachEdits*m.mismatchLoss
}

func (m *Mapper) contenders(r *read) int {
	n := 0
	for i := range r.places {
		if m.contends(r, &r.places[i]) {
			n++
		}
	}
	return n
}
