package mapper

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strmap/strmap/seqio"
)

// awkwardContigs have diverged copies, tandem repeats and unknown bases. The last two are shorter than a read.
func awkwardContigs(random *rand.Rand) [][]byte {
	element := dna(random, 1500)
	var first []byte
	for range 4 {
		tandem := bytes.Repeat(dna(random, 1<<random.IntN(8)), 2+random.IntN(30))
		first = slices.Concat(first, dna(random, 1500), damaged(random, element, random.IntN(30)), damaged(random, tandem, len(tandem)/50),
			dna(random, 300), bytes.Repeat([]byte("N"), random.IntN(200)))
	}
	return [][]byte{first, slices.Concat(dna(random, 1500), damaged(random, first[1000:4000], 20)), dna(random, 700), dna(random, 20+random.IntN(100))}
}

// rearranged returns a noisy read that jumps, folds back, and runs round the ends of the contigs.
func rearranged(random *rand.Rand, contigs [][]byte) []byte {
	var read []byte
	contig, at := contigs[0], random.IntN(10_000)
	for len(read) < 500 || random.IntN(5) > 0 {
		stretch := make([]byte, 1+random.IntN(30<<random.IntN(8)))
		for i := range stretch {
			stretch[i], at = contig[at%len(contig)], at+1
		}
		switch random.IntN(9) {
		case 0:
			contig = contigs[random.IntN(len(contigs))]
		case 1:
			at += random.IntN(10 << random.IntN(8))
		case 2:
			at -= random.IntN(len(stretch))
		case 3:
			stretch = flipped(stretch)
		case 4:
			stretch = append(stretch, flipped(stretch)...)
		case 5:
			stretch = append(stretch, dna(random, random.IntN(600))...)
		case 6:
			stretch = dna(random, len(stretch))
		case 7:
			stretch = bytes.Repeat([]byte("N"), len(stretch))
		}
		read = append(read, stretch...)
	}
	if random.IntN(2) == 0 {
		read = flipped(read)
	}
	return damaged(random, read, len(read)*random.IntN(4)/30)
}

// Whatever the options, each record is a true alignment, and owes nothing to the reads before it.
func FuzzLongReads(f *testing.F) {
	for i := range 8 {
		f.Add(uint64(i), uint8(i*37))
	}
	f.Fuzz(func(t *testing.T, seed uint64, flags uint8) {
		random := seeded(seed)
		w := newWorld(t, awkwardContigs(random)...)
		options := func(o *Options) {
			o.All, o.FivePrimePrimary, o.SoftClipSplits, o.KeepSplitMapQ = flags&1 != 0, flags&2 != 0, flags&4 != 0, flags&8 != 0
			o.Alt, o.Circular = []bool{false, flags&16 != 0, false, false}, []bool{flags&32 != 0, false, flags&64 != 0, flags&64 != 0}
			if flags&128 != 0 {
				o.MinScore = 0
			}
		}
		bases := make([][]byte, 12)
		for i := range bases {
			bases[i] = rearranged(random, w.letters)
		}
		reads := single(bases...)
		records := w.run(t, reads, options)
		var last []string
		for i := range records {
			r := &records[i]
			if r.Read == &reads[len(reads)-1] {
				last = append(last, where(r))
			}
			if _, long := r.Tag("de"); long && r.Flags&seqio.Supplementary != 0 && r.Contig != 1 && primaryOf(records[:i]).Contig == 1 && flags&16 != 0 {
				t.Errorf("%s is primary on an ALT contig, though it has the part %s", r.Read.Name, where(r))
			}
		}
		expect(t, w.run(t, reads[len(reads)-1:], options), last...)
	})
}

// primaryOf returns the last primary record.
func primaryOf(records []seqio.Record) *seqio.Record {
	i := len(records) - 1
	for !isPrimary(&records[i]) {
		i--
	}
	return &records[i]
}
