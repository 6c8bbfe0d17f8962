package main

import (
	"math"
	"slices"
	"strconv"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/search"
	"github.com/strmap/strmap/seqio"
)

const (
	noMapQ      = 255 // SAM's value for a mapping quality that is not available
	longestName = 254 // SAM's limit for QNAME
)

// The tags that say why a read's records are not all of its matches.
const (
	cutShortTag = "ZH" // how many matches there are, where --max-hits left some out
	tooShortTag = "ZL" // the shortest read that is searched for, on one that is shorter
)

// complements pairs the bases. Any other letter matches nothing, whatever it becomes.
var complements = [256]byte{'A': 'T', 'C': 'G', 'G': 'C', 'T': 'A'}

// searchTally counts reads by what became of them.
type searchTally struct{ reads, matched, records, cutShort, tooShort int64 }

func (t *searchTally) add(other searchTally) {
	t.reads += other.reads
	t.matched += other.matched
	t.records += other.records
	t.cutShort += other.cutShort
	t.tooShort += other.tooShort
}

// searchWorker turns reads into records, on one thread. It emits each record as it
// is made, so a read's matches are never held as records.
type searchWorker struct {
	genome     *genome.Genome
	searcher   *search.Searcher
	maxHits    int // 0 for no limit
	minReadLen int
	tally      searchTally

	bases     [][]byte
	mate      seqio.Read
	record    [1]seqio.Record
	tags      []seqio.Tag
	reversed  []byte // the read's reverse complement, once needed
	reference []byte
	md        []byte
}

func (w *searchWorker) place(reads []seqio.Read, emit func([]seqio.Record) error) error {
	w.bases = w.bases[:0]
	for i := range reads {
		w.bases = append(w.bases, reads[i].Bases)
	}
	results, err := w.searcher.Search(w.bases...)
	if err != nil {
		return err
	}
	for i, result := range results {
		w.tally.reads++
		if read := w.alone(&reads[i]); result.Len() == 0 {
			err = w.emitUnmapped(read, result, emit)
		} else {
			err = w.emitMatches(read, result, emit)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// alone returns a mate as a single read, with /1 or /2 after its name.
func (w *searchWorker) alone(read *seqio.Read) *seqio.Read {
	if read.Mate == seqio.Single {
		return read
	}
	name := append(append(w.mate.Name[:0], read.Name[:min(len(read.Name), longestName-2)]...), "/1"...)
	if read.Mate == seqio.Second {
		name[len(name)-1] = '2'
	}
	w.mate = *read
	w.mate.Name, w.mate.Mate = name, seqio.Single
	return &w.mate
}

func (w *searchWorker) emitUnmapped(read *seqio.Read, result *search.Result, emit func([]seqio.Record) error) error {
	w.tags = w.tags[:0]
	if result.TooShort {
		w.tally.tooShort++
		w.tags = append(w.tags, seqio.IntTag(tooShortTag, w.minReadLen))
	}
	w.record[0] = seqio.Record{
		Read: read, Flags: seqio.Unmapped, Tags: w.tags,
		Contig: seqio.NoContig, Pos: -1, MateContig: seqio.NoContig, MatePos: -1,
	}
	return emit(w.record[:])
}

func (w *searchWorker) emitMatches(read *seqio.Read, result *search.Result, emit func([]seqio.Record) error) error {
	count := result.Len()
	if w.maxHits > 0 && count > w.maxHits {
		count = w.maxHits
		w.tally.cutShort++
	}
	w.tally.matched++
	w.tally.records += int64(count)
	w.reversed = w.reversed[:0]

	written := 0
	for m := range result.Matches() {
		w.tags = append(w.tags[:0],
			seqio.IntTag("NM", m.Edits), seqio.TextTag("MD", w.mdOf(read, m)), seqio.IntTag("NH", min(count, math.MaxInt32)))
		if count < result.Len() {
			w.tags = append(w.tags, seqio.IntTag(cutShortTag, min(result.Len(), math.MaxInt32)))
		}
		record := &w.record[0]
		*record = seqio.Record{
			Read: read, Contig: m.Contig, Pos: m.Pos, Cigar: m.Cigar, MapQ: noMapQ, Tags: w.tags,
			MateContig: seqio.NoContig, MatePos: -1,
		}
		if m.Reverse {
			record.Flags |= seqio.Reverse
		}
		if written > 0 {
			record.Flags |= seqio.Secondary
			record.OmitBases = true
		}
		if written++; written == count {
			return emit(w.record[:])
		}
		if err := emit(w.record[:]); err != nil {
			return err
		}
	}
	return nil
}

// mdOf returns a match's MD tag, which is valid until the next call.
func (w *searchWorker) mdOf(read *seqio.Read, m search.Match) []byte {
	if m.Edits == 0 {
		w.md = strconv.AppendInt(w.md[:0], int64(len(read.Bases)), 10)
		return w.md
	}
	bases := read.Bases
	if m.Reverse {
		if len(w.reversed) == 0 {
			for _, base := range slices.Backward(bases) {
				w.reversed = append(w.reversed, complements[base])
			}
		}
		bases = w.reversed
	}
	start := w.genome.Contigs()[m.Contig].Start + int64(m.Pos)
	w.reference = w.genome.AppendLetters(w.reference[:0], start, start+int64(m.Cigar.ReferenceLen()))
	w.md, _ = cigar.AppendMD(w.md[:0], m.Cigar, bases, w.reference)
	return w.md
}
