package mapper

// rescuer seeks reads near their mates.
type rescuer struct {
	voter
	prober   prober
	comparer comparer
	refiner  *refiner
}

// nearSettledMates seeks each read that is in doubt near its mate, if that has
// a few clear places. It costs less than more seeds, and usually settles the read.
func (x *rescuer) nearSettledMates(reads []*read) {
	for _, r := range reads {
		if r.guided = r.wantsGuide(); r.guided {
			x.prober.forget()
			for i := range r.mate.places {
				if guide := &r.mate.places[i]; r.mate.contends(guide) {
					x.seekNear(r, guide, noLimit)
				}
			}
		}
	}
}

// seekNear makes sure that r's places near one of its mate's are known, if
// their loss is within the limit.
func (x *rescuer) seekNear(r *read, guide *place, limit int) {
	if guide.searched || x.options.NoRescue {
		return
	}
	if i := r.partner(guide); i < 0 || !r.sure(&r.places[i]) {
		guide.searched = true
		for w := range x.inserts.windows(guide, r.n) {
			x.seekIn(r, guide, x.within(guide.contig, w), limit)
		}
	}
}

// noLimit is a loss that no place has.
const noLimit = 1 << 29

// seekIn looks in a window by long words, and if they show little, by short ones.
func (x *rescuer) seekIn(r *read, guide *place, w window, limit int) {
	found := x.rank(x.prober.probe(r, w))
	matched := 0
	for _, c := range found {
		if c.diagonal-found[0].diagonal+clusterGap <= 2*clusterGap {
			matched += c.votes * probeStride
		}
	}
	// One edit spoils at most two of the words that are looked up.
	fewestEdits := (r.n - probeLen - probeStride - matched) / (2 * probeStride)
	if fewestEdits*x.mismatchLoss > limit {
		return
	}
	// A read that repeats a word has only one of its starts listed, so in a tandem
	// repeat long words can miss the best diagonal.
	little := 3*matched < r.n || len(found) == x.tune.MaxLeaders && guide == r.mate.top() && r.mate.settledAlone()
	if little && (r.voted < x.tune.MaxVoted || !r.mapped() && guide.loss <= x.tune.ReachEdits*x.mismatchLoss) {
		r.voted++
		found = x.vote(r, 0, r.n, w)
	}
	x.try(r, found, limit)
}

// try compares r with the leaders in a window, and aligns with gaps those that
// could be the best there, or near it.
func (x *rescuer) try(r *read, leaders []candidate, limit int) {
	first := len(r.places)
	for i := range leaders {
		c := &leaders[i]
		if 4*c.votes >= leaders[0].votes && !r.hasPlaceOn(c.diagonal) {
			c.rescued = true
			r.noteTried([]lead{{diagonal: c.diagonal, done: x.comparer.compare(r, c, 0)}})
		}
	}
	if len(r.places) == first {
		return
	}
	for i := first; i < len(r.places); i++ {
		limit = min(limit, r.places[i].loss+x.tune.ReachEdits*x.mismatchLoss)
	}
	for i := first; i < len(r.places); i++ {
		x.refiner.refineWithin(r, i, limit)
	}
}

func (r *read) hasPlaceOn(d diagonal) bool {
	for i := range r.places {
		if r.places[i].diagonal == d {
			return true
		}
	}
	return false
}
