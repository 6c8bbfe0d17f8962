package accuracy

import (
	"io"
	"math"
	"strings"
	"testing"
)

func TestScoreJudgesEachRecord(t *testing.T) {
	for record, want := range map[string]float64{
		"r1:c:100+ 0 c 100 60 90M":        100,
		"r1:c:100+ 0 c 150 60 90M":        100,
		"r1:c:100+ 0 c 151 60 90M":        0,
		"r1:c:100+ 0 c 50 60 90M":         100,
		"r1:c:100+ 0 c 49 60 90M":         0,
		"r1:c:100+ 0 c 160 60 60S30M":     100,
		"r1:c:100- 16 c 100 60 60S30M":    100,
		"r1:c:100+ 16 c 100 60 90M":       0,
		"r1:c:100+ 0 d 100 60 90M":        0,
		"r1:c:100+:400- 65 c 100 60 90M":  100,
		"r1:c:100+:400- 145 c 400 60 90M": 100,
		"r1:c:100+:400- 129 c 100 60 90M": 0,
	} {
		others := "r2:c:9+ 256 c 900 0 90M\nr2:c:9+ 2048 c 900 0 90M\n"
		text := strings.NewReplacer(" ", "\t", "\n", "\t*\n").Replace("@HD\n" + record + "\n" + others)
		var misplaced strings.Builder
		tally, err := Score(strings.NewReader(text), &misplaced)
		if err != nil {
			t.Fatal(err)
		}
		if tally.Reads != 1 || tally.Correct() != want || (misplaced.Len() == 0) != (want == 100) {
			t.Errorf("%s: %d reads, %g%% correct, misplaced %q", record, tally.Reads, tally.Correct(), &misplaced)
		}
	}
}

func TestScoreRefusesOtherInput(t *testing.T) {
	for _, text := range []string{"", "@HD\n", ">c\nACGT\n", "real\t4\t*\t0\t0\t*\t*\n", "r1:c:1+\t0\tc\t1\t256\t9M\t*\n"} {
		if _, err := Score(strings.NewReader(text), io.Discard); err == nil {
			t.Errorf("scored %q", text)
		}
	}
}

func TestFigures(t *testing.T) {
	tally := Tally{Reads: 25_000}
	tally.right[60], tally.wrong[60] = 9000, 1 // too many alone, but not with the next
	tally.right[40] = 11_000
	tally.right[10], tally.wrong[10] = 340, 60
	tally.right[0], tally.wrong[0] = 660, 939
	for name, figure := range map[string][2]float64{
		"mapped":    {tally.Mapped(), 88},
		"correct":   {tally.Correct(), 84},
		"safe":      {tally.Safe(), 80},
		"overclaim": {tally.Overclaim(), 1.2},
	} {
		if math.Abs(figure[0]-figure[1]) > 1e-9 {
			t.Errorf("%s is %g, want %g", name, figure[0], figure[1])
		}
	}
}

func TestALongReadIsJudgedByItsWholeAlignment(t *testing.T) {
	const name = "r1,9000,D2000:c:1001+"
	for fields, want := range map[string]float64{
		"0\tc\t1001\t60\t3000M2000D3000M": 100,
		"0\tc\t6001\t60\t3000S3000M":      100,
		"0\tc\t1001\t60\t3000M4000D3000M": 0,
		"0\tc\t301\t60\t3000M3000S":       0,
	} {
		tally, err := Score(strings.NewReader(name+"\t"+fields+"\t*\n"), io.Discard)
		if err != nil || tally.Correct() != want {
			t.Errorf("%q: got %+v, %v", fields, tally, err)
		}
	}
}
