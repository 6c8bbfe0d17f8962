package seed

import (
	"slices"

	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/remap"
)

// branchesInFlight is how many branches take turns. More hide more latency, until
// their blocks no longer fit the first cache.
const branchesInFlight = 128

// substitutionFinder finds every string of the text within one substitution of a read.
//
// Each strand of the read is matched exactly from its end, and is a trunk. A branch
// leaves a trunk by a wrong base, and must match from there on. Between them the two
// trunks offer each base to branches once. In a repeat most branches live long, so a base
// goes to the trunk that has fewer rows when it gets there.
type substitutionFinder struct {
	index    *fmindex.Index
	codes    []byte // of each strand of each read, with an unknown base before each
	trunks   walks  // two for each read, at first
	branches walks
	bare     []int // by read: the steps that its trunks have yet to take without branches
	found    []match
}

// walks are strings of the text that grow to the left.
type walks struct {
	rows  []fmindex.Interval
	heads []head
}

type head struct {
	next  int32 // the code to match next
	trunk int32 // twice the read's number, plus the strand
}

func (w *walks) add(rows fmindex.Interval, h head) {
	w.rows, w.heads = append(w.rows, rows), append(w.heads, h)
}

func (w *walks) truncate(n int) { w.rows, w.heads = w.rows[:n], w.heads[:n] }

// find returns the matches of reads without unknown bases, in the reads' order. They
// are valid until the next call.
func (f *substitutionFinder) find(queries []*aln.Query) []match {
	f.codes, f.bare, f.found = f.codes[:0], f.bare[:0], f.found[:0]
	if f.index.Converted() {
		f.startConverted(queries)
	} else {
		f.start(queries)
	}
	for f.growBare() {
	}
	for len(f.trunks.rows) > 0 {
		f.fork()
	}
	for len(f.branches.rows) > 0 {
		f.growBranches()
	}
	slices.SortStableFunc(f.found, func(a, b match) int { return int(a.Read - b.Read) })
	return f.found
}

// start starts the trunks, from the table of k-mers if a read has room for two.
func (f *substitutionFinder) start(queries []*aln.Query) {
	k := f.index.K()
	for _, q := range queries {
		for s := range aln.Strand(2) {
			f.index.PrefetchKmer(twobit.Word(q.Pattern(s), max(q.Len-k, 0)))
		}
	}
	for i, q := range queries {
		rows, matched := f.index.All(), 0
		for s := range aln.Strand(2) {
			if q.Len >= 2*k {
				rows, matched = f.index.Lookup(twobit.Word(q.Pattern(s), q.Len-k)), k
			}
			f.codes = q.AppendPattern(append(f.codes, remap.Ambiguous), s)
			f.trunks.add(rows, head{next: int32(len(f.codes) - 1 - matched), trunk: int32(2*i + int(s))})
		}
		f.bare = append(f.bare, q.Len-2*matched)
	}
}

// startConverted is start for a bisulfite index, in which a read has only one trunk.
// Its first branches come from the table of k-mers too.
func (f *substitutionFinder) startConverted(queries []*aln.Query) {
	k := f.index.K()
	for i, q := range queries {
		kmer := twobit.Word(q.Pattern(aln.Forward), q.Len-k)
		for j := range 3 * k {
			f.index.PrefetchKmer(substituted(kmer, j))
		}
		f.codes = q.AppendPattern(append(f.codes, remap.Ambiguous), aln.Forward)
		h := head{next: int32(len(f.codes) - 1 - k), trunk: int32(2 * i)}
		f.trunks.add(f.index.Lookup(kmer), h)
		for j := range 3 * k {
			if rows := f.index.Lookup(substituted(kmer, j)); rows.Len() > 0 {
				f.branches.add(rows, h)
			}
		}
	}
}

// substituted returns a word with another base at i/3. Each i gives another.
func substituted(word uint64, i int) uint64 { return word ^ uint64(1+i%3)<<(i/3*2) }

// growBare lengthens the commoner trunk of each read whose trunks do not meet yet, and
// reports whether there was such a read.
func (f *substitutionFinder) growBare() (grew bool) {
	rows, heads := f.trunks.rows, f.trunks.heads
	f.index.PrefetchAll(rows)
	for i, left := range f.bare {
		if left == 0 {
			continue
		}
		t := 2 * i
		if rows[t+1].Len() > rows[t].Len() {
			t++
		}
		rows[t] = f.index.ExtendLeft(rows[t], f.codes[heads[t].next])
		heads[t].next--
		f.bare[i], grew = left-1, true
	}
	return grew
}

// fork lengthens each trunk, and starts its branches.
func (f *substitutionFinder) fork() {
	f.index.PrefetchAll(f.trunks.rows)
	kept := 0
	for i, h := range f.trunks.heads {
		code := f.codes[h.next]
		if code == remap.Ambiguous {
			if aln.Strand(h.trunk%2) == aln.Forward { // the other strand has the same alignments
				f.report(f.trunks.rows[i], h)
			}
			continue
		}
		var rows [4]fmindex.Interval
		f.index.ExtendLeftAll(f.trunks.rows[i], &rows)
		h.next--
		for base, branch := range rows {
			if byte(base) != code && branch.Len() > 0 {
				f.branches.add(branch, h)
			}
		}
		if rows[code].Len() > 0 {
			f.trunks.rows[kept], f.trunks.heads[kept] = rows[code], h
			kept++
		}
	}
	f.trunks.truncate(kept)
}

// growBranches lengthens the newest branches.
func (f *substitutionFinder) growBranches() {
	first := max(len(f.branches.rows)-branchesInFlight, 0)
	rows, heads := f.branches.rows[first:], f.branches.heads[first:]
	f.index.PrefetchAll(rows)
	kept := 0
	for i, h := range heads {
		code := f.codes[h.next]
		if code == remap.Ambiguous {
			f.report(rows[i], h)
			continue
		}
		longer := f.index.ExtendLeft(rows[i], code)
		rows[kept], heads[kept] = longer, head{h.next - 1, h.trunk}
		kept += int((longer.Lo - longer.Hi) >> 63) // it stays if it has rows, without a branch
	}
	f.branches.truncate(first + kept)
}

func (f *substitutionFinder) report(rows fmindex.Interval, h head) {
	if rows.Len() > 0 {
		a := match{strand: aln.Strand(h.trunk % 2)}
		a.Rows, a.Read = rows, h.trunk/2
		f.found = append(f.found, a)
	}
}
