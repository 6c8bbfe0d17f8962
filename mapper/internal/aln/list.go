package aln

// List holds the alignments that have been found for a query, and knows the best.
// Indexes into it hold until it is pruned.
type List struct {
	Query *Query
	Pool  *Pool
	All   []Alignment
	Best  int // the one with the least penalty, or -1

	Listable           int // how many besides the best score well enough for XA
	Pruned, PrunedNear int // how many were given up for better ones: all, and those near the best

	// The greatest penalty at which another alignment matters, and at which it is worth listing.
	nearLimit, listLimit int
}

// Reset empties l for a query.
func (l *List) Reset(q *Query, pool *Pool) { *l = List{Query: q, Pool: pool, Best: -1} }

// Top returns the best alignment. There must be one.
func (l *List) Top() *Alignment { return &l.All[l.Best] }

// Mapped reports whether the best alignment is worth reporting.
func (l *List) Mapped() bool { return l.Best >= 0 && l.Top().Score >= l.Query.MinScore }

// MayBeSplit reports whether the best alignment leaves out enough of the query for another part.
func (l *List) MayBeSplit() bool {
	q := l.Query
	return l.Best >= 0 && max(l.Top().From, q.Len-l.Top().To)*q.Scores.Match >= max(q.MinScore-q.Scores.Substitution, q.MinUngappedScore)
}

// HasPlenty reports whether l is so long that another alignment must earn its room.
func (l *List) HasPlenty() bool { return len(l.All) > enough(l.Query) }

// HasFewCopies reports whether XA may have room for all the loci in l. Until its gaps are
// found, a copy has an alignment on each side of them, and it keeps their entries afterwards.
func (l *List) HasFewCopies() bool {
	if !l.HasPlenty() {
		return true
	}
	if len(l.All) > 3*enough(l.Query) || l.Pruned > 0 {
		return false
	}
	loci := 0
	for i := 0; i < len(l.All) && loci <= enough(l.Query); i++ {
		earlier := 0
		for earlier < i && l.All[earlier].Diagonal-l.All[i].Diagonal+MaxChainGap > 2*MaxChainGap {
			earlier++
		}
		if earlier == i {
			loci++
		}
	}
	return loci <= enough(l.Query)
}

// enough is how many alignments show that XA has too many.
func enough(q *Query) int { return q.MaxXA + 2 }

// Near returns the greatest penalty that is near the best's: beyond it, an
// alignment neither is chosen nor lowers MAPQ.
func (l *List) Near() int {
	return l.Top().Penalty + l.Query.Tune.NearEdits*l.Query.Scores.Substitution
}

// Limit returns the greatest penalty that is still worth finding. Until there are
// too many rivals for XA, that includes copies which only show there, and in XS.
func (l *List) Limit() int {
	if l.Listable > l.Query.MaxXA+1 {
		return l.nearLimit
	}
	return max(l.nearLimit, l.listLimit)
}

// Promising reports whether gaps could bring a near the best alignment. A gap must
// be near the middle of a read to halve its score, so an alignment that scores
// under a third of the best is taken for chance.
func (l *List) Promising(a *Alignment) bool {
	best := l.Top()
	return a.MayImprove() && (a == best ||
		a.Estimate <= l.Near() && (a.Votes > 1 && a.Below+a.Above > 0 || 3*a.Score >= best.Score) ||
		l.Query.Wide && 2*a.Score >= best.Score)
}

// Contends reports whether a could be chosen instead of the best, or lower its MAPQ.
func (l *List) Contends(a *Alignment) bool {
	return a.Score >= l.Query.MinScore && a.SameTier(l.Top()) && a.Penalty <= l.Near()
}

// Contenders counts the alignments that contend, the best included.
func (l *List) Contenders() (n int) {
	for i := range l.All {
		if l.Contends(&l.All[i]) {
			n++
		}
	}
	return n
}

// Alike counts the alignments that score at least half as well as a, itself included.
func (l *List) Alike(a *Alignment) int {
	n := l.Pruned
	for i := range l.All {
		if 2*l.All[i].Score >= a.Score {
			n++
		}
	}
	return n
}

