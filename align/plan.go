package align

// A search scheme (Kucherov, Salikhov and Tsur, 2016) cuts a read into parts and
// runs several searches, each with its own order of parts and bounds on edits.
//
// Ours builds on the suffix filters of Kärkkäinen and Na (2007). Cut the read into
// K+1 parts, numbered from 0. However K edits fall, there is a first s for which
// parts 0 to s have at most s edits. Then part s has none; going left from it, n
// parts have fewer than n; and the parts after it have at most K-s. So there is a
// search for each s, with a leg to the left of that seed and a leg to the right.

// longestPart bounds the size of a plan. The bases of a read beyond its parts
// would hardly thin the anchors further.
const longestPart = 64

// firstPartWeight is the length of the read's first part, in tenths of the others'.
// The search seeded there has no first leg to thin its rows, so a longer part makes
// it cheaper, and every other search dearer.
const firstPartWeight = 18

// A search is one member of a scheme.
type search struct {
	seed  int   // the part that it starts from
	left  []int // the most edits in the seed and the i parts before it
	right int   // the most edits in all the parts after the seed
}

// scheme returns the searches for a number of edits.
func scheme(edits int) []search {
	searches := make([]search, edits+1)
	for seed := range searches {
		searches[seed] = search{seed: seed, right: edits - seed}
		for i := range seed + 1 {
			searches[seed].left = append(searches[seed].left, i)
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
	final   uint64 // those of them that have used up the leg's bases
}

// A route is a search, laid out for reads of one length.
type route struct {
	seedStart, seedEnd int
	left, right        int32 // each leg's first rule
}

// noLeg stands for a second leg that the automaton cannot run, or that would thin nothing.
const noLeg = -1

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
		r := route{seedStart: starts[s.seed], seedEnd: starts[s.seed+1]}
		// A leg may stop early, at the price of more anchors. This one stops
		// where the automaton runs out of lanes.
		var bounds []int
		for i, most := range s.left[:min(len(s.left), p.lanes)] {
			for range starts[s.seed-i+1] - starts[s.seed-i] {
				bounds = append(bounds, most)
			}
		}
		r.left = p.addLeg(len(bounds), func(used int) int { return bounds[used-1] })
		r.right = noLeg
		if rest := length - r.seedEnd; s.right < min(p.lanes, rest) {
			r.right = p.addLeg(rest, func(int) int { return s.right })
		}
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
			diagonal := p.on(used - depth)
			r.allowed |= diagonal & p.below(mostEdits(max(used, 1))+1)
			if used == length {
				r.final = diagonal & r.allowed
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
