package fmindex

// The index is built from the text's end to its start, a slice at a time, so
// that no suffix array of the whole text ever exists. The method is that of
// P. Ferragina, T. Gagie and G. Manzini, "Lightweight Data Indexing and
// Compression in External Memory". At any time the index holds the suffixes
// from some position on. For the slice before that position:
//
//  1. sort: SA-IS orders the slice's suffixes among themselves (build_sort.go);
//  2. rank: walks through the index find how many of its suffixes precede each
//     of them (build_rank.go);
//  3. merge: the slice's rows are inserted at those ranks (build_merge.go).
//
// Several slices are sorted at once; ranking and merging use all threads on one
// slice. The number of slices is bounded, so the whole takes linear time.

import (
	"context"
	"errors"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/internal/system/mmap"
	"github.com/strmap/strmap/internal/system/parallel"
	"github.com/strmap/strmap/remap"
)

// BuildOptions set what Build may use. Only Convert and Small change the index.
type BuildOptions struct {
	Threads int   // 0: all that the process may use
	Memory  int64 // bytes at the peak, the index included; 0: no limit
	// Progress, if set, is told now and then what share of the work is done.
	Progress func(done float64)
	// Convert makes every C of both strands a T, as bisulfite does. They are then no
	// longer complements, so patterns grow only to the left: BothLeft and BothRight
	// mean nothing.
	Convert bool
	// Small keeps the text position of only one row in [SmallRate]. Every answer is the
	// same, but Locate takes more steps.
	Small bool
}

// Build indexes both strands of text. Close the index to free its memory.
func Build(ctx context.Context, text remap.Packed, o BuildOptions) (*Index, error) {
	p, err := choosePlan(text.Len(), o)
	if err != nil {
		return nil, err
	}
	if o.Progress == nil {
		o.Progress = func(float64) {}
	}
	return p.build(ctx, text, o.Progress)
}

func (p plan) build(ctx context.Context, forward remap.Packed, progress func(float64)) (*Index, error) {
	x := p.newIndex()
	if err := p.buildBWT(ctx, x, forward, progress); err != nil {
		x.Close()
		return nil, err
	}
	x.kmers = mmap.Make[kmerEntry](&x.arena, p.kmers())
	if err := x.arena.Err(); err != nil {
		x.Close()
		return nil, err
	}
	if x.converted {
		x.fillConvertedKmers(p.threads)
	} else {
		x.fillKmers(p.threads)
	}
	return x, nil
}

// builder grows an index leftwards through a text.
type builder struct {
	plan
	x       *Index
	text    remap.Packed // both strands
	start   int64        // x holds the suffixes from here on
	hole    Row          // of the suffix at start
	first   [4]Row       // C: the first row that starts with each base
	sorted  []sortedSlice
	scratch []byte
	mergers []merger
}

func (p plan) buildBWT(ctx context.Context, x *Index, forward remap.Packed, progress func(float64)) error {
	var work mmap.Arena
	defer work.Free()
	x.blocks = mmap.Make[block](&x.arena, p.blocks())
	x.samples = mmap.Make[uint32](&x.arena, p.samples())
	words := mmap.Make[uint64](&work, remap.WordsFor(2*forward.Len()))
	b := p.newBuilder(x, &work)
	if err := errors.Join(x.arena.Err(), work.Err()); err != nil {
		return err
	}
	text := bothStrands(words, forward)
	if x.converted {
		for i, word := range words {
			words[i] = twobit.CToT.Apply(word)
		}
	}
	b.begin(text)
	for b.start > 0 {
		if err := b.addSlices(ctx); err != nil {
			return err
		}
		progress(1 - float64(b.start)/float64(b.text.Len()))
	}
	return nil
}

func (p plan) newBuilder(x *Index, work *mmap.Arena) *builder {
	b := &builder{plan: p, x: x, sorted: make([]sortedSlice, p.sorters), mergers: make([]merger, p.threads)}
	b.scratch = mmap.Cast[byte](mmap.Make[uint64](work, p.scratchBytes()/8+1))
	for i := range b.sorted {
		b.sorted[i].rows = mmap.Make[byte](work, p.sliceLen)
		b.sorted[i].samples = mmap.Make[uint32](work, p.sliceLen/int(p.Rate)+1)
		b.sorted[i].tallies = mmap.Make[[5]uint32](work, p.sliceLen/tallyRows+1)
	}
	return b
}

// begin makes the index hold just the sentinel's suffix.
func (b *builder) begin(text remap.Packed) {
	b.text, b.start = text, text.Len()
	x, base := b.x, text.At(b.start-1)
	x.rows, x.supers, b.first = 1, [][4]Row{{1, 1, 1, 1}}, [4]Row{1, 1, 1, 1}
	x.setHole(0, base)
	x.blocks[0].halves[0] = half{low: uint64(base & 1), high: uint64(base >> 1)}
	if uint64(b.start)%b.Rate == 0 {
		x.blocks[0].halves[0].marks, x.samples[0] = 1, uint32(b.start>>x.rateShift)
	}
	setCounts(x.blocks[:1], tally{})
}

// addSlices sorts as many slices as there are sorters, and merges each in turn.
func (b *builder) addSlices(ctx context.Context) error {
	length := int64(b.sliceLen)
	last := (b.start - 1) / length
	round := b.sorted[:min(int64(b.sorters), last+1)]
	parallel.For(b.threads, len(round), func(_, i int) {
		from := (last - int64(i)) * length
		round[i].sort(b.text, from, min(from+length, b.start), b.x.rateShift, b.scratch[i*b.sorterBytes():])
	})
	for i := range round {
		if err := ctx.Err(); err != nil {
			return err
		}
		b.add(&round[i])
	}
	return nil
}

// bothStrands writes forward and then its reverse complement into zeroed words.
func bothStrands(words []uint64, forward remap.Packed) remap.Packed {
	n := forward.Len()
	copy(words, forward.Words())
	for done := int64(0); done < n; done += 32 {
		left := n - done
		word := twobit.ReverseComplement(forward.Word(max(left-32, 0))) >> (2 * max(32-left, 0))
		at, shift := (n+done)/32, 2*(n%32)
		words[at] |= word << shift
		words[at+1] |= word >> (64 - shift)
	}
	return remap.FromWords(words, 2*n)
}
