package tuning

import "github.com/strmap/strmap/internal/mapq"

// ThreeLetters returns how many converted bases tell as much as n ordinary ones.
// Half of them are T, so two agree by chance with the odds of 1.4 bits, not of 2.
func ThreeLetters(n int) int { return (10*n + 3) / 7 }

// ForBisulfite returns the values for reads of converted DNA.
func (v Values) ForBisulfite() Values {
	for _, length := range []*int{&v.ListMargin, &v.RepeatMargin, &v.SeedMargin, &v.CloudMargin, &v.ShortRead, &v.Choice.SafeMatches} {
		*length = ThreeLetters(*length)
	}
	v.MapQ = mapq.FittedBisulfite
	return v
}
