package dp

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/biogo/biogo/align"
	"github.com/biogo/biogo/alphabet"
	"github.com/biogo/biogo/seq/linear"

	"github.com/strmap/strmap/cigar"
)

var defaultScores = Scores{Match: 1, Mismatch: 4, InsertOpen: 6, InsertExtend: 1, DeleteOpen: 6, DeleteExtend: 1, Ambiguous: 1}

func (s Scores) pair(x, y byte) int {
	switch {
	case x == ambiguous || y == ambiguous:
		return -s.Ambiguous
	case x == y, x == s.Converted && y == s.Original:
		return s.Match
	}
	return -s.Mismatch
}

// value is what Align maximises: the score less clip penalties, and then which
// ends are not clipped.
func value(t Task, score, start, end int) int {
	v := 4 * score
	if start > 0 {
		v -= 4*t.ClipLeft + 2
	}
	if end < len(t.Read) {
		v -= 4*t.ClipRight + 1
	}
	return v
}

const impossible = -1 << 50

// slowBest fills whole matrices, and returns the best value and its score.
func slowBest(s Scores, t Task) (best, score int) {
	type state struct{ match, insert, remove int }
	cells := make([][]state, len(t.Read)+1)
	for i := range cells {
		cells[i] = slices.Repeat([]state{{impossible, impossible, impossible}}, len(t.Text)+1)
	}
	best = impossible
	for i, x := range t.Read {
		for j, y := range t.Text {
			if j-i < t.Diagonal || j-i >= t.Diagonal+t.Width {
				continue
			}
			diagonal, up, left := cells[i][j], cells[i][j+1], cells[i+1][j]
			c := state{
				match:  4*s.pair(x, y) + max(value(t, 0, i, len(t.Read)), diagonal.match, diagonal.insert, diagonal.remove),
				insert: max(up.match-4*s.InsertOpen, up.insert) - 4*s.InsertExtend,
				remove: max(left.match-4*s.DeleteOpen, left.remove) - 4*s.DeleteExtend,
			}
			cells[i+1][j+1] = c
			if v := c.match + value(t, 0, 0, i+1); v > best {
				best = v
			}
		}
	}
	// The low bits say which ends were clipped.
	score = (best + 3) >> 2
	if -best&2 != 0 {
		score += t.ClipLeft
	}
	if -best&1 != 0 {
		score += t.ClipRight
	}
	return best, score
}

// replay scores c from the sequences, and checks its shape.
func replay(s Scores, t Task, textStart int, c cigar.Cigar) (Result, error) {
	r := Result{TextStart: textStart}
	if c[0].Kind() == cigar.SoftClip {
		r.ReadStart, c = c[0].Len(), c[1:]
	}
	clipped := 0
	if last := c[len(c)-1]; last.Kind() == cigar.SoftClip {
		clipped, c = last.Len(), c[:len(c)-1]
	}
	i, j := r.ReadStart, textStart
	for n, op := range c {
		if (op.Kind() == cigar.Match) != (n%2 == 0) || len(c)%2 == 0 || op.Len() == 0 {
			return r, fmt.Errorf("operation %d is out of place", n)
		}
		switch op.Kind() {
		case cigar.Insertion:
			r.Score -= s.InsertOpen + op.Len()*s.InsertExtend
			i += op.Len()
		case cigar.Deletion:
			r.Score -= s.DeleteOpen + op.Len()*s.DeleteExtend
			j += op.Len()
		default:
			for range op.Len() {
				r.Score += s.pair(t.Read[i], t.Text[j])
				i, j = i+1, j+1
			}
			if j-i < t.Diagonal || j-i >= t.Diagonal+t.Width {
				return r, fmt.Errorf("operation %d is outside the band", n)
			}
		}
	}
	if i+clipped != len(t.Read) {
		return r, fmt.Errorf("it covers %d bases of the read", i+clipped)
	}
	r.ReadEnd, r.TextEnd = i, j
	return r, nil
}

func randomCodes(rng *rand.Rand, n, letters int) []byte {
	codes := make([]byte, n)
	for i := range codes {
		codes[i] = byte(rng.IntN(letters))
	}
	return codes
}

