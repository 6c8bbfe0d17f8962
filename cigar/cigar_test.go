package cigar

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/biogo/hts/sam"
)

func TestParse(t *testing.T) {
	for in, want := range map[string]string{
		"*":             "*",
		"2H3S8M1I2M10D": "2H3S8M1I2M10D",
		"3=1X4=":        "8M",
		"3M0I004M":      "7M",
		"268435455M":    "268435455M",
	} {
		if c, err := Parse(in); err != nil || c.String() != want {
			t.Errorf("Parse(%q) = %v, %v; want %s", in, c, err, want)
		}
	}
	for _, in := range []string{
		"", "M", "3", "3M4", "3MM", "-3M", "3m", "3M2N3M", "3M ", "**",
		"268435456M", "268435455M1M", "18446744073709551617M",
	} {
		if c, err := Parse(in); err == nil {
			t.Errorf("Parse(%q) = %v, want an error", in, c)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"*", "8M1I2M", "5H5S1=1X1000D", "0M", "99999999999M", "1M1"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, s string) {
		c, err := Parse(s)
		if err != nil {
			return
		}
		if again, err := Parse(c.String()); err != nil || !slices.Equal(again, c) {
			t.Fatalf("%q parses as %v, and that as %v, %v", s, c, again, err)
		}
		theirs, err := sam.ParseCigar([]byte(c.String()))
		if err != nil || !slices.Equal(theirs, c.HTS()) {
			t.Fatalf("%v: biogo/hts reads %v, %v", c, theirs, err)
		}
		if want, _ := theirs.Lengths(); c.ReferenceLen() != want {
			t.Fatalf("%v spans %d bases, want %d", c, c.ReferenceLen(), want)
		}
	})
}

func TestAppendNumber(t *testing.T) {
	for n := range 11_000 {
		if got := string(appendNumber(nil, n)); got != strconv.Itoa(n) {
			t.Fatalf("wrote %d as %s", n, got)
		}
	}
}

func TestFromScriptRefusesOtherLetters(t *testing.T) {
	if _, err := FromScript("MMH"); err == nil || !strings.Contains(err.Error(), "byte 3") {
		t.Errorf("got %v, want an error that names byte 3", err)
	}
}

func TestOnlyBasesMatchThemselves(t *testing.T) {
	for letter := range 256 {
		same, want := slices.Repeat([]byte{byte(letter)}, 11), 11
		if strings.IndexByte("ACGT", byte(letter)) >= 0 {
			want = 0
		}
		if _, nm := AppendMD(nil, Cigar{NewOp(Match, 11)}, same, same); nm != want {
			t.Errorf("%q: NM is %d, want %d", byte(letter), nm, want)
		}
	}
}

// slowMD goes through an edit script one column at a time.
func slowMD(script string, read, reference []byte) (md string, nm int) {
	run, i, j := 0, 0, 0
	for column, op := range script {
		switch {
		case op == 'I':
			i, nm = i+1, nm+1
		case op == 'D':
			if column == 0 || script[column-1] != 'D' {
				md, run = fmt.Sprintf("%s%d^", md, run), 0
			}
			md, j, nm = md+string(reference[j]), j+1, nm+1
		case read[i] == reference[j] && strings.IndexByte("ACGT", read[i]) >= 0:
			run, i, j = run+1, i+1, j+1
		default:
			md = fmt.Sprintf("%s%d%c", md, run, reference[j])
			run, i, j, nm = 0, i+1, j+1, nm+1
		}
	}
	return md + strconv.Itoa(run), nm
}

func randomAlignment(rng *rand.Rand) (script string, read, reference []byte) {
	const letters = "NRACGTACGTACGTACGTACGTACGTACGTACGTACGTACGT"
	ops := "SID" + strings.Repeat("M", rng.IntN(100))
	for range rng.IntN(200) {
		op, letter := ops[rng.IntN(len(ops))], letters[rng.IntN(len(letters))]
		script += string(op)
		if op != 'I' {
			reference = append(reference, letter)
		}
		if op == 'S' {
			letter = letters[rng.IntN(len(letters))]
		}
		if op != 'D' {
			read = append(read, letter)
		}
	}
	return script, read, reference
}

func TestScriptsAndMDAgreeWithColumns(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		script, read, reference := randomAlignment(rng)
		c, err := FromScript(script)
		if err != nil {
			t.Fatal(err)
		}
		c = slices.Concat(Cigar{NewOp(HardClip, 1), NewOp(SoftClip, 2)}, c, Cigar{NewOp(SoftClip, 1)})
		if got, want := c.Script(), strings.ReplaceAll(script, "S", "M"); got != want {
			t.Fatalf("%v has script %s, want %s", c, got, want)
		}
		wantMD, wantNM := slowMD(script, read, reference)
		md, nm := AppendMD([]byte("MD:Z:"), c, []byte("TTT"+string(read)+"T"), reference)
		if string(md) != "MD:Z:"+wantMD || nm != wantNM {
			t.Fatalf("%v of %s on %s: got %s and %d, want %s and %d", c, read, reference, md, nm, wantMD, wantNM)
		}
	}
}
