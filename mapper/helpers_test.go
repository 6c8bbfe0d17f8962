package mapper

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/mapq"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/mapper/internal/alntest"
	"github.com/strmap/strmap/mapper/internal/effort"
	"github.com/strmap/strmap/seqio"
)

// world is a small reference, with its letters kept for checking records.
type world struct {
	*genome.Genome
	letters [][]byte
}

func newWorld(t testing.TB, contigs ...[]byte) world {
	t.Helper()
	return world{alntest.Genome(t, contigs...), contigs}
}

func (w world) mapper(t testing.TB, change ...func(*Options)) *Mapper {
	t.Helper()
	o := DefaultOptions()
	for _, f := range change {
		f(&o)
	}
	m, err := New(w.Genome, o)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// run maps reads, and checks every record.
func (w world) run(t testing.TB, reads []seqio.Read, change ...func(*Options)) []seqio.Record {
	t.Helper()
	m := w.mapper(t, change...)
	records := m.Map(reads)
	w.check(t, m, reads, records)
	return records
}

var (
	seeded, dna          = alntest.Seeded, alntest.DNA
	flipped, substituted = alntest.Flipped, alntest.Substituted
	single, mates        = alntest.Single, alntest.Mates
)

// damaged returns letters with up to the given number of random edits.
func damaged(random *rand.Rand, letters []byte, edits int) []byte {
	letters = slices.Clone(letters)
	for ; edits > 0 && len(letters) > 1; edits-- {
		switch i := random.IntN(len(letters)); random.IntN(8) {
		case 0:
			letters = slices.Delete(letters, i, i+1)
		case 1:
			letters = slices.Insert(letters, i, dna(random, 1)...)
		case 2:
			letters[i] = 'N'
		default:
			letters[i] = dna(random, 1)[0]
		}
	}
	return letters
}

func intTag(r *seqio.Record, key string) int {
	tag, _ := r.Tag(key)
	return int(tag.Int)
}

func textTag(r *seqio.Record, key string) string {
	tag, _ := r.Tag(key)
	return string(tag.Text)
}

// where describes a record as "flags contig:position CIGAR".
func where(r *seqio.Record) string {
	return fmt.Sprintf("%d c%d:%d %v", r.Flags, r.Contig, r.Pos, r.Cigar)
}

func expect(t *testing.T, records []seqio.Record, want ...string) {
	t.Helper()
	var got []string
	for i := range records {
		got = append(got, where(&records[i]))
	}
	if !slices.Equal(got, want) {
		t.Fatalf("got %q, want %q", got, want)
	}
}

func isPrimary(r *seqio.Record) bool { return r.Flags&(seqio.Secondary|seqio.Supplementary) == 0 }

// check holds records against the reads, the reference and each other.
func (w world) check(t testing.TB, m *Mapper, reads []seqio.Read, records []seqio.Record) {
	t.Helper()
	var primaries []*seqio.Record
	for i := range records {
		r := &records[i]
		if isPrimary(r) {
			primaries = append(primaries, r)
		}
		if len(primaries) == 0 || len(primaries) > len(reads) || r.Read != &reads[len(primaries)-1] {
			t.Fatalf("record %d is out of order", i)
		}
		if r.Flags&seqio.Unmapped == 0 {
			w.checkAlignment(t, &m.loader.Params.Scores, r)
		}
	}
	if len(primaries) != len(reads) {
		t.Fatalf("%d primary records for %d reads", len(primaries), len(reads))
	}
	for i := range reads {
		if effort.StartsPair(reads, i) {
			checkMate(t, primaries[i], primaries[i+1])
			checkMate(t, primaries[i+1], primaries[i])
		}
	}
}

func (w world) checkAlignment(t testing.TB, o *aln.Scoring, r *seqio.Record) {
	t.Helper()
	bases, contig := r.Read.Bases, w.letters[r.Contig]
	if r.Flags&seqio.Reverse != 0 {
		bases = flipped(bases)
	}
	if r.Pos < 0 || r.Pos+r.Cigar.ReferenceLen() > len(contig) || r.MapQ > mapq.Max {
		t.Fatalf("%s leaves its contig, or has MAPQ %d", where(r), r.MapQ)
	}
	if _, long := r.Tag("de"); long {
		alntest.CheckLong(t, r, contig)
		return
	}
	insert := len(bases)
	if textTag(r, "ZA") != "" { // thresholds follow what is left, and that is at least what is aligned
		insert = r.Cigar.ReferenceLen()
	}
	least := o.Thresholds(insert, 0).MinScore
	if r.Flags&seqio.ProperPair != 0 {
		least = o.Thresholds(insert, 0).MinMateScore
	}
	score, used := rescore(o, r.Cigar, bases, contig[r.Pos:])
	md, nm := cigar.AppendMD(nil, r.Cigar, bases, contig[r.Pos:])
	if used != len(bases) || score != intTag(r, "AS") || score < least || nm != intTag(r, "NM") || string(md) != textTag(r, "MD") {
		t.Fatalf("%s of %s has tags %v; want AS %d, NM %d, MD %s", where(r), bases, r.Tags, score, nm, md)
	}
}

// rescore returns the score of an alignment, and how many bases of the read it uses.
func rescore(o *aln.Scoring, ops cigar.Cigar, bases, reference []byte) (score, used int) {
	known := func(letter byte) bool { return bytes.IndexByte([]byte("ACGT"), letter) >= 0 }
	for _, op := range ops {
		switch n := op.Len(); op.Kind() {
		case cigar.Match:
			for i, base := range bases[used : used+n] {
				switch {
				case !known(base) || !known(reference[i]):
					score -= aln.AmbiguousPenalty
				case base == reference[i]:
					score += o.Match
				default:
					score -= o.Mismatch
				}
			}
			used, reference = used+n, reference[n:]
		case cigar.Insertion:
			score, used = score-o.InsertOpen-n*o.InsertExtend, used+n
		case cigar.Deletion:
			score, reference = score-o.DeleteOpen-n*o.DeleteExtend, reference[n:]
		default:
			used += n
		}
	}
	return score, used
}

func checkMate(t testing.TB, r, mate *seqio.Record) {
	t.Helper()
	has := func(r *seqio.Record, flag seqio.Flags) bool { return r.Flags&flag != 0 }
	agree := has(r, seqio.Paired) && has(r, seqio.FirstMate) == has(mate, seqio.SecondMate) &&
		has(r, seqio.MateUnmapped) == has(mate, seqio.Unmapped) && has(r, seqio.MateReverse) == has(mate, seqio.Reverse) &&
		has(r, seqio.ProperPair) == has(mate, seqio.ProperPair) &&
		r.MateContig == mate.Contig && r.MatePos == mate.Pos && r.TemplateLen == -mate.TemplateLen
	if !has(mate, seqio.Unmapped) {
		agree = agree && textTag(r, "MC") == mate.Cigar.String() && intTag(r, "MQ") == int(mate.MapQ)
	}
	if has(r, seqio.Unmapped) {
		agree = agree && r.Contig == mate.Contig && r.Pos == mate.Pos && !has(r, seqio.ProperPair)
	}
	if !agree {
		t.Fatalf("mates disagree:\n%+v\n%+v", r, mate)
	}
}
