package fmindex

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strmap/strmap/internal/system/memory"
	"github.com/strmap/strmap/internal/system/mmap"
	"github.com/strmap/strmap/remap"
)

func defaultPlan(bases int64, threads int) plan {
	p := BuildOptions{}.leanestPlan(bases)
	p.threads = threads
	return p
}

// smallPlan cuts even a tiny text into many slices, walks and merge tasks.
func smallPlan(random *rand.Rand, bases int) plan {
	p := defaultPlan(int64(bases), 1+random.IntN(3))
	p.Rate = 1 << random.IntN(6)
	p.sliceLen = 32 * (1 + random.IntN(bases/32+1))
	p.sorters = 1 + random.IntN(p.threads)
	p.mergeRows, p.minWalk = blockRows<<random.IntN(4), 1+random.IntN(1<<random.IntN(7))
	return p
}

func mustBuild(t testing.TB, p plan, codes []byte) *Index {
	t.Helper()
	x, err := p.build(t.Context(), remap.Pack(codes), func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(x.Close)
	return x
}

func TestEveryPlanGivesTheSameCorrectIndex(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	texts := [][]byte{
		bytes.Repeat([]byte{0}, 1500), bytes.Repeat([]byte{3}, 1024), bytes.Repeat([]byte{0, 3}, 900),
		bytes.Repeat([]byte{1, 0, 2}, 700), bytes.Repeat(repetitive(random, 171), 12),
	}
	for range 120 {
		texts = append(texts, repetitive(random, 1+random.IntN(1<<random.IntN(13))))
	}
	for _, codes := range texts {
		p := smallPlan(random, len(codes))
		whole := defaultPlan(int64(len(codes)), 1)
		whole.Rate = p.Rate
		x, want := mustBuild(t, p, codes), mustBuild(t, whole, codes)
		if !slices.Equal(locateAll(x), newNaiveIndex(codes).suffixes) {
			t.Fatalf("plan %+v gives a wrong suffix array", p)
		}
		if !slices.EqualFunc(x.Tables(), want.Tables(), bytes.Equal) {
			t.Fatalf("plan %+v gives other bytes than one slice does", p)
		}
	}
}

// The slices are the end of a text of 2^33 letters, and their rows follow 2^32
// others. The memory for all that is never touched.
func TestBuildWithWidePositionsAndRows(t *testing.T) {
	const origin, lowRows = 1 << 33, 1<<32 + superRows
	random := rand.New(rand.NewPCG(4, 4))
	codes := repetitive(random, 5000)
	p := defaultPlan(int64(len(codes)), 2)
	p.Rate, p.sliceLen, p.sorters, p.mergeRows, p.minWalk = 8, 512, 1, 256, 20

	var arena mmap.Arena
	defer arena.Free()
	x := p.newIndex()
	x.blocks, x.samples = mmap.Make[block](&arena, lowRows/blockRows+p.blocks()), make([]uint32, p.samples())
	words := mmap.Make[uint64](&arena, remap.WordsFor(origin+int64(len(codes))))
	b := p.newBuilder(x, &arena)
	if err := arena.Err(); err != nil {
		t.Fatal(err)
	}
	copy(words[origin/32:], remap.Pack(codes).Words())
	b.begin(remap.FromWords(words, origin+int64(len(codes))))
	raiseRows(b, lowRows)
	for b.start > origin {
		if err := b.addSlices(t.Context()); err != nil {
			t.Fatal(err)
		}
	}

	naive := sortNaively(codes)
	for row, position := range naive.suffixes {
		if got := x.Locate(nil, []Row{lowRows + Row(row)})[0]; got != origin+position {
			t.Fatalf("row %d is at %d, want %d", lowRows+row, got, origin+position)
		}
	}
	for i := range len(codes) - 6 {
		from, want := naive.rows(codes[i+1:i+6]), naive.rows(codes[i:i+6])
		got := packKmer(x.ExtendLeft(Interval{lowRows + from.Lo, lowRows + from.Hi}, codes[i])).unpack()
		if got != (Interval{lowRows + want.Lo, lowRows + want.Hi}) {
			t.Fatalf("rows of %v are %v, want %v past %d", codes[i:i+6], got, want, lowRows)
		}
	}
}

// raiseRows puts whole superblocks of rows, which have no letters, below a new index.
func raiseRows(b *builder, by Row) {
	x := b.x
	*x.block(by) = x.blocks[0]
	for base := range b.first {
		b.first[base] += by
	}
	x.supers = slices.Repeat([][4]Row{b.first}, int(by/superRows)+1)
	x.rows, b.hole = by+1, by
	x.setHole(by, b.text.At(b.start-1))
}

func TestSortRanksAgreesWithSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for limit, n := range map[Row]int{1: 10, 1023: 5000, 1024: 5000, 1<<33 + 5: 150_000} {
		ranks := []Row{0, limit}
		for range n {
			ranks = append(ranks, Row(random.Uint64N(uint64(limit)+1)>>random.IntN(3)))
		}
		want := slices.Sorted(slices.Values(ranks))
		if sortRanks(ranks, make([]uint32, len(ranks)), limit, 3); !slices.Equal(ranks, want) {
			t.Errorf("ranks up to %d are out of order", limit)
		}
	}
}

