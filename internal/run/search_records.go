package run

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/format/fastx"
	"github.com/strmap/strmap/internal/format/infile"
	"github.com/strmap/strmap/search"
	"github.com/strmap/strmap/seqio"
)

const (
	noMapQ      = 255 // SAM's value for a mapping quality that is not available
	longestName = 254 // SAM's limit for QNAME
)

// The tags that say why a read's records are not all of its matches.
const (
	CutShortTag = "ZH" // how many matches there are, where --max-hits left some out
	TooShortTag = "ZL" // the shortest read that is searched for, on one that is shorter
)

// complements pairs the bases. Any other letter matches nothing, whatever it becomes.
var complements = [256]byte{'A': 'T', 'C': 'G', 'G': 'C', 'T': 'A'}

// SearchTally counts reads by what became of them.
type SearchTally struct{ Reads, Matched, Records, CutShort, TooShort int64 }

func (t *SearchTally) add(other SearchTally) {
	t.Reads += other.Reads
	t.Matched += other.Matched
	t.Records += other.Records
	t.CutShort += other.CutShort
	t.TooShort += other.TooShort
}

// searchPlacer turns reads into records, on one thread. It emits each record as it
// is made, so a read's matches are never held as records.
type searchPlacer struct {
	genome     *genome.Genome
	searcher   *search.Searcher
	maxHits    int // 0 for no limit
	minReadLen int
	tally      SearchTally

	bases     [][]byte
	mate      seqio.Read
	record    [1]seqio.Record
	tags      []seqio.Tag
	reversed  []byte // the read's reverse complement, once needed
	reference []byte
	md        []byte
}

func (p *searchPlacer) Place(at position, reads []seqio.Read, emit func([]seqio.Record) error) error {
	p.bases = p.bases[:0]
	for i := range reads {
		if len(reads[i].Bases) > fastx.MaxShortLen {
			return fmt.Errorf("%s: read %s is longer than the limit of %d bases for search; strmap map takes long reads",
				at.source.name(), infile.Quote(reads[i].Name), fastx.MaxShortLen)
		}
		p.bases = append(p.bases, reads[i].Bases)
	}
	results, err := p.searcher.Search(p.bases...)
	if err != nil {
		return err
	}
	for i, result := range results {
		p.tally.Reads++
		if read := p.alone(&reads[i]); result.Len() == 0 {
			err = p.emitUnmapped(read, result, emit)
		} else {
			err = p.emitMatches(read, result, emit)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// alone returns a mate as a single read, with /1 or /2 after its name.
func (p *searchPlacer) alone(read *seqio.Read) *seqio.Read {
	if read.Mate == seqio.Single {
		return read
	}
	name := append(append(p.mate.Name[:0], read.Name[:min(len(read.Name), longestName-2)]...), "/1"...)
	if read.Mate == seqio.Second {
		name[len(name)-1] = '2'
	}
	p.mate = *read
	p.mate.Name, p.mate.Mate = name, seqio.Single
	return &p.mate
}

func (p *searchPlacer) emitUnmapped(read *seqio.Read, result *search.Result, emit func([]seqio.Record) error) error {
	p.tags = p.tags[:0]
	if result.TooShort {
		p.tally.TooShort++
		p.tags = append(p.tags, seqio.IntTag(TooShortTag, p.minReadLen))
	}
	p.record[0] = seqio.Record{
		Read: read, Flags: seqio.Unmapped, Tags: p.tags,
		Contig: seqio.NoContig, Pos: -1, MateContig: seqio.NoContig, MatePos: -1,
	}
	return emit(p.record[:])
}

func (p *searchPlacer) emitMatches(read *seqio.Read, result *search.Result, emit func([]seqio.Record) error) error {
	count := result.Len()
	if p.maxHits > 0 && count > p.maxHits {
		count = p.maxHits
		p.tally.CutShort++
	}
	p.tally.Matched++
	p.tally.Records += int64(count)
	p.reversed = p.reversed[:0]

	written := 0
	for m := range result.Matches() {
		p.tags = append(p.tags[:0],
			seqio.IntTag("NM", m.Edits), seqio.TextTag("MD", p.mdOf(read, m)), seqio.IntTag("NH", min(count, math.MaxInt32)))
		if count < result.Len() {
			p.tags = append(p.tags, seqio.IntTag(CutShortTag, min(result.Len(), math.MaxInt32)))
		}
		record := &p.record[0]
		*record = seqio.Record{
			Read: read, Contig: m.Contig, Pos: m.Pos, Cigar: m.Cigar, MapQ: noMapQ, Tags: p.tags,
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
			return emit(p.record[:])
		}
		if err := emit(p.record[:]); err != nil {
			return err
		}
	}
	return nil
}

// mdOf returns a match's MD tag, which is valid until the next call.
func (p *searchPlacer) mdOf(read *seqio.Read, m search.Match) []byte {
	if m.Edits == 0 {
		p.md = strconv.AppendInt(p.md[:0], int64(len(read.Bases)), 10)
		return p.md
	}
	bases := read.Bases
	if m.Reverse {
		if len(p.reversed) == 0 {
			for _, base := range slices.Backward(bases) {
				p.reversed = append(p.reversed, complements[base])
			}
		}
		bases = p.reversed
	}
	start := p.genome.Contigs()[m.Contig].Start + int64(m.Pos)
	p.reference = p.genome.AppendLetters(p.reference[:0], start, start+int64(m.Cigar.ReferenceLen()))
	p.md, _ = cigar.AppendMD(p.md[:0], m.Cigar, bases, p.reference)
	return p.md
}
