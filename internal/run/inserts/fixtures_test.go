package inserts

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/run/pipeline"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

const readLen = 100

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writeFile(t *testing.T, text []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	check(t, os.WriteFile(path, text, 0o600))
	return path
}

// pair is a simulated pair. Its name says what it should be.
type pair struct {
	name          string
	at            int // what it is sorted by
	first, second []byte
}

const (
	sound  = "sound"  // must be proper
	broken = "broken" // must not be
	either = "either"
)

// lab makes pairs from a reference of one contig.
type lab struct {
	*rand.Rand
	t       *testing.T
	letters []byte
	genome  *genome.Genome
}

func newLab(t *testing.T, seed uint64, bases int) *lab {
	t.Helper()
	l := &lab{Rand: rand.New(rand.NewPCG(seed, 1)), t: t}
	l.letters = simulate.RandomBases(l.Rand, bases, 0.5)
	var err error
	l.genome, err = genome.New([]string{"c"}, [][]byte{l.letters})
	check(t, err)
	t.Cleanup(func() { _ = l.genome.Close() })
	return l
}

func ends(o mapper.Orientation, donor []byte, at, size int) pair {
	p := pair{sound, at, donor[at : at+readLen], donor[at+size-readLen : at+size]}
	switch o {
	case mapper.FR:
		p.second = simulate.ReverseComplement(p.second)
	case mapper.RF:
		p.first = simulate.ReverseComplement(p.first)
	case mapper.FF:
	}
	return p
}

func (l *lab) size(mean, stdDev float64) int { return max(int(mean+stdDev*l.NormFloat64()), readLen+1) }

// shotgun returns pairs from all over the reference, in no order.
func (l *lab) shotgun(n int, o mapper.Orientation, mean, stdDev float64) (pairs []pair) {
	for range n {
		size := l.size(mean, stdDev)
		pairs = append(pairs, ends(o, l.letters, l.IntN(len(l.letters)-size), size))
	}
	return pairs
}

// junk returns pairs that map nowhere.
func (l *lab) junk(n int) (pairs []pair) {
	for range n {
		pairs = append(pairs, pair{either, 0, simulate.RandomBases(l.Rand, 40, 0.5), simulate.RandomBases(l.Rand, 40, 0.5)})
	}
	return pairs
}

// chimeras returns pairs of any orientation, whose mates are far apart.
func (l *lab) chimeras(n int) (pairs []pair) {
	for range n {
		size := 1500 + l.IntN(len(l.letters)-1500)
		p := ends(mapper.Orientation(l.IntN(3)), l.letters, l.IntN(len(l.letters)-size), size)
		p.name = broken
		pairs = append(pairs, p)
	}
	return pairs
}

// resequenced returns sorted pairs of 450 ± 50 from a donor that differs from the
// reference at the given breakpoints. Those with a mate on each side of one are broken.
func (l *lab) resequenced(donor []byte, breakpoints []int, cover int) (pairs []pair) {
	for range cover * len(donor) / (2 * readLen) {
		size := l.size(450, 50)
		p := ends(mapper.FR, donor, l.IntN(len(donor)-size), size)
		for _, b := range breakpoints {
			if p.at+readLen <= b && b <= p.at+size-readLen {
				p.name = broken
			} else if p.at < b && b < p.at+size {
				p.name = either
			}
		}
		pairs = append(pairs, p)
	}
	return sorted(pairs)
}

func sorted(lists ...[]pair) []pair {
	return slices.SortedStableFunc(slices.Values(slices.Concat(lists...)), func(a, b pair) int { return a.at - b.at })
}

func (l *lab) shuffled(lists ...[]pair) []pair {
	pairs := slices.Concat(lists...)
	l.Shuffle(len(pairs), func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })
	return pairs
}

// interleaved returns the pairs as FASTA.
func interleaved(pairs []pair) (text []byte) {
	for i, p := range pairs {
		text = fmt.Appendf(text, ">%s.%d/1\n%s\n>%[1]s.%[2]d/2\n%[4]s\n", p.name, i, p.first, p.second)
	}
	return text
}

// outcome is what mapping some pairs gives.
type outcome struct {
	library *Library
	records bytes.Buffer // a line for each primary one
}

type worker struct {
	library *Library
	mapper  *mapper.Mapper
}

func (w worker) Process(reads []seqio.Read, out *pipeline.Output) error {
	return w.library.Map(w.mapper, out.ReadsBefore, reads, func(records []seqio.Record) error {
		for _, r := range records {
			if r.Flags&seqio.Supplementary == 0 {
				out.Streams[0] = fmt.Appendf(out.Streams[0], "%t %s %d %d\n", r.Flags&seqio.ProperPair != 0, r.Read.Name, r.Pos, r.MapQ)
			}
		}
		return nil
	})
}

func (l *lab) mapper() *mapper.Mapper {
	m, err := mapper.New(l.genome, mapper.DefaultOptions())
	check(l.t, err)
	return m
}

// run maps pairs with the given models, or else with learned ones.
func (l *lab) run(pairs []pair, threads int, given ...mapper.InsertModel) *outcome {
	source, err := pipeline.Open([]string{writeFile(l.t, interleaved(pairs))}, seqio.ReadOptions{Interleaved: true})
	check(l.t, err)
	defer func() { _ = source.Close() }()
	o := &outcome{library: Given(given)}
	mappers := make([]*mapper.Mapper, threads)
	for i := range mappers {
		mappers[i] = l.mapper()
	}
	if given == nil {
		o.library, err = Learn(source, mappers)
		check(l.t, err)
	}
	var workers []pipeline.Worker
	for _, m := range mappers {
		workers = append(workers, worker{o.library, m})
	}
	check(l.t, pipeline.Run(l.t.Context(), []pipeline.Lane{{Open: func() (*pipeline.Source, error) { return source, nil }}}, workers, &o.records))
	return o
}

// proper returns how many pairs of a name are proper, and how many there are.
func (o *outcome) proper(name string) (proper, all int) {
	proper = bytes.Count(o.records.Bytes(), []byte("true "+name)) / 2
	return proper, proper + bytes.Count(o.records.Bytes(), []byte("false "+name))/2
}

// expectRight allows for the tails of a normal curve, and a pair or two at a block's edge.
func (o *outcome) expectRight(t *testing.T) {
	t.Helper()
	if proper, all := o.proper(sound); all == 0 || proper < all-all/300 {
		t.Errorf("%d of %d sound pairs are proper, with %+v", proper, all, o.library.Models())
	}
	if proper, all := o.proper(broken); proper > 0 {
		t.Errorf("%d of %d broken pairs are proper, with %+v", proper, all, o.library.Models())
	}
}

// listener keeps the warnings.
type listener struct {
	report.Silent
	warnings []string
}

func (l *listener) Warn(message string) { l.warnings = append(l.warnings, message) }
