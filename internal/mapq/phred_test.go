package mapq

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestPhredAndOddsHaveNineDigits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		phred := (random.Float64() - 0.5) * math.Pow(6000, random.Float64())
		odds := math.Pow(10, -phred/10)
		if got := Odds(phred); math.Abs(got/odds-1) > 1e-9 {
			t.Fatalf("Odds(%v) = %v, want %v", phred, got, odds)
		}
		if got := Phred(odds); math.Abs(got-phred) > 1e-9 {
			t.Fatalf("Phred(%v) = %v, want %v", odds, got, phred)
		}
	}
}

func TestPhredAndOddsAreExactAtTheirEnds(t *testing.T) {
	for phred, odds := range map[float64]float64{0: 1, math.Inf(1): 0, math.Inf(-1): math.Inf(1)} {
		if Odds(phred) != odds || Phred(odds) != phred {
			t.Errorf("Odds(%v) = %v, and Phred(%v) = %v", phred, Odds(phred), odds, Phred(odds))
		}
	}
}

func TestPhredAndOddsHaveTheSameBitsOnEveryProcessor(t *testing.T) {
	var digest uint64
	for i := 1; i < 20_000; i++ {
		x := float64(i) / 97
		digest = (digest*31+math.Float64bits(Phred(x)))*31 + math.Float64bits(Odds(x))
	}
	if want := uint64(0xcabc7c62246f8a7d); digest != want {
		t.Errorf("the digest is %#x, want %#x", digest, want)
	}
}

func BenchmarkPhred(b *testing.B) {
	for name, roundTrip := range map[string]func(float64) float64{
		"ours": func(x float64) float64 { return Phred(Odds(x)) },
		"math": func(x float64) float64 { return math.Log(math.Exp(x/-PhredPerNat)) * -PhredPerNat },
	} {
		b.Run(name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				roundTrip(float64(i % 60))
			}
		})
	}
}