// mutate makes about one change in every so many bases.
func mutate(rng *rand.Rand, codes []byte, every, letters int) []byte {
	var out []byte
	for i := 0; i < len(codes); i++ {
		switch rng.IntN(4 * every) {
		case 0, 1:
			out = append(out, byte(rng.IntN(letters)))
		case 2:
			out = append(out, randomCodes(rng, 1+rng.IntN(1<<rng.IntN(6)), letters)...)
		case 3:
			i += rng.IntN(1 << rng.IntN(6))
		default:
			out = append(out, codes[i])
		}
	}
	return out
}

func randomScores(rng *rand.Rand) Scores {
	if rng.IntN(3) == 0 {
		return defaultScores
	}
	// Some of these are too large for a byte, or for a lane.
	limit := []int{3, 8, 8, 40, 70}[rng.IntN(5)]
	return Scores{
		Match: 1 + rng.IntN(limit), Mismatch: rng.IntN(limit), Ambiguous: rng.IntN(limit),
		InsertOpen: rng.IntN(limit), InsertExtend: rng.IntN(3),
		DeleteOpen: rng.IntN(limit) << (rng.IntN(10) / 9 * 14), DeleteExtend: rng.IntN(3),
	}
}

func randomTask(rng *rand.Rand) Task {
	letters := []int{1, 2, 4, 4, 4, 5}[rng.IntN(6)]
	text := randomCodes(rng, rng.IntN(2<<rng.IntN(8)), letters)
	from := rng.IntN(len(text)/3 + 1)
	read := mutate(rng, text[from:len(text)-rng.IntN(len(text)/3+1)], 3+rng.IntN(50), letters)
	if rng.IntN(3) == 0 {
		head := randomCodes(rng, rng.IntN(30), letters)
		read, from = slices.Concat(head, read, randomCodes(rng, rng.IntN(30), letters)), from-len(head)
	}
	width := 16 * []int{1, 2, 2, 2, 3, 4, 5, 12}[rng.IntN(8)]
	clips := []int{0, 1, 4, 5, 5, 5, 100, 4000}
	t := Task{
		Read: read, Text: text, Diagonal: from + 2 - rng.IntN(width+4), Width: width,
		ClipLeft: clips[rng.IntN(len(clips))], ClipRight: clips[rng.IntN(len(clips))],
	}
	if rng.IntN(20) == 0 {
		t.Diagonal = rng.IntN(1000) - 500
	}
	return t
}

// check compares Align with the slow version, and with the portable fill.
func check(a *Aligner, s Scores, t Task) error {
	r, c := a.Align(nil, t)
	if len(t.Read) > 0 {
		if r2, c2 := trace(a, a.fill(&t), &t, nil); r2 != r || !slices.Equal(c, c2) {
			return fmt.Errorf("got %+v %v, but the portable fill gives %+v %v", r, c, r2, c2)
		}
	}
	best, score := slowBest(s, t)
	if r == (Result{}) && len(c) == 0 {
		if best > impossible && score > 0 {
			return fmt.Errorf("nothing aligned, want score %d", score)
		}
		return nil
	}
	replayed, err := replay(s, t, r.TextStart, c)
	if err != nil {
		return fmt.Errorf("%v: %w", c, err)
	}
	if got := value(t, r.Score, r.ReadStart, r.ReadEnd); replayed != r || got != best {
		return fmt.Errorf("got %+v %v of value %d; it replays as %+v, and the best value is %d", r, c, got, replayed, best)
	}
	return nil
}

func TestAlignAgreesWithFullMatrix(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 400 {
		s := randomScores(rng)
		if round%4 > 1 { // C to T, and G to A
			s.Original, s.Converted = byte(round%4-1), byte(3-round%2*3)
		}
		a := NewAligner(s)
		for range 20 {
			task := randomTask(rng)
			if err := check(a, s, task); err != nil {
				t.Fatalf("%+v\n%+v\n%v", s, task, err)
			}
		}
	}
}

