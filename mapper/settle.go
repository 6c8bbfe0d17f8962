package mapper

// This file is the rule for stopping, with assurance.go. Its functions only look.

// settledAlone reports whether r's own pieces rule out an unseen rival.
func (r *read) settledAlone() bool {
	enough := r.tune.Stop.SettledPhred
	return r.mapped() && !r.onlyOnAlt() && (r.assuranceUpTo(r.top(), enough) >= enough || r.mate == nil && r.tied())
}

// tied reports whether r has two best places and none can be better, so that
// more of them would change nothing.
func (r *read) tied() bool {
	best := r.top()
	if r.beyondBound() {
		return false
	}
	for i := range r.places {
		if p := &r.places[i]; p != best && p.loss == best.loss && best.heeds(p) {
			return best.loss == 0 || r.prunedNear > 0
		}
	}
	return false
}

// hasUnplacedPart reports whether a clipped end of r may lie in a repeat, where
// unique pieces do not find it.
func (r *read) hasUnplacedPart() bool {
	if !r.mayBeSplit() {
		return false
	}
	from, to := r.onStrand(r.top().strand, r.top().from, r.top().to)
	for i := range r.pieces {
		p := &r.pieces[i]
		outside := max(min(p.To, from)-p.From, p.To-max(p.From, to))
		if (p.Absent || !p.counted) && outside > r.longPiece {
			return true
		}
	}
	return false
}

// hasUsefulMate reports whether r's mate has a place that says where r may be.
func (r *read) hasUsefulMate() bool {
	return r.mate != nil && !r.options.NoPairing && r.mate.mapped() && !r.mate.onlyOnAlt()
}

// settledTogether reports whether the best places of two mates, neither of them
// settled, are a pair so good that both would have to be wrong in the same way.
func (r *read) settledTogether() bool {
	mate, stop := r.mate, &r.tune.Stop
	return r.best >= 0 && r.hasUsefulMate() && r.partner(mate.top()) == r.best && !mate.settledAlone() &&
		r.assurance(r.top())+mate.assurance(mate.top()) >= stop.SettledPhred+stop.ParalogPhred
}

// settledByGuide reports whether r has a place near its mate that is so good
// that no place elsewhere could win.
func (r *read) settledByGuide() bool {
	i := r.partner(r.mate.top())
	if i < 0 {
		return false
	}
	found := &r.places[i]
	// An unseen place loses a substitution to each piece, and the pairing too.
	return r.innerLoss(found) <= r.counted*r.mismatchLoss+r.options.Unpaired/2 &&
		r.clipLoss(found) <= r.n*r.options.Match/2
}

// beyondBound reports whether r has no place, or none with fewer edits than
// its cut would have found.
func (r *read) beyondBound() bool {
	return !r.mapped() || r.top().loss >= max(r.counted, r.proved, 1)*r.mismatchLoss
}

// mayBeSplit reports whether r's best place leaves out enough of it for another part.
func (r *read) mayBeSplit() bool {
	return r.best >= 0 && max(r.top().from, r.n-r.top().to)*r.options.Match >= max(r.minScore-r.mismatchLoss, r.minSeedScore)
}

// contends reports whether p is near enough to r's best place to be chosen
// instead, or to lower its MAPQ.
func (r *read) contends(p *place) bool {
	best := r.top()
	return p.score >= r.minScore && p.sameTier(best) && p.loss <= best.loss+r.tune.ReachEdits*r.mismatchLoss
}

func (r *read) contenders() int {
	n := 0
	for i := range r.places {
		if r.contends(&r.places[i]) {
			n++
		}
	}
	return n
}
