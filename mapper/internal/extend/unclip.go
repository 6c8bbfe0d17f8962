package extend

import "github.com/strmap/strmap/mapper/internal/aln"

// spoiledByEnds reports whether an alignment of q's bases [from, to) is too poor
// to report, but might not be if clips were free.
func spoiledByEnds(q *aln.Query, score, from, to int) bool {
	clips := q.Scores.SearchClips
	return score < q.MinScore && score+clips.Five+clips.Three >= q.MinScore && (from == 0 || to == q.Len)
}

// Unclip aligns the clipped ends that cost less than the full charge for clipping,
// unless another part explains them or the score would fall too low to report.
//
// That charge asks for a longer alignment. It must not decide whether there is
// one, or hide another part of the read. So the search charges at most one
// substitution for a clip, and more is applied here, once the parts are chosen.
func (b *Banded) Unclip(found *aln.List, parts []aln.Part) {
	if s := &found.Query.Scores; s.Clips != s.SearchClips {
		for i := range parts {
			b.unclip(found, parts[i].Alignment, parts)
		}
	}
}

func (b *Banded) unclip(found *aln.List, a *aln.Alignment, parts []aln.Part) {
	q := found.Query
	usualLeft, usualRight := q.Scores.SearchClips.On(a.Strand)
	left, right := q.Scores.Clips.On(a.Strand)
	for _, other := range parts {
		if q.Rivals(a, other.Alignment) {
			continue
		}
		from, to := q.OnStrand(a.Strand^other.Strand, other.From, other.To)
		if from < a.From {
			left = usualLeft
		}
		if to > a.To {
			right = usualRight
		}
	}
	for _, ends := range [][2]int{{left, right}, {left, usualRight}, {usualLeft, right}} {
		if (a.From == 0 || ends[0] == usualLeft) && (a.To == q.Len || ends[1] == usualRight) {
			continue
		}
		longer := b.align(found, a, ends[0], ends[1])
		if longer.Score >= q.MinScore && longer.From <= a.From && longer.To >= a.To && longer.PassesThrough(a.Diagonal) {
			q.Ref.Normalize(&longer)
			*a = longer
			return
		}
	}
}
