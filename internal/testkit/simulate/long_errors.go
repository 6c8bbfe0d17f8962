package simulate

import (
	"math"
	"math/rand/v2"

	"github.com/strmap/strmap/seqio"
)

// ErrorModel describes the errors of an instrument for long reads. Its zero value makes none.
type ErrorModel struct {
	Rate       float64 // errors for each base of the median read, in sequence with no bias
	ReadSpread float64 // the deviation of the rate's logarithm between reads

	// Slips is the share of errors that change the length of a homopolymer, which is the
	// likelier the longer it is. The others fall anywhere, and Substitutions is their share
	// that are no indels.
	Slips, Substitutions float64
	Deletions            float64 // the share of slips and indels that lose bases
	IndelGrowth          float64 // the chance that one is a base longer still

	// BurstErrors is the share of errors that fall in bursts, which cover
	// BurstBases of a read, and are BurstLen long on average.
	BurstErrors, BurstBases, BurstLen float64
}

// The models of the common instruments.
var (
	// HiFi is PacBio's circular consensus.
	HiFi = ErrorModel{
		Rate: 0.0015, ReadSpread: 0.9, Slips: 0.6, Substitutions: 0.35, Deletions: 0.5, IndelGrowth: 0.05,
		BurstErrors: 0.2, BurstBases: 0.01, BurstLen: 60,
	}
	// Nanopore is like R10.4 pores with a recent base caller.
	Nanopore = ErrorModel{
		Rate: 0.013, ReadSpread: 0.55, Slips: 0.25, Substitutions: 0.55, Deletions: 0.62, IndelGrowth: 0.3,
		BurstErrors: 0.5, BurstBases: 0.04, BurstLen: 12,
	}
	// OldNanopore is like R9.4 pores.
	OldNanopore = ErrorModel{
		Rate: 0.06, ReadSpread: 0.3, Slips: 0.2, Substitutions: 0.5, Deletions: 0.62, IndelGrowth: 0.35,
		BurstErrors: 0.4, BurstBases: 0.12, BurstLen: 25,
	}
)

const (
	// A run of n equal bases slips in proportion to (n-1)², up to longestSlipping.
	// That is slipWeight for each base of random sequence.
	longestSlipping = 15
	slipWeight      = 5.0 / 12

	// worstRate leaves a burst some likeness to its template.
	worstRate = 0.4
)

// read sequences a template. Qualities follow the local rate, and are low at errors.
func (m ErrorModel) read(random *rand.Rand, template []byte) (read seqio.Read) {
	readRate := m.Rate * math.Exp(m.ReadSpread*random.NormFloat64())
	var rate float64
	var quality int
	write := func(base byte, sound bool) {
		q := quality + random.IntN(7) - 3
		if !sound {
			q = q/3 + minQuality
		}
		read.Bases, read.Qualities = append(read.Bases, base), append(read.Qualities, byte(phredOffset+max(q, minQuality)))
	}
	inBurst, stretchEnd := true, 0
	for i := 0; i < len(template); {
		if i >= stretchEnd {
			inBurst = !inBurst
			factor, length := m.drawStretch(random, inBurst, len(template))
			rate, stretchEnd = min(readRate*factor, worstRate), i+length
			quality = int(min(-10*math.Log10(rate), maxQuality))
		}
		base, run := template[i], 0
		for (i == 0 || template[i-1] != base) && run < longestSlipping && i+run < len(template) && template[i+run] == base {
			run++
		}
		extra := float64(max(run-1, 0))
		slip, other := min(rate*m.Slips*extra*extra/slipWeight, worstRate), rate*(1-m.Slips)
		switch draw := random.Float64(); {
		case draw >= slip+other:
			write(base, true)
			i++
		case draw >= slip && random.Float64() < m.Substitutions:
			write(substitute(base, [...]int{2, 2, 1, 3}[random.IntN(4)]), false)
			i++
		case random.Float64() >= m.Deletions:
			for range m.drawIndelLen(random) {
				if draw < slip {
					write(base, false)
				} else {
					write(alphabet[random.IntN(len(alphabet))], false)
				}
			}
			write(base, true)
			i++
		case draw < slip:
			i += min(m.drawIndelLen(random), run-1)
		default:
			i += m.drawIndelLen(random)
		}
	}
	return read
}

// drawStretch returns the length of a burst or of the calm between two, and by what
// it multiplies the read's rate.
func (m ErrorModel) drawStretch(random *rand.Rand, burst bool, most int) (factor float64, length int) {
	switch {
	case m.BurstBases == 0:
		return 1, most
	case burst:
		return m.BurstErrors / m.BurstBases, 1 + int(m.BurstLen*random.ExpFloat64())
	}
	calm := 1 - m.BurstBases
	return (1 - m.BurstErrors) / calm, 1 + int(m.BurstLen*calm/m.BurstBases*random.ExpFloat64())
}

func (m ErrorModel) drawIndelLen(random *rand.Rand) int {
	length := 1
	for random.Float64() < m.IndelGrowth {
		length++
	}
	return length
}