func TestScoreAgreesWithBiogo(t *testing.T) {
	oracle := align.SWAffine{GapOpen: -6, Matrix: align.Linear{
		{0, -1, -1, -1, -1},
		{-1, 1, -4, -4, -4},
		{-1, -4, 1, -4, -4},
		{-1, -4, -4, 1, -4},
		{-1, -4, -4, -4, 1},
	}}
	sequence := func(codes []byte) *linear.Seq {
		letters := make([]alphabet.Letter, len(codes))
		for i, code := range codes {
			letters[i] = alphabet.Letter("acgt"[code])
		}
		return linear.NewSeq("", letters, alphabet.DNAgapped)
	}
	rng, a := rand.New(rand.NewPCG(2, 2)), NewAligner(defaultScores)
	for range 200 {
		text := randomCodes(rng, 120, 4)
		read := mutate(rng, text[10:110], 25, 4)
		pairs, err := oracle.Align(sequence(text), sequence(read))
		if err != nil {
			t.Fatal(err)
		}
		want := 0
		for _, pair := range pairs {
			want += pair.(interface{ Score() int }).Score()
		}
		if r, c := a.Align(nil, Task{Read: read, Text: text, Diagonal: -256, Width: 384}); r.Score != want {
			t.Fatalf("read %v, text %v: %v scores %d, but biogo's %v scores %d", read, text, c, r.Score, pairs, want)
		}
	}
}

func TestTiesAndGaps(t *testing.T) {
	const left, right = "GATTCGCTAGGCATCGTCAG", "CTGACCGTATGCGGATCTTG"
	encode := func(letters string) []byte {
		codes := make([]byte, len(letters))
		for i := range codes {
			codes[i] = byte(strings.IndexByte("ACGTN", letters[i]))
		}
		return codes
	}
	for _, c := range []struct {
		name, read, text string
		clip             int
		want             string
	}{
		{"deletion in a run", left + "TTT" + right, left + "TTTTT" + right, 5, "20M2D23M"},
		{"insertion in a repeat", left + "TATATA" + right, left + "TATA" + right, 5, "20M2I24M"},
		{"a tie is not clipped", "A" + left + "A", "C" + left + "C", 4, "22M"},
		{"a cheaper clip", "A" + left + "A", "C" + left + "C", 3, "1S20M1S"},
		{"over both ends of the text", "ACG" + left + "TT", left, 5, "3S20M2S"},
		{"N does not match N", "NNNN", "NNNN", 5, ""},
	} {
		held := cigar.Cigar{cigar.NewOp(cigar.Match, 7)}
		task := Task{Read: encode(c.read), Text: encode(c.text), Diagonal: -3, Width: 16, ClipLeft: c.clip, ClipRight: c.clip}
		if _, got := NewAligner(defaultScores).Align(held, task); got.String() != "7M"+c.want {
			t.Errorf("%s: got %v, want 7M%s", c.name, got, c.want)
		}
	}
}

func TestScoresAroundTheLimitOfALane(t *testing.T) {
	text, a := randomCodes(rand.New(rand.NewPCG(3, 3)), 100_000, 4), NewAligner(defaultScores)
	for _, n := range []int{8116, 8117, 8118, 8119, 16_500, len(text)} {
		r, c := a.Align(nil, Task{Read: text[:n], Text: text, Diagonal: -8, Width: 16, ClipLeft: 5, ClipRight: 5})
		if r != (Result{Score: n, ReadEnd: n, TextEnd: n}) || len(c) != 1 {
			t.Errorf("%d matches: got %+v %v", n, r, c)
		}
	}
}

// typicalTask has a substitution and a deletion.
func typicalTask(length, width int) Task {
	text := randomCodes(rand.New(rand.NewPCG(4, 4)), length+width, 4)
	read := slices.Delete(slices.Clone(text[width/2:][:length+3]), length/2, length/2+3)
	read[length/4] ^= 1
	return Task{Read: read, Text: text, Width: width, ClipLeft: 5, ClipRight: 5}
}

func BenchmarkAlign(b *testing.B) {
	for _, width := range []int{16, 32, 64, 256} {
		b.Run(fmt.Sprintf("length=150/width=%d", width), func(b *testing.B) {
			a, task := NewAligner(defaultScores), typicalTask(150, width)
			var c cigar.Cigar
			b.ReportAllocs()
			for b.Loop() {
				_, c = a.Align(c[:0], task)
			}
		})
	}
}
