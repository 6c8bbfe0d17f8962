package duplicates

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/strmap/strmap/internal/finish/extsort"
	"github.com/strmap/strmap/internal/system/parallel"
)

// OwnGroup tells Sign to take the read group from the record's RG tag.
const OwnGroup = -1

const unknownLibrary = "Unknown Library"

// stretchesPerThread trades the cost of a stretch against waiting for the last.
const stretchesPerThread = 4

// Options says what counts as a duplicate.
type Options struct {
	OpticalDistance int     // in pixels
	BarcodeTag      [2]byte // if set, duplicates must agree in this tag; with UMI, it is where RX was taken from
	UMI             bool    // copies must be of one family by their RX tags, as package umi writes them
}

// ReadGroup is an @RG line. Library may be empty.
type ReadGroup struct{ ID, Library string }

// Finder finds the duplicates of one run.
type Finder struct {
	options   Options
	groups    map[string]int // by ID, from 1: 0 is for records without a known one
	libraryOf []int          // by read group
	libraries []string       // in order of name
	declared  []bool         // by library: some read group has it
	circles   map[int]int    // the length of each circular contig
	signers   []*Signer
}

// NewFinder returns a Finder for records of the given read groups. circles has the
// lengths of the circular contigs, by number.
func NewFinder(groups []ReadGroup, circles map[int]int, o Options) *Finder {
	f := &Finder{options: o, circles: circles, groups: map[string]int{}}
	names := []string{unknownLibrary}
	for i, group := range groups {
		f.groups[group.ID] = i + 1
		names = append(names, cmp.Or(group.Library, unknownLibrary))
	}
	f.libraries = slices.Compact(slices.Sorted(slices.Values(names)))
	f.declared = make([]bool, len(f.libraries))
	for group, name := range names {
		library, _ := slices.BinarySearch(f.libraries, name)
		f.libraryOf = append(f.libraryOf, library)
		f.declared[library] = f.declared[library] || group > 0
	}
	return f
}

// Group returns the number of the read group with an ID.
func (f *Finder) Group(id string) int { return f.groups[id] }

// NewSigner returns a Signer for one thread. Calls must not overlap.
func (f *Finder) NewSigner() *Signer {
	s := &Signer{finder: f, counts: make([]Counts, len(f.libraries))}
	f.signers = append(f.signers, s)
	return s
}

// Marks has a bit for each template's number, which is set for duplicates.
type Marks []uint32

// MarkWords returns the length of Marks for numbers below n.
func MarkWords(n int64) int { return int(n/32) + 1 }

// Has reports whether a template is a duplicate.
func (m Marks) Has(template int64) bool { return m[template/32]>>(template%32)&1 != 0 }

func (m Marks) set(template uint64) { atomic.OrUint32(&m[template/32], 1<<(template%32)) }

// Find sets the marks of all duplicates. It tells advance how many signatures are done.
func (f *Finder) Find(ctx context.Context, signatures *extsort.Sorter, marks Marks, threads int, advance func(done int64)) (*Metrics, error) {
	walkers := make([]*walker, threads*stretchesPerThread)
	for i := range walkers {
		walkers[i] = &walker{
			finder: f, marks: marks, counts: make([]Counts, len(f.libraries)), sizes: setSizes{}, familySizes: map[int64]int64{},
			optical: clusters{distance: int64(f.options.OpticalDistance)},
		}
	}
	var done int64
	err := signatures.Each(ctx, func(items extsort.Items, last bool) (int, error) {
		// The signatures of one end may go on in the next window, and may fill many.
		// So the walker that comes last stays in its set, and comes first next time.
		starts := cutBetweenEnds(items, len(walkers))
		final := len(starts) - 2
		err := parallel.Try(ctx, threads, final+1, func(_, i int) error {
			if walkers[i].walk(items.Slice(starts[i], starts[i+1])); i < final || last {
				walkers[i].endSet()
			}
			return nil
		})
		walkers[0], walkers[final] = walkers[final], walkers[0]
		done += int64(items.Len())
		advance(done)
		return items.Len(), err
	})
	if err != nil {
		return nil, err
	}
	return f.metrics(walkers), nil
}

// cutBetweenEnds returns the bounds of one to n stretches, which part no end's signatures.
func cutBetweenEnds(items extsort.Items, n int) []int {
	starts := []int{0}
	for i, at := 1, 0; i < n; i++ {
		at = max(items.Len()*i/n, at+1)
		for at < items.Len() && items.Head(at) == items.Head(at-1) {
			at++
		}
		if at < items.Len() {
			starts = append(starts, at)
		}
	}
	return append(starts, items.Len())
}
