package search

// The finders that need no FM-index. They look for the read and for its reverse
// complement in the forward strand of the packed text. An unknown base is some
// known base there, so that a string of the cloud can match across it.

import (
	"iter"
	"math"
	"slices"

	"github.com/strmap/strmap/align"
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/system/mmap"
	"github.com/strmap/strmap/internal/toolkit/scan"
	"github.com/strmap/strmap/internal/toolkit/suffixtree"
	"github.com/strmap/strmap/remap"
	"github.com/strmap/strmap/sa"
)

const (
	// lettersPerScan is how much of the reads' clouds one scan looks for. More
	// saves scans, but the automaton leaves the cache.
	lettersPerScan = 4e6
	// basesPerBlock is how much of the text a scan unpacks at a time.
	basesPerBlock = 1 << 20
	// readsPerKangaroo is enough reads that their jumps outweigh sorting the text.
	// More would only hold more candidates at once.
	readsPerKangaroo = 8
)

func bothStrands(read []byte) [2][]byte {
	other := make([]byte, len(read))
	for i, code := range read {
		if code < unknown {
			code ^= 3
		}
		other[len(read)-1-i] = code
	}
	return [2][]byte{forward: read, reverse: other}
}

// A scanFinder scans the text for some strings of each read of a batch.
type scanFinder struct {
	text       remap.Packed
	newMatcher func(patterns [][]byte) scan.Matcher
	strings    func(read []byte) [][]byte
	share      func(length int) float64 // as load returns it
}

// newCloudScanner looks for the distinct strings of the edit cloud, exactly.
func newCloudScanner(g *genome.Genome, d align.Distance, newMatcher func([][]byte) scan.Matcher) finder {
	var cloud align.Cloud
	seen := map[string]bool{}
	return &scanFinder{
		text: g.Packed(), newMatcher: newMatcher,
		strings: func(read []byte) (distinct [][]byte) {
			clear(seen)
			for variant := range cloud.Variants(read, d) {
				if !seen[string(variant.Codes)] {
					seen[string(variant.Codes)] = true
					distinct = append(distinct, slices.Clone(variant.Codes))
				}
			}
			return distinct
		},
		share: func(length int) float64 { return align.CloudSize(length, d) * float64(length) / lettersPerScan },
	}
}

// newKangarooFinder looks for the read itself, with mismatches.
func newKangarooFinder(g *genome.Genome, mismatches int) finder {
	return &scanFinder{
		text:       g.Packed(),
		newMatcher: func(patterns [][]byte) scan.Matcher { return scan.Kangaroo(patterns, mismatches) },
		strings:    func(read []byte) [][]byte { return [][]byte{read} },
		share:      func(int) float64 { return 1.0 / readsPerKangaroo },
	}
}

// A source is the read and strand that a pattern came from.
type source struct{ read, strand int }

func (f *scanFinder) load(length int) float64 { return f.share(length) }

func (f *scanFinder) find(batch [][]byte) iter.Seq2[int, []candidate] {
	return func(yield func(int, []candidate) bool) {
		for read, candidates := range f.scan(batch) {
			if !yield(read, candidates) {
				return
			}
		}
	}
}

// scan returns the candidates of each read.
func (f *scanFinder) scan(batch [][]byte) [][]candidate {
	patterns, sources := f.patterns(batch)
	if len(patterns) == 0 {
		return nil
	}
	overlap := int64(len(slices.MaxFunc(patterns, func(a, b []byte) int { return len(a) - len(b) })))
	matcher, found := f.newMatcher(patterns), make([][]candidate, len(batch))
	var block []byte
	for from := int64(0); from < f.text.Len(); from += basesPerBlock {
		block = f.text.AppendCodes(block[:0], from, min(from+basesPerBlock+overlap, f.text.Len()))
		for start, pattern := range matcher.Matches(block) {
			s := sources[pattern]
			c := newCandidate(from+int64(start), s.strand)
			if own := found[s.read]; len(own) == 0 || own[len(own)-1] != c {
				found[s.read] = append(own, c)
			}
		}
	}
	return found
}

// patterns returns the strings of each read and strand.
func (f *scanFinder) patterns(batch [][]byte) (patterns [][]byte, sources []source) {
	for number, read := range batch {
		if read == nil {
			continue
		}
		for strand, codes := range bothStrands(read) {
			for _, pattern := range f.strings(codes) {
				patterns, sources = append(patterns, pattern), append(sources, source{number, strand})
			}
		}
	}
	return patterns, sources
}

// A suffixFinder yields where a pattern may start, by a suffix array or tree.
type suffixFinder func(pattern []byte) iter.Seq[int]

func (suffixFinder) load(int) float64 { return 1 }

func (f suffixFinder) find(batch [][]byte) iter.Seq2[int, []candidate] {
	return func(yield func(int, []candidate) bool) {
		var one [1]candidate
		for number, read := range batch {
			if read == nil {
				continue
			}
			for strand, codes := range bothStrands(read) {
				for start := range f(codes) {
					if one[0] = newCandidate(int64(start), strand); !yield(number, one[:]) {
						return
					}
				}
			}
		}
	}
}

// unpack returns the text for an algorithm that needs so many bytes a base beside
// it, or an error if that would not fit.
func unpack(g *genome.Genome, a Algorithm, bytesPerBase, maxBases int64) ([]byte, error) {
	if g.Len() > maxBases {
		return nil, refuse(a, "takes at most %d bases, and the reference has %d", maxBases, g.Len())
	}
	if err := checkMemory(a, (1+bytesPerBase)*g.Len()); err != nil {
		return nil, err
	}
	return g.Packed().AppendCodes(mmap.Huge[byte](int(g.Len()))[:0], 0, g.Len()), nil
}

func prepareSuffixArray(g *genome.Genome, d align.Distance) (func() finder, error) {
	const bytesPerBase = 5 // four for the array, and the rest for sorting it
	text, err := unpack(g, BinarySearch, bytesPerBase, math.MaxInt32-1)
	if err != nil {
		return nil, err
	}
	suffixes := make([]int32, len(text))
	sa.SAIS(text, unknown, suffixes)
	return func() finder {
		var cloud align.Cloud
		return suffixFinder(func(pattern []byte) iter.Seq[int] {
			return func(yield func(int) bool) {
				for variant := range cloud.Variants(pattern, d) {
					lo, hi := sa.Search(text, suffixes, variant.Codes)
					for _, start := range suffixes[lo:hi] {
						if !yield(int(start)) {
							return
						}
					}
				}
			}
		})
	}, nil
}

func prepareSuffixTree(g *genome.Genome, d align.Distance) (func() finder, error) {
	text, err := unpack(g, SuffixTree, suffixtree.BytesPerLetter, suffixtree.MaxLen)
	if err != nil {
		return nil, err
	}
	tree := suffixtree.NewAdaptive(text, availableMemory())
	return func() finder {
		return suffixFinder(func(pattern []byte) iter.Seq[int] { return tree.Approximate(pattern, d.Edits, !d.Hamming) })
	}, nil
}
