package finish

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/finish/duplicates"
	"github.com/strmap/strmap/internal/finish/extsort"
	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/bamindex"
	"github.com/strmap/strmap/internal/format/bgzf"
	"github.com/strmap/strmap/internal/system/memory"
	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

// sample is pairs of 150 bases at 30-fold cover, mapped and encoded.
type sample struct {
	header  Header
	records []byte
	reads   int
	mapping time.Duration // what that took
}

func mapSample(tb testing.TB, pairs int) sample {
	tb.Helper()
	contig := simulate.RandomBases(rand.New(rand.NewPCG(1, 1)), 10*pairs, 0.4)
	simulator, err := simulate.New([]simulate.Contig{{Name: "c0", Letters: contig}}, simulate.Options{
		Seed: 1, Divergence: 0.001, ReadLen: 150, Paired: true, InsertMean: 400, InsertStdDev: 50,
	})
	must(tb, err)
	reads, err := simulator.Reads(pairs)
	must(tb, err)
	g, err := genome.New([]string{"c0"}, [][]byte{contig})
	must(tb, err)
	options := mapper.DefaultOptions()
	options.Inserts = mapper.NewInsertModel(400, 50)
	m, err := mapper.New(g, options)
	must(tb, err)
	header, err := seqio.NewHeader([]seqio.Contig{{Name: "c0", Len: len(contig)}})
	must(tb, err)

	s := sample{header: Header(header.AppendSAM(nil)).Sorted(), reads: len(reads)}
	encoder, batch := seqio.Encoder{Header: header}, []byte{}
	for reads := range slices.Chunk(reads, 256) {
		start, records := time.Now(), m.Map(reads)
		for i := range records {
			batch = encoder.AppendBAM(batch, &records[i])
		}
		s.mapping += time.Since(start)
		s.records, batch = append(s.records, batch...), batch[:0]
	}
	must(tb, g.Close())
	return s
}

// timedBAM times the one step that threads must take in turn.
type timedBAM struct {
	BAM
	inTurn time.Duration
}

type timedEncoder struct {
	Encoder
	inTurn *time.Duration
}

func (f *timedBAM) NewEncoder() Encoder { return timedEncoder{f.BAM.NewEncoder(), &f.inTurn} }

func (e timedEncoder) Write() error {
	defer addTime(e.inTurn)()
	return e.Encoder.Write()
}

func addTime(total *time.Duration) (stop func()) {
	start := time.Now()
	return func() { *total += time.Since(start) }
}

// BenchmarkStages times each stage on one thread, in nanoseconds for a read. "serial"
// is the part of them that only one thread can do at a time: cutting the records into
// pieces and blocks, writing the file, and joining the index. "threads-fed" is the whole
// job over that part: with so many threads, it takes as long as all the rest. The sample
// is from a small genome without repeats, which maps far faster than a real one.
func BenchmarkStages(b *testing.B) {
	s := mapSample(b, 200_000)
	for name, size := range map[string]int64{"in memory": memory.GB, "spilled": LeastMemory} {
		b.Run(name, func(b *testing.B) {
			var intake, finding, writing, serial time.Duration
			for b.Loop() {
				dir := b.TempDir()
				f, err := New(s.header, Options{Sort: true, Duplicates: &duplicates.Options{OpticalDistance: 100}, Memory: size, Dir: dir, Threads: 1})
				must(b, err)
				stop := addTime(&intake)
				s.handTo(b, f)
				stop()

				stop = addTime(&finding)
				_, err = f.FindDuplicates(b.Context(), func(float64) {})
				must(b, err)
				stop()

				format := &timedBAM{BAM: BAM{Out: create(b, dir, "bam"), Header: s.header, Index: bamindex.NewWriter(create(b, dir, "bai"), bamindex.BAI, 1)}}
				stop = addTime(&writing)
				must(b, f.Write(b.Context(), format, nil, func(float64) {}))
				stop()

				serial += format.inTurn + timeCutting(b, s, format.Limits(), f.Spilled() > 0)
				f.Close()
			}
			perRead := func(d time.Duration) float64 { return float64(d) / float64(b.N*s.reads) }
			mapping := s.mapping * time.Duration(b.N)
			for unit, d := range map[string]time.Duration{"map": mapping, "intake": intake, "duplicates": finding, "sort+write": writing, "serial": serial} {
				b.ReportMetric(perRead(d), unit+"-ns/read")
			}
			b.ReportMetric(float64(mapping+intake+finding+writing)/float64(serial), "threads-fed")
			b.ReportMetric(0, "ns/op")
		})
	}
}