// Grow makes room for n more alignments.
func (l *List) Grow(n int) { l.All = l.Pool.alignments.Grow(l.All, n) }

// Append appends an empty alignment. Once it is filled in, Admit must follow.
func (l *List) Append() *Alignment {
	l.All = l.Pool.alignments.Grow(l.All, 1)[:len(l.All)+1]
	a := &l.All[len(l.All)-1]
	*a = Alignment{}
	return a
}

// Admit keeps the newest alignment, unless it could not matter, and either there
// are plenty or it scores under a third of a gap-free best, as matches by chance do.
func (l *List) Admit() {
	last := len(l.All) - 1
	a := &l.All[last]
	chance := l.Best >= 0 && 3*a.Score < l.Top().Score && l.Top().Gapped == nil
	if (chance || last > enough(l.Query)) && !a.Rescued && a.Penalty > l.Limit() && !l.Promising(a) &&
		l.Query.Rivals(a, l.Top()) && a.SameTier(l.Top()) && (chance || !l.HasFewCopies()) {
		if 2*a.Score >= l.Top().Score {
			l.Pruned++
		}
		l.All = l.All[:last]
		return
	}
	if l.promote(last); l.Best != last && l.isListable(a) {
		l.Listable++
	}
}

// Truncate keeps the first n alignments, of which the given one was the best.
func (l *List) Truncate(n, best int) {
	l.All = l.All[:n]
	l.setBest(best)
}

// Replace puts a gapped alignment at index i, and drops those that it covers. If
// one of those is better, alignment i is dropped instead, unless it is another
// part of the read.
func (l *List) Replace(i int, a *Alignment) {
	q := l.Query
	for j := range l.All {
		if b := &l.All[j]; j != i && q.Covers(a, b) && !a.Beats(b) {
			if q.Rivals(&l.All[i], b) {
				l.drop(i, j)
			}
			return
		}
	}
	l.All[i] = *a
	l.promote(i)
	for j := range l.All {
		if j != i && q.Covers(a, &l.All[j]) {
			l.drop(j, i)
		}
	}
}

// drop gives up alignment i for the better j. It stays where nothing can choose it.
func (l *List) drop(i, j int) {
	l.All[j].MateSearched = l.All[j].MateSearched || l.All[i].MateSearched
	l.All[i].Score, l.All[i].Penalty, l.All[i].Estimate = 0, 2*NoLimit, 2*NoLimit
	if l.Best == i {
		l.setBest(j)
	}
}

// promote makes alignment i the best if it is.
func (l *List) promote(i int) {
	q := l.Query
	if l.Best >= 0 && i != l.Best && !outranks(&l.All[i], l.Top(), q.MinScore) {
		return
	}
	if l.Best >= 0 && l.Top().Penalty > l.All[i].Penalty+q.Tune.ListEdits*q.Scores.Substitution {
		l.PrunedNear = 0 // they were near an alignment that no longer matters
	}
	l.setBest(i)
	l.Listable = 0
	for j := range l.All {
		if j != i && l.isListable(&l.All[j]) {
			l.Listable++
		}
	}
}

// outranks reports whether a is a better primary alignment than b. An ALT one
// yields to any other that is good enough to report.
func outranks(a, b *Alignment, minScore int) bool {
	if !a.SameTier(b) && min(a.Score, b.Score) >= minScore {
		return b.Heeds(a)
	}
	if (a.Score >= minScore) != (b.Score >= minScore) {
		return a.Score >= minScore
	}
	return a.Penalty < b.Penalty
}

func (l *List) setBest(i int) {
	q, best := l.Query, &l.All[i]
	l.Best = i
	if l.nearLimit = l.Near(); q.Wide || best.Alt || l.MayBeSplit() {
		l.nearLimit = 2 * q.Len * q.Scores.Substitution
	}
	l.listLimit = best.Penalty + max(q.Tune.ListEdits*q.Scores.Substitution, int((1-q.XAShare)*float64(best.Score))+1)
}

func (l *List) isListable(a *Alignment) bool {
	return float64(a.Score) >= l.Query.XAShare*float64(l.Top().Score)
}
