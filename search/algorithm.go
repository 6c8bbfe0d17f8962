package search

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/strmap/strmap/align"
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/system/memory"
	"github.com/strmap/strmap/internal/toolkit/scan"
)

// Algorithm is a way to find candidates. It decides speed and memory, and never
// the matches.
type Algorithm uint8

// The algorithms. Those from Cloud to BinarySearch look for each string of the
// read's edit cloud, so they suit only short reads or few edits.
const (
	Auto Algorithm = iota // Schemes, or AhoCorasick on a genome with no index

	Schemes   // bidirectional search schemes in the FM-index
	LiDurbin  // backtracking in the FM-index, with the D table
	Backtrack // backtracking in the FM-index, without it
	Cloud     // exact search in the FM-index

	Naive       // a scan for each string, trying every start
	Border      // a scan for each string, with a border array
	KMP         // a scan for each string, by Knuth, Morris and Pratt
	Horspool    // a scan for each string, with the bad-character rule
	BoyerMoore  // a scan for each string, with both jump rules
	AhoCorasick // one scan for the strings of many reads

	BinarySearch // exact search in a suffix array, built in memory
	SuffixTree   // backtracking in a suffix tree, built in memory

	kangaroo // a scan that jumps from mismatch to mismatch
)

var algorithmNames = [...]string{
	Auto: "auto", Schemes: "schemes", LiDurbin: "li-durbin", Backtrack: "backtrack", Cloud: "cloud",
	Naive: "naive", Border: "border", KMP: "kmp", Horspool: "horspool", BoyerMoore: "boyer-moore",
	AhoCorasick: "aho-corasick", BinarySearch: "binary-search", SuffixTree: "suffix-tree", kangaroo: "kangaroo",
}

// String returns the algorithm's name on the command line.
func (a Algorithm) String() string {
	if int(a) >= len(algorithmNames) {
		return fmt.Sprintf("Algorithm(%d)", uint8(a))
	}
	return algorithmNames[a]
}

// ParseAlgorithm returns the algorithm with a name. Beside those of the constants
// there is "kangaroo", a scan that needs [Options.Hamming].
func ParseAlgorithm(name string) (Algorithm, error) {
	if i := slices.Index(algorithmNames[:], name); i >= 0 {
		return Algorithm(i), nil
	}
	return Auto, fmt.Errorf("no algorithm is called %q; choose from %s", name, strings.Join(algorithmNames[:], ", "))
}

// NeedsIndex reports whether the algorithm works only on a genome with an FM-index.
func (a Algorithm) NeedsIndex() bool { return Schemes <= a && a <= Cloud }

// on returns the algorithm that a stands for on a genome.
func (a Algorithm) on(g *genome.Genome) Algorithm {
	if g.Index() == nil {
		return cmp.Or(a, AhoCorasick)
	}
	return cmp.Or(a, Schemes)
}

// A finder proposes candidates: for every alignment within the distance, at least
// one diagonal that the alignment touches.
type finder interface {
	// load returns the share of a batch that a read of a length takes up.
	load(length int) float64
	// find yields candidates by the number of their read, which never falls. It
	// skips nil reads. A read's candidates may come in several slices.
	find(batch [][]byte) iter.Seq2[int, []candidate]
}

var scanners = map[Algorithm]func(patterns [][]byte) scan.Matcher{
	Naive: scan.Naive, Border: scan.Border, KMP: scan.KMP,
	Horspool: scan.Horspool, BoyerMoore: scan.BoyerMoore, AhoCorasick: scan.AhoCorasick,
}

// prepare builds what the algorithm's finders share, and returns their maker.
func prepare(g *genome.Genome, a Algorithm, d align.Distance) (func() finder, error) {
	switch {
	case a.NeedsIndex() && g.Index() == nil:
		return nil, fmt.Errorf("algorithm %s needs a genome with an index", a)
	case a == Schemes:
		return func() finder { return newSchemesFinder(g, d) }, nil
	case a == LiDurbin || a == Backtrack:
		return func() finder { return newBacktrackFinder(g, d, a == LiDurbin) }, nil
	case a == Cloud:
		return func() finder { return newCloudFinder(g, d) }, nil
	case a == BinarySearch:
		return prepareSuffixArray(g, d)
	case a == SuffixTree:
		return prepareSuffixTree(g, d)
	case a == kangaroo:
		return func() finder { return newKangarooFinder(g, d.Edits) }, nil
	case scanners[a] != nil:
		return func() finder { return newCloudScanner(g, d, scanners[a]) }, nil
	}
	return nil, fmt.Errorf("%s is not an algorithm", a)
}

// These bound the work for one read: at most minutes. They count by align.CloudSize,
// which overstates.
const (
	maxCloudLetters   = 3e8  // in a cloud that is searched a string at a time
	maxScannedLetters = 5e7  // in a cloud that is held in memory
	maxScanWork       = 5e11 // strings times bases of the genome, scanning for each
	maxBranches       = 1e9  // while backtracking
	maxJumps          = 1e10 // of the kangaroo, along one strand

	// branchingDepth is about how long a string must be to be rare in a genome.
	// Backtracking tries the whole cloud of that many bases.
	branchingDepth = 16
)

// Check returns an error, with advice, if searching a genome for a read of a length
// would explode, or needs gaps that the algorithm cannot find. With [Schemes] no read does.
func (o Options) Check(g *genome.Genome, length int) error {
	if o.Algorithm == kangaroo && o.Edits > 0 && !o.Hamming {
		return fmt.Errorf("algorithm %s finds no gaps; add --hamming, or use algorithm %s", kangaroo, Schemes)
	}
	if length < o.MinReadLen() {
		return nil
	}
	a, size := o.Algorithm.on(g), align.CloudSize(length, o.distance())
	letters := size * float64(length)
	switch {
	case a == Schemes:
		return nil
	case a == LiDurbin || a == Backtrack || a == SuffixTree:
		if align.CloudSize(min(length, branchingDepth), o.distance()) <= maxBranches {
			return nil
		}
		return refuse(a, "would take too long with K = %d", o.Edits)
	case a == kangaroo:
		if float64(o.Edits+1)*float64(g.Len()) <= maxJumps {
			return nil
		}
		return refuse(a, "would take too long with K = %d on %d bases", o.Edits, g.Len())
	case a == Cloud || a == BinarySearch:
		if letters <= maxCloudLetters {
			return nil
		}
	case letters <= maxScannedLetters && (a == AhoCorasick || size*float64(g.Len()) <= maxScanWork):
		const strands = 2
		return checkMemory(a, strands*int64(float64(letters*(1+scan.BytesPerLetter))+float64(size*scan.BytesPerPattern)))
	}
	return refuse(a, "cannot take the edit cloud of %d bases and K = %d, which has up to %.2g strings", length, o.Edits, size)
}

// availableMemory is a variable so that tests can be short of memory.
var availableMemory = memory.Available

func checkMemory(a Algorithm, needed int64) error {
	if free := availableMemory(); needed > free {
		return refuse(a, "needs %s of memory, and %s is free", memory.Format(needed), memory.Format(free))
	}
	return nil
}

// refuse says why an algorithm cannot be used, and which can.
func refuse(a Algorithm, format string, args ...any) error {
	return fmt.Errorf("algorithm %s %s; use algorithm %s", a, fmt.Sprintf(format, args...), Schemes)
}
