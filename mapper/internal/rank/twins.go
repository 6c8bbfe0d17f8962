package rank

// ChooseConversions decides between the twins in a batch: the same read or pair,
// mapped with each conversion. The worse is marked as Lost, and counts against the
// MAPQ of the better.
func ChooseConversions(choices []Choice) {
	for i := range choices {
		if r := choices[i].Read; r.Twin && (r.Mate == nil || r.IsSecond()) {
			n := 1
			if r.Mate != nil {
				n = 2
			}
			chooseConversion(choices[i+1-2*n:i+1-n], choices[i+1-n:i+1])
		}
	}
}

func chooseConversion(winner, loser []Choice) {
	q := winner[0].Query
	margin := templatePenalty(loser) - templatePenalty(winner)
	if margin < 0 || margin == 0 && q.Hash()&1 == 1 {
		winner, loser, margin = loser, winner, -margin
	}
	phred := int(q.Tune.Choice.ConversionPhred * float64(margin) / float64(q.Scores.Substitution))
	for i := range winner {
		loser[i].Lost = true
		if len(winner[i].Parts) == 0 || len(loser[i].Parts) == 0 {
			continue
		}
		limit := phred
		if rival := &loser[i].Parts[0]; rival.SameAs(winner[i].Parts[0].Alignment) { // only its own rivals count
			limit += int(rival.MapQ)
		}
		for j := range winner[i].Parts {
			part := &winner[i].Parts[j]
			part.MapQ = uint8(min(int(part.MapQ), limit))
		}
	}
}

// templatePenalty returns the penalty of a read or pair as it would be reported.
func templatePenalty(choices []Choice) (penalty int) {
	for i := range choices {
		c, scores := &choices[i], &choices[i].Query.Scores
		penalty += (len(c.Query.Read.Bases) - c.Query.Len) * scores.Match // the twin may have aligned what looks like an adapter
		if len(c.Parts) > 0 {
			penalty += c.likeliest.Penalty
		} else {
			penalty += c.Query.Len*scores.Match + scores.SearchClips.Five + scores.SearchClips.Three
		}
		if i == 1 && !c.paired && !c.Query.NoPairing {
			penalty += scores.Unpaired
		}
	}
	return penalty
}