func (s sample) handTo(tb testing.TB, f *Finisher) {
	in := f.NewIntake()
	in.Begin(0, "")
	for record := range bam.Records(s.records) {
		if err := in.Add(tb.Context(), func(dst []byte) []byte { return append(dst, record...) }); err != nil {
			tb.Fatal(err)
		}
	}
	must(tb, in.Flush(tb.Context()))
}

// timeCutting times cutPieces by itself. A spill makes the same pass over the
// records to cut blocks, and a third over their signatures.
func timeCutting(b *testing.B, s sample, limits Limits, spilled bool) (d time.Duration) {
	f, err := New(s.header, Options{Memory: memory.GB, Dir: b.TempDir(), Threads: 1})
	must(b, err)
	defer f.Close()
	s.handTo(b, f)
	must(b, f.records.Each(b.Context(), func(items extsort.Items, last bool) (int, error) {
		defer addTime(&d)()
		return len(cutPieces(items, limits, last)), nil
	}))
	if spilled {
		return 3 * d
	}
	return d
}

func create(tb testing.TB, dir, name string) *os.File {
	file, err := os.Create(filepath.Join(dir, name))
	must(tb, err)
	tb.Cleanup(func() { must(tb, file.Close()) })
	return file
}

// sortedBlocks returns the sample in coordinate order, as the texts of blocks.
func (s sample) sortedBlocks() [][]byte {
	blocks := [][]byte{nil}
	for _, record := range slices.SortedStableFunc(bam.Records(s.records), byCoordinate) {
		if len(blocks[len(blocks)-1])+len(record) > bgzf.BlockData {
			blocks = append(blocks, nil)
		}
		blocks[len(blocks)-1] = append(blocks[len(blocks)-1], record...)
	}
	return blocks
}

func deflatedSize(blocks [][]byte, deflate func(dst, text []byte) []byte) (size int) {
	var out []byte
	for _, block := range blocks {
		out = deflate(out[:0], block)
		size += len(out)
	}
	return size
}

// BenchmarkDeflateBAM compares the encoder that knows BAM with the library's levels.
func BenchmarkDeflateBAM(b *testing.B) {
	s := mapSample(b, 30_000)
	blocks := s.sortedBlocks()
	run := func(name string, deflate func(dst, text []byte) []byte) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(s.records)))
			size := 0
			for b.Loop() {
				size = deflatedSize(blocks, deflate)
			}
			b.ReportMetric(float64(size)/float64(s.reads), "bytes/read")
		})
	}
	run("own", new(bgzf.Encoder).AppendRecords)
	for _, level := range []bgzf.Level{1, 5, 6, 7} {
		run(fmt.Sprint("library-", level), (&bgzf.Encoder{Level: level}).AppendBlocks)
	}
}

// Wrong hints would still give a valid file, only a larger one.
func TestSortedBAMIsNearlyAsSmallAsTheLibraryMakesIt(t *testing.T) {
	s := mapSample(t, 3000)
	for record := range bam.Records(s.records) {
		clear(record.Qualities()[10:]) // or they would hide all else
	}
	blocks := s.sortedBlocks()
	own, thorough := deflatedSize(blocks, new(bgzf.Encoder).AppendRecords), deflatedSize(blocks, (&bgzf.Encoder{Level: 2}).AppendRecords)
	if own > thorough*103/100 {
		t.Errorf("level 1 gives %d bytes, and level 2 %d", own, thorough)
	}
}
