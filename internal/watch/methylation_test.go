package watch_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/watch"
	"github.com/strmap/strmap/internal/watch/methylation"
)

// slowContext returns the context of a cytosine, or of a guanine on the other strand.
func slowContext(reference []byte, pos int) methylation.Context {
	step, partner := 1, byte('G')
	if reference[pos] == 'G' {
		step, partner = -1, 'C'
	}
	for i, context := range []methylation.Context{methylation.CpG, methylation.CHG} {
		if at := pos + (i+1)*step; at >= 0 && at < len(reference) && reference[at] == partner {
			return context
		}
	}
	return methylation.CHH
}

// slowStrand returns the strand's name, and its cytosine before and after conversion.
func slowStrand(r *record) (name, change string) {
	alongTop := r.has(sam.Reverse) == r.has(sam.Read2)
	switch {
	case alongTop && r.xg == "GA":
		return "CTOB", "GA"
	case alongTop:
		return "OT", "CT"
	case r.xg == "CT":
		return "CTOT", "CT"
	}
	return "OB", "GA"
}

// slowMethylation returns the bedGraph of each context, and the counts.
func slowMethylation(s *sample, o methylation.Options) (tables [methylation.Contexts]string, n methylation.Counts) {
	type sighting struct {
		template    int64
		contig, pos int
	}
	type base struct{ state, quality int } // the state is 0 if methylated, 1 if converted, or -1
	seen := map[sighting][]base{}
	for _, r := range s.records {
		if r.Flags&0xf04 != 0 || r.MapQ < 10 || r.has(sam.Paired) && !r.has(sam.ProperPair) {
			continue
		}
		strand, change := slowStrand(r)
		n.Reads[slices.Index(methylation.Strands[:], strand)]++
		for i, pos := range r.places {
			if pos < 0 || s.letters[r.Contig][pos] != change[0] {
				continue
			}
			b, context := base{strings.IndexByte(change, r.bases[i]), 255}, slowContext(s.letters[r.Contig], pos)
			if r.qualities != nil {
				b.quality = int(r.qualities[i])
			}
			isCall := b.state >= 0 && b.quality >= 5
			if isCall && context == methylation.CpG {
				n.CallsByCycle[r.mate()][watch.Bin(r.cycles[i])]++
				n.MethylatedByCycle[r.mate()][watch.Bin(r.cycles[i])] += int64(1 - b.state)
			}
			if r.cycles[i] < o.IgnoreFirst[r.mate()] || r.cycles[i] >= len(r.bases)-o.IgnoreLast[r.mate()] {
				continue
			}
			if isCall {
				n.Calls[context]++
				n.Methylated[context] += int64(1 - b.state)
			}
			key := sighting{r.template, r.Contig, pos}
			seen[key] = append(seen[key], b)
		}
	}

	const contigRoom = 1 << 20
	sites := map[int][2]int{}
	for key, bases := range seen {
		slices.SortFunc(bases, func(a, b base) int { return b.quality - a.quality })
		best := bases[0]
		if len(bases) == 2 && bases[1].state != best.state {
			best.quality -= bases[1].quality
		}
		if counts := sites[key.contig*contigRoom+key.pos]; best.state >= 0 && best.quality >= 5 {
			counts[best.state]++
			sites[key.contig*contigRoom+key.pos] = counts
		}
	}
	var rows [methylation.Contexts]strings.Builder
	for _, key := range slices.Sorted(maps.Keys(sites)) {
		contig, pos, yes, no := key/contigRoom, key%contigRoom, sites[key][0], sites[key][1]
		fmt.Fprintf(&rows[slowContext(s.letters[contig], pos)], "c%d\t%d\t%d\t%d\t%d\t%d\n", contig, pos, pos+1, 100*yes/(yes+no), yes, no)
	}
	for context, name := range []string{"CpG", "CHG", "CHH"} {
		tables[context] = `track type="bedGraph" description="strmap ` + name + " methylation levels\"\n" + rows[context].String()
	}
	return tables, n
}

// call returns the files of the first so many contexts, and the counts.
func call(t *testing.T, records []*record, o methylation.Options, contexts int, gzipped bool) ([]bytes.Buffer, *methylation.Counts) {
	t.Helper()
	files := make([]bytes.Buffer, contexts)
	for i := range files {
		o.Outputs[i] = methylation.Output{Writer: &files[i], Gzipped: gzipped}
	}
	o.Dir = t.TempDir()
	caller, err := methylation.New(theSample().genome, theSample().contigs, o)
	must(t, err)
	defer caller.Close()
	show(t, records, o.Threads, func() watch.Watcher { return caller.NewWatcher(t.Context()) })
	must(t, caller.Write(t.Context(), func(float64) {}))
	return files, caller.Counts()
}

func TestMethylationEqualsAPlainCount(t *testing.T) {
	for _, c := range []struct {
		options  methylation.Options
		contexts int
	}{
		{methylation.Options{Threads: 1}, 1},
		{methylation.Options{Threads: 2, Counted: true}, 0},
		{methylation.Options{Threads: 3, Counted: true, IgnoreFirst: [2]int{3, 11}, IgnoreLast: [2]int{7, 0}}, 3},
	} {
		c.options.Memory = 8 << 20
		want, wantCounts := slowMethylation(theSample(), c.options)
		files, counts := call(t, theSample().records, c.options, c.contexts, false)
		for i := range files {
			sameLines(t, files[i].String(), want[i])
		}
		if c.options.Counted && *counts != wantCounts {
			t.Errorf("got  %v\nwant %v", *counts, wantCounts)
		}
	}
}

// One place is too deep for one piece, and the little memory makes its lists spill. Mates must still meet.
func TestMethylationIsTheSameInLittleMemory(t *testing.T) {
	deep := sample{Rand: rand.New(rand.NewPCG(7, 8)), letters: theSample().letters}
	for _, flags := range []sam.Flags{0, sam.Paired | sam.ProperPair | sam.Read1, sam.Paired | sam.ProperPair | sam.Read2 | sam.Reverse} {
		deep.add(bam.Fields{Contig: 3, Pos: 100, MateContig: 3, MatePos: 100, MapQ: 60, Flags: flags}, 5000+int64(flags&sam.Paired), 40, 60, "CT")
	}
	for i := range 36_000 {
		again := *deep.records[i]
		again.template += 2
		deep.records = append(deep.records, &again)
	}
	deep.records = append(deep.records, theSample().records[:5000]...)
	roomy, _ := call(t, deep.records, methylation.Options{Threads: 1, Memory: 32 << 20}, 3, true)
	tight, _ := call(t, deep.records, methylation.Options{Threads: 3, Memory: 1 << 20}, 3, true)
	want, _ := slowMethylation(&deep, methylation.Options{})
	for i := range tight {
		if !bytes.Equal(tight[i].Bytes(), roomy[i].Bytes()) {
			t.Errorf("the bytes of %s depend on threads or memory", methylation.Context(i))
		}
		packed, err := gzip.NewReader(&tight[i])
		must(t, err)
		text, err := io.ReadAll(packed)
		must(t, err)
		sameLines(t, string(text), want[i])
	}
}