func TestShapeGrowsWithTheGenome(t *testing.T) {
	for bases, want := range map[int64][2]uint64{
		1: {1, 1}, 48_502: {1, 6}, 133e6: {4, 12}, 1064e6: {8, 13}, 3192e6: {8, 13}, 15e9: {8, 13}, 32e9: {16, 13},
	} {
		if p := defaultPlan(bases, 1); [2]uint64{p.Rate, p.K} != want {
			t.Errorf("%d bases have rate %d and k %d, want %v", bases, p.Rate, p.K, want)
		}
	}
}

func TestPlansKeepToTheirBudget(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for range 2000 {
		bases := 1 + random.Int64N(MaxBases>>random.IntN(38))
		o := BuildOptions{Threads: 1 << random.IntN(11), Small: random.IntN(2) == 0}
		least := o.MinMemory(bases)
		o.Memory = least + random.Int64N(least)>>random.IntN(30)
		p, err := choosePlan(bases, o)
		if err != nil || p.memory() > o.Memory || p.threads > o.Threads || p.sliceLen%int(p.Rate) != 0 ||
			p.sliceLen > maxSliceLen || uint64(p.samples()) >= 1<<32 || p.shape != o.leanestPlan(bases).shape {
			t.Fatalf("%d bases with %+v: plan %+v, error %v", bases, o, p, err)
		}
		if _, err := choosePlan(bases, BuildOptions{Memory: least - 1, Small: o.Small}); err == nil {
			t.Fatalf("%d bases are planned in less than the least memory", bases)
		}
	}
}

func TestHumanGenomeIsPlannedAtFullSpeedIn12GB(t *testing.T) {
	p, err := choosePlan(3_192_610_800, BuildOptions{Threads: 2, Memory: 12 * memory.GB})
	if err != nil || p.sorters != 2 || p.slices() != fastSlices {
		t.Errorf("plan %+v, error %v", p, err)
	}
}

func TestSmallIndexOfAHumanGenomeLeavesRoomIn5500MB(t *testing.T) {
	const bases = 3_192_610_800
	for _, convert := range []bool{false, true} {
		size := bases / 4 // a genome also holds its bases
		for _, table := range (BuildOptions{Small: true, Convert: convert}).leanestPlan(bases).tableSizes() {
			size += table
		}
		if size > 5330e6 {
			t.Errorf("with Convert %v, it takes %d bytes", convert, size)
		}
	}
}

func TestSmallIndexLocatesAsTheDefaultDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for _, bases := range []int{1, 2, 7, 8, 15, 16, 17, 64, 3000} {
		text, convert := remap.Pack(repetitive(random, bases)), bases%2 == 0
		rows := make([]Row, 2*text.Len()+1)
		for i := range rows {
			rows[i] = Row(i)
		}
		var positions [2][]int64
		for i, small := range []bool{false, true} {
			built, err := Build(t.Context(), text, BuildOptions{Small: small, Convert: convert})
			if err != nil {
				t.Fatal(err)
			}
			t.Cleanup(built.Close)
			x, err := FromTables(built.Tables())
			if err != nil || x.Small() != small {
				t.Fatalf("%d bases with Small %v are not read back as that; error %v", bases, small, err)
			}
			positions[i] = x.Locate(nil, rows)
		}
		if !slices.Equal(positions[0], positions[1]) {
			t.Errorf("%d bases: the positions differ", bases)
		}
	}
}

func TestBuildStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	p := defaultPlan(1000, 2)
	p.sliceLen = 64
	var reports int
	_, err := p.build(ctx, remap.Pack(make([]byte, 1000)), func(float64) { reports++; cancel() })
	if !errors.Is(err, context.Canceled) || reports != 1 {
		t.Errorf("got error %v after %d slices", err, reports)
	}
}
