package align

// A search scheme (Kucherov, Salikhov and Tsur, 2016) cuts a read into parts and
// runs several searches, each with its own order of parts and bounds on edits.
//
// Ours builds on the suffix filters of Kärkkäinen and Na (2007). Cut the read into
// K+1 parts. However K edits fall, some part has none, and going left from it the
// first n parts have fewer than n, for every n. So there is one search for each
// part. Its first leg goes left from that seed to the read's start, gaining an edit
// with each part. Its second leg goes right from the seed with the edits left over.

// longestPart bounds the size of a plan. The bases of a read beyond its parts
// would hardly thin the anchors further.
const longestPart = 64

// firstPartWeight is the length of the read's first part, in tenths of the others'.
// The search seeded there has no first leg to thin its rows, so a longer part makes
// it cheaper, and every other search dearer.
const firstPartWeight = 18

// A search is one member of a scheme.
type search struct {
	order []int // the parts, in the order in which they are matched
	upper []int // the most edits in order[:i+1]
}

// scheme returns the searches for a number of edits.
func scheme(edits int) []search {
	searches := make([]search, edits+1)
	for seed := range searches {
		s := &searches[seed]
		for part := seed; part >= 0; part-- {
			s.order, s.upper = append(s.order, part), append(s.upper, seed-part)
		}
		for part := seed + 1; part <= edits; part++ {
			s.order, s.upper = append(s.order, part), append(s.upper, edits)
		}
	}
	return searches
}

// partStarts returns where each part of a read starts, and where the last ends.
func partStarts(length, parts int) []int {
	starts := make([]int, parts+1)
	total := firstPartWeight + 10*(parts-1)
	for part := 1; part <= parts; part++ {
		starts[part] = length * (firstPartWeight + 10*(part-1)) / total
	}
	return starts
}

// A rule governs the automaton once a leg's string has a certain length.
type rule struct {
	allowed uint64 // the states within the search's bounds
	final   uint64 // the states that have used up the leg's bases
}

// A route is a search, laid out for reads of one length.
type route struct {
	seedStart, seedEnd int
	left, right        int32 // each leg's first rule
}

// A planner lays out the scheme for each read length that it meets.
type planner struct {
	automaton
	distance Distance
	routes   map[int][]route // by read length
	rules    []rule
}

func newPlanner(d Distance) planner {
	return planner{automaton: newAutomaton(d.Hamming), distance: d, routes: map[int][]route{}}
}

// plannedLen returns how many of a read's bases the scheme uses.
func (p *planner) plannedLen(read []byte) int {
	return min(len(read), longestPart*(p.distance.Edits+2))
}

// plan returns the routes for reads of a length.
func (p *planner) plan(length int) []route {
	if routes, ok := p.routes[length]; ok {
		return routes
	}
	starts := partStarts(length, p.distance.Edits+1)
	var routes []route
	for _, s := range scheme(p.distance.Edits) {
		seed := s.order[0]
		r := route{seedStart: starts[seed], seedEnd: starts[seed+1]}
		// A leg may stop early, at the price of more anchors. This one stops
		// where the automaton runs out of lanes.
		var bounds []int
		for i, part := range s.order[:min(seed+1, p.lanes)] {
			for range starts[part+1] - starts[part] {
				bounds = append(bounds, s.upper[i])
			}
		}
		r.left = p.addLeg(len(bounds), func(used int) int { return bounds[used-1] })
		r.right = p.addLeg(length-r.seedEnd, func(int) int { return p.lanes - 1 })
		routes = append(routes, r)
	}
	p.routes[length] = routes
	return routes
}

// addLeg appends the rules for a leg of a length, and returns the first one's
// number. mostEdits gives the bound once so many bases are used, from 1 up.
func (p *planner) addLeg(length int, mostEdits func(used int) int) int32 {
	first := len(p.rules)
	for depth := range length + p.drift + 2 {
		var r rule
		for used := max(0, depth-p.drift); used <= min(length, depth+p.drift); used++ {
			diagonal := p.firstBits * p.state(0, used-depth)
			r.allowed |= diagonal & p.below(mostEdits(max(used, 1))+1)
			if used == length {
				r.final = diagonal
			}
		}
		p.rules = append(p.rules, r)
	}
	return int32(first)
}

// maxRules bounds the memory of plans, against making them again.
const maxRules = 1 << 20

// trim forgets all plans if they have grown large.
func (p *planner) trim() {
	if len(p.rules) > maxRules {
		p.rules = p.rules[:0]
		clear(p.routes)
	}
}
