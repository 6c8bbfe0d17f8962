package suffixtree

// This file follows R. Giegerich and S. Kurtz, "A Comparison of Imperative and Purely
// Functional Suffix Tree Constructions" (1995), and their work with J. Stoye,
// "Efficient Implementation of Lazy Suffix Trees" (2003).
//
// A node begins as a group of suffixes that start alike. To evaluate it is to find
// how far they all agree, and to sort them into its children by the next letter. That
// needs nothing from the rest of the tree, so it can wait until a search comes by.

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/strmap/strmap/internal/system/mmap"
)

// pageNodes is how many nodes are allocated at a time.
const pageNodes = 1 << 10

// Lazy is a suffix tree that is built from the top down, as far as it is searched.
// The whole of it takes n log n steps on random text, and n² on one repeated letter.
// Goroutines can share one.
type Lazy struct {
	text  []byte
	pages []*[pageNodes]lazyNode // the root, and then each node's children side by side

	mutex    sync.Mutex // guards evaluation, and so all below
	nodes    uint32
	suffixes []int32       // each node has a range of these rows; they rise until it is evaluated
	scratch  []int32       // the rows of the node being evaluated
	letters  []byte        // and the next letter of each
	counts   [1 << 8]int32 // by letter; zero between evaluations
	steps    int64         // the letters that may yet be read
}

type lazyNode struct {
	start    int32         // of a suffix that passes through it
	end      int32         // of its rows, which begin where its elder sibling's end
	depth    int32         // known once it is evaluated
	children atomic.Uint32 // the first one; 0 until it is evaluated
}

// A group is some rows of suffixes that agree to a depth, and the number of the
// node that has the first of them.
type group struct {
	number          uint32
	from, to, depth int32
}

// NewLazy returns a tree with only its root. The tree keeps text.
func NewLazy(text []byte) *Lazy {
	l := &Lazy{
		text: text, pages: make([]*[pageNodes]lazyNode, 2*len(text)/pageNodes+1), steps: math.MaxInt64,
		suffixes: mmap.Huge[int32](len(text)), scratch: mmap.Huge[int32](len(text)), letters: mmap.Huge[byte](len(text)),
	}
	for i := range l.suffixes {
		l.suffixes[i] = int32(i)
	}
	l.add(0, int32(len(text)))
	return l
}

func (l *Lazy) node(number uint32) *lazyNode { return &l.pages[number/pageNodes][number%pageNodes] }

func (l *Lazy) add(start, end int32) {
	if l.nodes%pageNodes == 0 {
		l.pages[l.nodes/pageNodes] = new([pageNodes]lazyNode)
	}
	v := l.node(l.nodes)
	v.start, v.end = start, end
	l.nodes++
}

// next takes the first node off a stack of groups, and returns the group that is
// that node alone.
func (l *Lazy) next(stack []group) ([]group, group) {
	top := &stack[len(stack)-1]
	first := *top
	first.to = l.node(first.number).end
	if top.number, top.from = top.number+1, first.to; top.from == top.to {
		stack = stack[:len(stack)-1]
	}
	return stack, first
}

// open returns the children of an inner node. It fails if the steps are used up.
func (l *Lazy) open(g group) (children group, ok bool) {
	v := l.node(g.number)
	if v.children.Load() == 0 {
		l.mutex.Lock()
		defer l.mutex.Unlock()
		if v.children.Load() == 0 {
			if l.steps < 0 {
				return group{}, false
			}
			l.evaluate(v, g)
		}
	}
	return group{v.children.Load(), g.from, g.to, v.depth}, true
}

func (l *Lazy) evaluate(v *lazyNode, g group) {
	rows, depth := l.scratch[:copy(l.scratch, l.suffixes[g.from:g.to])], g.depth
	if g.number != 0 {
		depth++ // the parent has sorted them by this letter
	}
	for l.agree(rows, depth) {
		depth++
	}
	l.steps -= int64(len(rows)) * int64(depth-g.depth+1)

	children, row := l.nodes, g.from
	if l.ends(rows, depth) {
		l.suffixes[row], rows = rows[len(rows)-1], rows[:len(rows)-1]
		l.add(l.suffixes[row], row+1)
		row++
	}
	// The text is read once, in a loop so short that its cache misses overlap.
	text, letters := l.text[depth:], l.letters[:len(rows)]
	for i, start := range rows {
		letters[i] = text[start]
	}
	// A counting sort keeps each group in the order of the text.
	seen := make([]byte, 0, 8)
	for _, letter := range letters {
		if l.counts[letter]++; l.counts[letter] == 1 {
			seen = append(seen, letter)
		}
	}
	slices.Sort(seen)
	for _, letter := range seen {
		l.counts[letter], row = row, row+l.counts[letter]
	}
	for i, letter := range letters {
		l.suffixes[l.counts[letter]] = rows[i]
		l.counts[letter]++
	}
	for _, letter := range seen {
		l.add(l.suffixes[l.counts[letter]-1], l.counts[letter])
		l.counts[letter] = 0
	}
	v.depth = depth
	v.children.Store(children) // last, since searches read the rest with no lock
}

// ends reports whether one of a group's suffixes ends at a depth. Only the last can.
func (l *Lazy) ends(starts []int32, depth int32) bool {
	return int(starts[len(starts)-1]+depth) == len(l.text)
}

// agree reports whether two or more suffixes have the same letter at a depth.
func (l *Lazy) agree(starts []int32, depth int32) bool {
	text := l.text[depth:]
	return !l.ends(starts, depth) && !slices.ContainsFunc(starts[1:], func(start int32) bool { return text[start] != text[starts[0]] })
}

// top returns a stack with the root, unless the text is empty.
func (l *Lazy) top() []group {
	if len(l.text) == 0 {
		return nil
	}
	return []group{{to: int32(len(l.text))}}
}

// TopDown evaluates the whole of a lazy tree, and returns the suffix array and the
// LCP array that it spells.
func TopDown(text []byte) (suffixes, lcp []int32) {
	l, lcp := NewLazy(text), make([]int32, len(text))
	for stack := l.top(); len(stack) > 0; {
		var g group
		if stack, g = l.next(stack); g.to-g.from > 1 {
			children, _ := l.open(g)
			stack = append(stack, children)
		} else if len(stack) > 0 {
			lcp[g.to] = stack[len(stack)-1].depth // where the next leaf branches off
		}
	}
	return l.suffixes, lcp
}

// Approximate returns what [Tree.Approximate] yields. It fails only in a tree whose
// steps an [Adaptive] has limited.
func (l *Lazy) Approximate(pattern []byte, edits int, gaps bool) (starts []int32, ok bool) {
	matrix := newBand(pattern, edits, gaps)
	for stack := l.top(); len(stack) > 0; {
		var g, children group
		stack, g = l.next(stack)
		path, inner := l.text[l.node(g.number).start:], g.to-g.from > 1
		if inner {
			// Most edges are left at their first letter, which needs no evaluation.
			if g.number != 0 {
				if alive, _ := matrix.follow(path[:g.depth+1], int(g.depth)); !alive {
					continue
				}
			}
			if children, ok = l.open(g); !ok {
				return nil, false
			}
			path = path[:children.depth]
		}
		switch alive, matched := matrix.follow(path, int(g.depth)); {
		case matched:
			l.mutex.Lock() // another search may be sorting some of these rows
			starts = append(starts, l.suffixes[g.from:g.to]...)
			l.mutex.Unlock()
		case alive && inner:
			stack = append(stack, children)
		}
	}
	return starts, true
}
