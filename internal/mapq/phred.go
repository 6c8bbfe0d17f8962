package mapq

import "math"

// Mapping a read takes a dozen logarithms and powers, and needs few of their
// digits. These have nine, and take a third of the time of package math's;
// BenchmarkPhred keeps the comparison. No product is fused with a sum, so that all
// processors agree.

const (
	stepBits     = 8
	steps        = 1 << stepBits // in each power of two
	mantissaBits = 52
	exponentBias = 1023
	phredPerBit  = -10 * math.Ln2 / math.Ln10
)

// For step i: the inverse and the logarithm of 1 + i/steps, and 2 to the i/steps.
var inverses, logarithms, powers = func() (inverses, logarithms, powers [steps]float64) {
	for i := range steps {
		x := float64(float64(i) / steps)
		inverses[i], logarithms[i], powers[i] = 1/(1+x), seriesLog2(x), seriesExp2(x)
	}
	return inverses, logarithms, powers
}()

// The last bits of package math's results depend on the processor, so the tables come
// from series. For x from 0 to 1, so many terms give all the digits of a float64.
const seriesTerms = 20

// seriesLog2 returns the binary logarithm of 1 + x, as twice an inverse hyperbolic tangent.
func seriesLog2(x float64) float64 {
	z, sum := x/(2+x), 0.0
	for n := seriesTerms; n >= 0; n-- {
		sum = 1/float64(2*n+1) + float64(z*z*sum)
	}
	return 2 * math.Log2E * z * sum
}

func seriesExp2(x float64) float64 {
	sum := 1.0
	for n := seriesTerms; n > 0; n-- {
		sum = 1 + x*math.Ln2*sum/float64(n)
	}
	return sum
}

// Log2 returns the binary logarithm of x.
func Log2(x float64) float64 {
	bits := math.Float64bits(x)
	exponent, step := bits>>mantissaBits, bits>>(mantissaBits-stepBits)%steps
	if exponent-1 >= 2*exponentBias { // not a normal, positive number
		return math.Log2(x)
	}
	r := float64(int64(bits%(1<<(mantissaBits-stepBits)))) * 0x1p-52 * inverses[step]
	series := float64(r*math.Log2E) + float64(r*r*(float64(r*(math.Log2E/3))-math.Log2E/2))
	return float64(int(exponent)-exponentBias) + logarithms[step] + series
}

// Phred turns odds into Phred units.
func Phred(odds float64) float64 { return float64(Log2(odds) * phredPerBit) }

// Odds turns Phred units into odds.
func Odds(phred float64) float64 {
	x := float64(phred * (steps / phredPerBit))
	if !(x > -1000*steps && x < 1000*steps) {
		return math.Exp2(x / steps)
	}
	whole := int64(x)
	r := (x - float64(whole)) * (math.Ln2 / steps)
	series := 1 + float64(r) + float64(r*r*(0.5+float64(r*(1.0/6))))
	return float64(math.Float64frombits(uint64(whole>>stepBits+exponentBias)<<mantissaBits) * powers[whole&(steps-1)] * series)
}

// PhredPerNat is the Phred units in odds of 1/e.
const PhredPerNat = 10 / math.Ln10
