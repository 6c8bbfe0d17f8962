package methylation

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/format/bgzf"
	"github.com/strmap/strmap/internal/system/parallel"
)

// chunkSites are formatted and compressed together. The number is fixed, so that the bytes of
// a gzipped file depend on neither threads nor memory.
const chunkSites = 1 << 14

// bedGraphs writes sites, each to the output for its context.
type bedGraphs struct {
	genome  *genome.Genome
	outputs [Contexts]Output
	threads []formatter
	waiting []site
}

type formatter struct {
	text, packed [Contexts][]byte
	blocks       bgzf.Encoder
}

func newBedGraphs(g *genome.Genome, o Options) *bedGraphs {
	return &bedGraphs{genome: g, outputs: o.Outputs, threads: make([]formatter, o.Threads)}
}

func (b *bedGraphs) start() error {
	f := &b.threads[0]
	for context := range Contexts {
		f.text[context] = fmt.Appendf(nil, "track type=\"bedGraph\" description=\"strmap %s methylation levels\"\n", context)
	}
	b.compress(f)
	return b.write(f)
}

// add takes the next sites. It writes once there is a chunk for each thread.
func (b *bedGraphs) add(ctx context.Context, sites []site) error {
	if b.waiting = append(b.waiting, sites...); len(b.waiting) < chunkSites*len(b.threads) {
		return nil
	}
	return b.writeWaiting(ctx, len(b.waiting)/chunkSites*chunkSites)
}

// end takes the last sites.
func (b *bedGraphs) end(ctx context.Context, sites []site) error {
	b.waiting = append(b.waiting, sites...)
	if err := b.writeWaiting(ctx, len(b.waiting)); err != nil {
		return err
	}
	var last formatter
	for context := range Contexts {
		last.packed[context] = []byte(bgzf.EndBlock)
	}
	return b.write(&last)
}

func (b *bedGraphs) writeWaiting(ctx context.Context, n int) error {
	chunks := slices.Collect(slices.Chunk(b.waiting[:n], chunkSites))
	err := parallel.InTurn(ctx, len(b.threads), len(chunks), func(thread, i int) error {
		b.format(&b.threads[thread], chunks[i])
		b.compress(&b.threads[thread])
		return nil
	}, func(thread, _ int) error { return b.write(&b.threads[thread]) })
	b.waiting = slices.Delete(b.waiting, 0, n)
	return err
}

func (b *bedGraphs) format(f *formatter, sites []site) {
	for context := range Contexts {
		f.text[context] = f.text[context][:0]
	}
	var contig genome.Contig
	for _, s := range sites {
		if s.pos >= contig.Start+int64(contig.Len) {
			contig = b.genome.Contigs()[b.genome.ContigAt(s.pos)]
		}
		pos, yes, no := uint64(s.pos-contig.Start), uint64(s.counts[methylated]), uint64(s.counts[unmethylated])
		line := append(f.text[s.context], contig.Name...)
		for _, n := range [...]uint64{pos, pos + 1, 100 * yes / (yes + no), yes, no} {
			line = strconv.AppendUint(append(line, '\t'), n, 10)
		}
		f.text[s.context] = append(line, '\n')
	}
}

func (b *bedGraphs) compress(f *formatter) {
	for context, out := range b.outputs {
		if out.Gzipped {
			f.packed[context] = f.blocks.AppendBlocks(f.packed[context][:0], f.text[context])
		}
	}
}

func (b *bedGraphs) write(f *formatter) error {
	for context, out := range b.outputs {
		data := f.text[context]
		if out.Gzipped {
			data = f.packed[context]
		}
		if out.Writer != nil && len(data) > 0 {
			if _, err := out.Writer.Write(data); err != nil {
				return err
			}
		}
	}
	return nil
}
