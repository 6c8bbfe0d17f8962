package suffixtree

import (
	"iter"
	"sync"
	"sync/atomic"
)

const (
	// lazyBytesPerLetter is the most that a lazy tree takes: two rows, a letter and two nodes.
	lazyBytesPerLetter = 2*4 + 1 + 2*16
	// stepsPerLetter is what a lazy tree may spend before it is given up. Fewer would
	// waste less on a repetitive text, but all of a tree of random DNA needs a step a
	// letter for each of its levels, and a genome's repeats need more.
	stepsPerLetter = 64
)

// Adaptive searches a lazy tree where that is faster, and otherwise a whole one, so
// that building takes linear time on any text. Goroutines can share one.
type Adaptive struct {
	lazy  atomic.Pointer[Lazy] // nil if it was not chosen, or was given up
	whole func() *Tree
}

// NewAdaptive returns a tree that keeps text. It takes at most memory bytes, which
// must be at least BytesPerLetter for each letter.
func NewAdaptive(text []byte, memory int64) *Adaptive {
	a := &Adaptive{whole: sync.OnceValue(func() *Tree { return New(text) })}
	// A lazy tree that is given up may be in use while the whole one is built.
	if n := int64(len(text)); n*(lazyBytesPerLetter+BytesPerLetter) <= memory && !periodic(text) {
		lazy := NewLazy(text)
		lazy.steps = stepsPerLetter * n
		a.lazy.Store(lazy)
	}
	return a
}

// periodic reports whether most of a sample of the text's stretches are copies of
// others, as they are when a short unit is repeated throughout.
func periodic(text []byte) bool {
	const samples, length = 1024, 32
	distinct, taken := map[[length]byte]bool{}, 0
	for at := 0; at+length <= len(text); at += len(text)/samples + 1 {
		distinct[[length]byte(text[at:])] = true
		taken++
	}
	return 2*len(distinct) < taken
}

// Approximate is [Tree.Approximate].
func (a *Adaptive) Approximate(pattern []byte, edits int, gaps bool) iter.Seq[int] {
	if lazy := a.lazy.Load(); lazy != nil {
		if starts, ok := lazy.Approximate(pattern, edits, gaps); ok {
			return func(yield func(int) bool) {
				for _, start := range starts {
					if !yield(int(start)) {
						return
					}
				}
			}
		}
		a.lazy.Store(nil)
	}
	return a.whole().Approximate(pattern, edits, gaps)
}
