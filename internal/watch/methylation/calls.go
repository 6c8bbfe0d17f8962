package methylation

import (
	"context"
	"encoding/binary"
	"fmt"
	"math/bits"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/finish/extsort"
	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/watch"
	"github.com/strmap/strmap/remap"
)

// MethylDackel's defaults.
const (
	minMapQ    = 10
	minQuality = 5
	leftOut    = sam.Unmapped | sam.Secondary | sam.Supplementary | sam.QCFail | sam.Duplicate
)

// A record's list starts with a key of two big-endian words: a position in the genome, and
// the template's number with a last bit for the mate. Each cytosine follows, as its distance
// from the one before (a varint), a byte for its context and state, and the base's quality.
const (
	keyLen    = 16
	stateBits = 4

	// maxMateDistance is how far apart mates may start and still share a position in
	// their keys. It trades the length of reads that can overlap against a window's size.
	maxMateDistance = 1 << 16

	// batchBytes trades the memory of a thread against how often it takes a lock.
	batchBytes = 64 << 10

	noQuality = 255
)

// The states of a cytosine. Another base is no call, but contradicts the mate's.
const (
	unmethylated = iota
	methylated
	otherBase
)

// states gives the state that a base of SEQ shows, on the top strand and on the bottom one.
var states = func() (table [2][16]byte) {
	for base := range 16 {
		table[0][base], table[1][base] = otherBase, otherBase
	}
	table[0][bam.C], table[0][bam.T] = methylated, unmethylated
	table[1][bam.G], table[1][bam.A] = methylated, unmethylated
	return table
}()

type watcher struct {
	*Caller
	ctx   context.Context // which stops a spill
	batch extsort.Batch
	codes []byte

	reads   [len(Strands)]int64
	calls   [Contexts][otherBase + 1]int64
	byCycle [otherBase + 1]watch.ByCycle
}

func passes(r *watch.Record) bool {
	flags, blocks := r.Flags(), r.Alignment.Blocks
	if flags&leftOut != 0 || r.MapQ() < minMapQ || len(blocks) == 0 ||
		flags&sam.Paired != 0 && flags&(sam.ProperPair|sam.MateUnmapped) != sam.ProperPair {
		return false
	}
	last := blocks[len(blocks)-1]
	return last.Read+last.Len <= r.ReadLen()
}

// strandOf returns an index into Strands, which is odd for the bottom strand. Without
// an XG tag, the library is taken to be directional.
func strandOf(r *watch.Record) int {
	flipped := (r.Flags()&sam.Reverse != 0) != (r.Mate() == 1)
	bottom, known := r.ConvertedStrand()
	if !known {
		bottom = flipped
	}
	strand := 0
	if bottom {
		strand++
	}
	if bottom != flipped {
		strand += 2
	}
	return strand
}

func (w *watcher) Watch(r *watch.Record) error {
	if !passes(r) {
		return nil
	}
	strand := strandOf(r)
	w.reads[strand]++

	contig, from := w.contigs[r.Contig()], r.Pos()
	if contig == nil {
		return fmt.Errorf("read %q lies on a contig that the reference lacks; give the reference that it was mapped to", r.Name())
	}
	if mate := r.MatePos(); r.Flags()&sam.Paired != 0 && r.MateContig() == r.Contig() && mate >= 0 && from-mate <= maxMateDistance {
		from = min(from, mate)
	}
	list := binary.BigEndian.AppendUint64(w.batch.Bytes, uint64(contig.Start)+uint64(from))
	list = binary.BigEndian.AppendUint64(list, uint64(r.Template)<<1|uint64(r.Mate()))
	if list = w.appendCalls(list, r, contig, from, strand&1); len(list) == len(w.batch.Bytes)+keyLen {
		w.batch.Bytes = list[:len(w.batch.Bytes)]
		return nil
	}
	w.batch.Bytes = list
	if w.batch.EndItem(); len(list) < batchBytes {
		return nil
	}
	return w.lists.Add(w.ctx, &w.batch)
}

// appendCalls counts a record's cytosines, and lists the wanted ones from a position on.
func (w *watcher) appendCalls(list []byte, r *watch.Record, contig *genome.Contig, previous, bottom int) []byte {
	o, mate, bases, qualities := &w.options, r.Mate(), r.Bases(), r.Qualities()
	// The calls come from [from, to) of SEQ.
	from, to := o.IgnoreFirst[mate], r.Alignment.WholeLen-o.IgnoreLast[mate]
	if r.Flags()&sam.Reverse != 0 {
		from, to = o.IgnoreLast[mate], r.Alignment.WholeLen-o.IgnoreFirst[mate]
	}
	from, to = from-r.Alignment.HardClipped, to-r.Alignment.HardClipped
	onlyCpG := !o.Counted && o.Outputs[CHG].Writer == nil && o.Outputs[CHH].Writer == nil
	plain := r.Pos() >= margin && r.Alignment.End+wordBases <= contig.Len &&
		!w.genome.Ambiguous(contig.Start+int64(r.Pos()-margin), contig.Start+int64(r.Alignment.End+margin))

	for _, block := range r.Alignment.Blocks {
		for done, length := 0, min(block.Len, contig.Len-block.Pos); done < length; done += step {
			all, cpg, chg := cytosines(w.word(contig, block.Pos+done-margin, plain), bottom)
			if onlyCpG {
				all = cpg
			}
			for all &= 1<<(2*min(step, length-done)) - 1; all != 0; all &= all - 1 {
				bit := bits.TrailingZeros64(all) & 63
				offset, context := done+bit/2, CHH-Context(cpg>>bit&1<<1|chg>>bit&1)
				i, quality := block.Read+offset, byte(noQuality)
				if qualities != nil {
					quality = qualities[i]
				}
				state := states[bottom][bam.BaseAt(bases, i)]
				if context == CpG && quality >= minQuality {
					w.byCycle[state][mate][watch.Bin(r.Cycle(i))]++
				}
				if i < from || i >= to {
					continue
				}
				if quality >= minQuality {
					w.calls[context][state]++
				}
				if o.Outputs[context].Writer != nil {
					list = append(binary.AppendUvarint(list, uint64(block.Pos+offset-previous)), byte(context)<<stateBits|state, quality)
					previous = block.Pos + offset
				}
			}
		}
	}
	return list
}

// A word of the reference serves for its bases less a margin at each end, which gives the context.
const (
	wordBases = 32
	margin    = 2
	step      = wordBases - 2*margin

	everyBase = 0x5555_5555_5555_5555
)

// word returns the bases from a position of a contig. Unless they are known to be plain,
// those that are ambiguous or outside the contig are returned as A.
func (w *watcher) word(contig *genome.Contig, pos int, plain bool) (word uint64) {
	if plain {
		return w.genome.Packed().Word(contig.Start + int64(pos))
	}
	from := max(pos, 0)
	w.codes = w.genome.AppendCodes(w.codes[:0], contig.Start+int64(from), contig.Start+int64(min(pos+wordBases, contig.Len)))
	for i, code := range w.codes {
		if code != remap.Ambiguous {
			word |= uint64(code) << (2 * (from - pos + i))
		}
	}
	return word
}

// cytosines marks those of one strand, from the word's margin on, in the low bit of each base.
func cytosines(word uint64, bottom int) (all, cpg, chg uint64) {
	low, high := word&everyBase, word>>1&everyBase
	c, g := low&^high, high&^low
	all, next, second := c, g>>2, g>>4
	if bottom == 1 {
		all, next, second = g, c<<2, c<<4
	}
	return all >> (2 * margin), all & next >> (2 * margin), all & second &^ next >> (2 * margin)
}
