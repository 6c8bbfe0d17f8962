// Package suffixtree builds and searches suffix trees.
//
// A [Tree] is one flat array. Its suffixes are added one at a time, and each brings
// one leaf and at most one inner node. Both are numbered by that suffix's start.
// A node's number so says where in the text its path is spelled, and edges need
// no labels. A [Lazy] tree grows from the top instead, and has a layout of its own.
// No walk in a tree recurses, so a long repeat is no danger.
package suffixtree

import (
	"iter"
	"math"

	"github.com/strmap/strmap/internal/system/mmap"
)

const (
	// BytesPerLetter is the memory that New needs, on any text. The finished
	// tree keeps 16.
	BytesPerLetter = 20
	// MaxLen is the length of the longest text.
	MaxLen = math.MaxInt32 - 1
)

// Tree is the suffix tree of a text. Goroutines can share one.
type Tree struct {
	text  []byte
	nodes []nodePair // by suffix; the root is last
}

// node is i for the inner node of suffix i, and ^i for its leaf.
type node int32

// none ends a list of children. It is no leaf, as a text is at most MaxLen long.
const none node = math.MinInt32

func leaf(suffix int) node  { return ^node(suffix) }
func (v node) isLeaf() bool { return v < 0 }

// start returns the start of a suffix that passes through v.
func (v node) start() int { return int(max(v, ^v)) }

// nodePair holds the inner node and the leaf of one suffix. Children are linked
// in the order of their first letters.
type nodePair struct {
	depth          int32 // the letters from the root to the inner node
	child, sibling node
	leafSibling    node
}

// sentinel follows the text, so that every suffix ends in a leaf of its own.
const sentinel = -1

func newTree(text []byte) *Tree {
	t := newShape(len(text))
	t.text = text
	return t
}

// newShape returns the root of a tree that knows only the length of its text.
func newShape(length int) *Tree {
	if length > MaxLen {
		panic("suffixtree: the text is too long")
	}
	t := &Tree{nodes: mmap.Huge[nodePair](length + 1)}
	t.nodes[t.root()] = nodePair{child: none, sibling: none}
	return t
}

func (t *Tree) root() node { return node(len(t.nodes) - 1) }

func (t *Tree) letter(at int) int {
	if at == len(t.text) {
		return sentinel
	}
	return int(t.text[at])
}

// depth returns the letters from the root to v. A leaf's include the sentinel.
func (t *Tree) depth(v node) int {
	if v.isLeaf() {
		return len(t.nodes) - v.start()
	}
	return int(t.nodes[v].depth)
}

// sibling returns the link from v to its parent's next child.
func (t *Tree) sibling(v node) *node {
	if v.isLeaf() {
		return &t.nodes[^v].leafSibling
	}
	return &t.nodes[v].sibling
}

// edge returns the link to the child of v that begins with letter or, if there
// is none, the link where it would belong.
func (t *Tree) edge(v node, letter int) (link *node, found bool) {
	depth := t.depth(v)
	for link = &t.nodes[v].child; *link != none; link = t.sibling(*link) {
		if first := t.letter(link.start() + depth); first >= letter {
			return link, first == letter
		}
	}
	return link, false
}

// leaves yields the suffixes below v in sorted order, each with the length of
// the prefix that it shares with the one before; for the first, 0.
func (t *Tree) leaves(v node) iter.Seq2[int, int] {
	return func(yield func(start, shared int) bool) {
		type branch struct {
			child node
			depth int32 // of its parent
		}
		var later []branch
		for v, shared := v, 0; ; {
			for !v.isLeaf() {
				pair := &t.nodes[v]
				if v = pair.child; v == none {
					return // the tree of the empty text
				}
				later = append(later, branch{v, pair.depth})
			}
			if !yield(v.start(), shared) {
				return
			}
			for len(later) > 0 && *t.sibling(later[len(later)-1].child) == none {
				later = later[:len(later)-1]
			}
			if len(later) == 0 {
				return
			}
			top := &later[len(later)-1]
			top.child = *t.sibling(top.child)
			v, shared = top.child, int(top.depth)
		}
	}
}

// Arrays reads the suffix array and the LCP array off the tree.
func (t *Tree) Arrays() (suffixes, lcp []int32) {
	suffixes, lcp = make([]int32, 0, len(t.text)), make([]int32, 0, len(t.text))
	for start, shared := range t.leaves(t.root()) {
		suffixes, lcp = append(suffixes, int32(start)), append(lcp, int32(shared))
	}
	return suffixes, lcp
}
