// Package methylation calls cytosines from bisulfite records in any order, by the
// defaults of MethylDackel's extract.
//
// A thread lists what a record shows at each cytosine of its strand (calls.go). The lists
// are sorted by place in bounded memory, with those of mates side by side. Then they are
// piled up into sites (pileup.go), which are written as bedGraph (bedgraph.go).
package methylation

import (
	"context"
	"io"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/finish/extsort"
	"github.com/strmap/strmap/internal/watch"
	"github.com/strmap/strmap/seqio"
)

// Context is what follows a cytosine on its strand. H is anything but G.
type Context uint8

// The contexts, and their number.
const (
	CpG Context = iota
	CHG
	CHH
	Contexts
)

func (c Context) String() string { return [...]string{"CpG", "CHG", "CHH"}[c] }

// Strands names the original top and bottom strands, and their complements.
var Strands = [...]string{"OT", "OB", "CTOT", "CTOB"}

// Output takes the calls of one context.
type Output struct {
	Writer  io.Writer // nil if they are not wanted
	Gzipped bool
}

// Options says what a Caller does.
type Options struct {
	Outputs [Contexts]Output
	// Bases at the start and the end of each mate, as it was sequenced, that give no calls.
	IgnoreFirst, IgnoreLast [2]int
	Counted                 bool // Counts will be asked for

	Memory  int64  // in bytes
	Dir     string // for temporary files
	Threads int
}

// Counts tells of the reads that pass the filters. Where mates overlap, both count.
type Counts struct {
	Reads             [len(Strands)]int64
	Calls, Methylated [Contexts]int64
	// In CpG, and also at the cycles that are ignored:
	CallsByCycle, MethylatedByCycle watch.ByCycle
}

// Caller calls on any number of threads.
type Caller struct {
	genome   *genome.Genome
	contigs  []*genome.Contig // by their numbers in records; nil if the genome has no such contig
	options  Options
	lists    *extsort.Sorter // nil if no output is wanted
	watchers []*watcher
}

// New returns a Caller for records under a header with these contigs, which may be in
// another order than the genome's. Callers defer Close.
func New(g *genome.Genome, header []seqio.Contig, o Options) (c *Caller, err error) {
	c = &Caller{genome: g, options: o}
	byName := make(map[string]*genome.Contig, len(g.Contigs()))
	for i, contig := range g.Contigs() {
		byName[contig.Name] = &g.Contigs()[i]
	}
	for _, contig := range header {
		c.contigs = append(c.contigs, byName[contig.Name])
	}
	if o.Outputs != [Contexts]Output{} {
		c.lists, err = extsort.New(extsort.Options{KeyLen: keyLen, Memory: o.Memory, Dir: o.Dir, Threads: o.Threads})
	}
	return c, err
}

// Close frees the memory and the temporary files.
func (c *Caller) Close() {
	if c.lists != nil {
		c.lists.Close()
	}
}

// NewWatcher returns the Watcher for one more thread. Calls must not overlap.
func (c *Caller) NewWatcher(ctx context.Context) watch.Watcher {
	w := &watcher{Caller: c, ctx: ctx}
	c.watchers = append(c.watchers, w)
	return w
}

// Counts returns the totals. It comes after the last record.
func (c *Caller) Counts() *Counts {
	total := new(Counts)
	for _, w := range c.watchers {
		for strand, n := range w.reads {
			total.Reads[strand] += n
		}
		for context, n := range w.calls {
			total.Calls[context] += n[unmethylated] + n[methylated]
			total.Methylated[context] += n[methylated]
		}
		total.CallsByCycle.Add(&w.byCycle[unmethylated])
		total.CallsByCycle.Add(&w.byCycle[methylated])
		total.MethylatedByCycle.Add(&w.byCycle[methylated])
	}
	return total
}

// Write writes the outputs, and tells advance what share is done. It comes once, after the last record.
func (c *Caller) Write(ctx context.Context, advance func(done float64)) error {
	if c.lists == nil {
		return nil
	}
	for _, w := range c.watchers {
		if err := c.lists.Add(ctx, &w.batch); err != nil {
			return err
		}
	}
	out := newBedGraphs(c.genome, c.options)
	if err := out.start(); err != nil {
		return err
	}
	p := pileup{out: out, threads: make([]window, c.options.Threads)}
	var piled int64
	err := c.lists.Each(ctx, func(lists extsort.Items, last bool) (int, error) {
		done, err := p.add(ctx, lists, last)
		if piled += int64(done); piled > 0 {
			advance(float64(piled) / float64(c.lists.Len()))
		}
		return done, err
	})
	if err != nil {
		return err
	}
	return out.end(ctx, p.sites)
}
