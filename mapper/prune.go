package mapper

import "github.com/strmap/strmap/internal/kernel/wordsort"

// pruner keeps a read's list of places short, since every later stage goes through it.
type pruner struct {
	ranks  []uint64
	sorter wordsort.Sorter[uint64]
	keep   []bool
	others []*place // those kept for other parts of the read
}

// prune keeps r's best places: up to its budget of those within reach, and
// beyond reach enough to tell whether XA has too many. The places for another
// part of the read are counted apart.
func (x *pruner) prune(r *read) {
	enough := r.options.MaxXA + 2
	if len(r.places) <= 2*enough || r.budget.Exhaustive {
		return
	}
	const indexBits, ticketBits = 20, 12
	draw := lottery{seed: r.hash()}
	x.ranks = x.ranks[:0]
	for i := range r.places {
		if p := &r.places[i]; !p.dropped() {
			ticket := draw.ticket(uint64(p.diagonal)) >> (64 - ticketBits)
			x.ranks = append(x.ranks, (uint64(p.loss)<<ticketBits|ticket)<<indexBits|uint64(i))
		}
	}
	x.sorter.Sort(x.ranks)

	x.keep = append(x.keep[:0], make([]bool, len(r.places))...)
	best, rivals := r.top(), 0
	x.others = x.others[:0]
	near := best.loss + r.tune.ReachEdits*r.mismatchLoss
	for _, rank := range x.ranks {
		i := int(rank & (1<<indexBits - 1))
		switch p := &r.places[i]; {
		case i == r.best || p.rescued || p.searched || !p.sameTier(best):
			x.keep[i] = true
		case !r.rivals(p, best):
			same := 0
			for _, q := range x.others {
				if r.rivals(p, q) {
					same++
				}
			}
			if x.keep[i] = same < enough && len(x.others) < enough*maxParts; x.keep[i] {
				x.others = append(x.others, p)
			}
		case rivals < enough || rivals < r.budget.Places && p.loss <= near:
			rivals++
			x.keep[i] = true
		case p.loss <= near:
			r.pruned, r.prunedNear = r.pruned+1, r.prunedNear+1
		case 2*p.score >= best.score:
			r.pruned++
		}
	}
	r.keepPlaces(x.keep)
}

func (r *read) keepPlaces(keep []bool) {
	n := 0
	for i := range r.places {
		if !keep[i] {
			continue
		}
		if i == r.best {
			r.best = n
		}
		r.places[n] = r.places[i]
		n++
	}
	r.places = r.places[:n]
}

// newPlace appends an empty place to r's. Once it is filled in, admit must follow.
func (r *read) newPlace() *place {
	r.places = r.pool.places.grow(r.places, 1)[:len(r.places)+1]
	p := &r.places[len(r.places)-1]
	*p = place{}
	return p
}

// admit keeps r's newest place, unless it could not matter, and either r has plenty
// or it scores under a third of the best, as matches by chance do.
func (r *read) admit() {
	last := len(r.places) - 1
	p := &r.places[last]
	spare := r.best >= 0 && (r.plenty(last) || 3*p.score < r.top().score)
	if spare && !p.rescued && p.loss > r.sight() && !r.promising(p) && r.rivals(p, r.top()) && p.sameTier(r.top()) {
		if 2*p.score >= r.top().score {
			r.pruned++
		}
		r.places = r.places[:last]
		return
	}
	if r.promote(last); r.best != last && r.isListable(p) {
		r.listable++
	}
}

// hasPlenty reports whether r has so many places that another must earn its room.
func (r *read) hasPlenty() bool { return r.plenty(len(r.places)) }

func (s *setting) plenty(places int) bool { return places > s.options.MaxXA+2 }

// isListable reports whether p scores well enough for r's XA.
func (r *read) isListable(p *place) bool {
	return float64(p.score) >= r.options.XAShare*float64(r.top().score)
}
