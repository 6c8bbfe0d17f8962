package genome

import (
	"iter"
	"math/bits"
	"sort"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/remap"
)

// Pages are as large as leaves few of them with a run, so that their bitmap stays cached.
// At the smallest size, that of a human genome takes 100 kB.
const pagesPerRun, minPages, minPageShift = 128, 16 << 10, 12

// ambiguousRun is a stretch of one letter other than A, C, G and T.
type ambiguousRun struct {
	Start       int64
	Len, Letter uint32
}

func (r ambiguousRun) end() int64 { return r.Start + int64(r.Len) }

func (g *Genome) markAmbiguousPages() {
	g.pageShift = max(uint(bits.Len64(uint64(g.Len())/uint64(pagesPerRun*len(g.runs)+minPages))), minPageShift)
	g.ambiguousPages = make([]uint64, g.Len()>>g.pageShift/64+1)
	for _, run := range g.runs {
		for page := run.Start >> g.pageShift; page <= (run.end()-1)>>g.pageShift; page++ {
			g.ambiguousPages[page/64] |= 1 << (page % 64)
		}
	}
}

// nearRun reports whether [from, to) shares a page with a run.
func (g *Genome) nearRun(from, to int64) bool {
	shift := g.pageShift % 64
	for page := from >> shift; page<<shift < to; page++ {
		if g.ambiguousPages[page>>6]>>(page&63)&1 != 0 {
			return true
		}
	}
	return false
}

// runsIn yields the parts of runs within [from, to), with Start counted from from.
func (g *Genome) runsIn(from, to int64) iter.Seq[ambiguousRun] {
	return func(yield func(ambiguousRun) bool) {
		for _, run := range g.runs[g.firstRun(from):] {
			start, end := max(run.Start, from), min(run.end(), to)
			if start >= end || !yield(ambiguousRun{start - from, uint32(end - start), run.Letter}) {
				return
			}
		}
	}
}

// Ambiguous reports whether [from, to) holds a letter other than A, C, G and T.
func (g *Genome) Ambiguous(from, to int64) bool { return g.nearRun(from, to) && g.hasRun(from, to) }

func (g *Genome) hasRun(from, to int64) bool {
	first := g.firstRun(from)
	return from < to && first < len(g.runs) && g.runs[first].Start < to
}

// firstRun returns the number of the first run that ends after pos.
func (g *Genome) firstRun(pos int64) int {
	return sort.Search(len(g.runs), func(i int) bool { return g.runs[i].end() > pos })
}

// AppendCodes appends the codes of [from, to) to dst, with [remap.Ambiguous]
// for each letter other than A, C, G and T.
func (g *Genome) AppendCodes(dst []byte, from, to int64) []byte {
	n := len(dst)
	dst = g.bases.AppendCodes(dst, from, to)
	if g.nearRun(from, to) {
		for run := range g.runsIn(from, to) {
			fill(dst[n:][run.Start:run.end()], remap.Ambiguous)
		}
	}
	return dst
}

// AppendLetters appends the FASTA's letters in [from, to) to dst, in upper case.
func (g *Genome) AppendLetters(dst []byte, from, to int64) []byte {
	n := len(dst)
	dst = g.bases.AppendCodes(dst, from, to)
	twobit.Spell(dst[n:])
	if g.nearRun(from, to) {
		for run := range g.runsIn(from, to) {
			fill(dst[n:][run.Start:run.end()], byte(run.Letter))
		}
	}
	return dst
}

func fill(s []byte, value byte) {
	for i := range s {
		s[i] = value
	}
}
