package rank

import (
	"bytes"

	"github.com/strmap/strmap/internal/mapq"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/effort"
)

// variantQuality is the quality above which a variant is likelier than an error.
const variantQuality = 32

// describe says what r's search shows about unseen rivals of a. Package mapq
// defines each feature.
func (x *Ranker) describe(search *mapq.Search, r *effort.Read, a *aln.Alignment) {
	if search.Sure = r.Sure(a); search.Sure {
		return
	}
	seeds, repeats, margin := &r.Seeds, &r.Seeds.Repeats, r.Seeds.Margin(a)
	search.Chance = mapq.Odds(effort.PartPhred(&r.Query, a))
	f := &search.Features
	f[mapq.Base] = 1
	f[mapq.Confidence] = min(r.Confidence(a), mapq.Max)
	f[mapq.Margin] = min(max(margin, 0), effort.SureMargin)
	f[mapq.Deficit] = min(max(-margin, 0), 4)
	f[mapq.Proof] = max(seeds.ProvedMargin(a)-f[mapq.Margin], 0)
	f[mapq.Broken] = min(seeds.BrokenPhred(a), mapq.Max)
	f[mapq.Noise], f[mapq.Flat] = 0, 1
	if qualities := r.Qualities(); !flat(qualities) {
		f[mapq.Noise], f[mapq.Flat] = float64(sumOfWorst(qualities, max(seeds.Complete, seeds.Proved)))/10, 0
	}
	f[mapq.Variants] = min(x.model.variants(&r.Query, a), effort.FarEdits)
	f[mapq.Gapped] = 0
	if len(a.Gapped) > 1 || a.Len() < r.Len {
		f[mapq.Gapped] = 1
	}
	f[mapq.Repeated] = float64(repeats.Bases) / float64(r.Len)
	f[mapq.Excess] = min(max(float64(repeats.SeedBases)/float64(max(repeats.Seeds, 1))-float64(r.UniqueLen), 0), 16)
	f[mapq.Copies] = mapq.Log2(max(repeats.Copies, 1))
	f[mapq.Unlocated] = mapq.Log2(float64(max(seeds.Unlocated(), 1)))
	f[mapq.Alike] = mapq.Log2(float64(r.Found.Alike(a)))
	f[mapq.RunnerUp] = effort.FarEdits
	for i := range r.Found.All {
		if b := &r.Found.All[i]; b != a && countsAgainst(&r.Query, b, a) {
			f[mapq.RunnerUp] = min(f[mapq.RunnerUp], float64(max(b.Penalty-a.Penalty, 0))/float64(r.Scores.Substitution))
		}
	}
	f[mapq.Length] = mapq.Log2(float64(min(a.Len(), 256)))
	f[mapq.Slack] = float64(max(2*r.UniqueLen-a.Len(), 0))
}

// sumOfWorst returns the sum of the n lowest base qualities, of three at most.
func sumOfWorst(qualities []byte, n int) (sum int) {
	const ceiling = '!' + variantQuality
	worst := [3]byte{ceiling, ceiling, ceiling}
	for _, letter := range qualities {
		if letter < worst[2] {
			worst = [3]byte{min(letter, worst[0]), min(max(letter, worst[0]), worst[1]), max(letter, worst[1])}
		}
	}
	for _, letter := range worst[:min(n, len(worst))] {
		sum += int(letter - '!')
	}
	return sum
}

func flat(qualities []byte) bool {
	return len(qualities) < 2 || bytes.Equal(qualities[1:], qualities[:len(qualities)-1])
}
