package suffixtree

import "github.com/strmap/strmap/internal/system/mmap"

// Naive builds the tree by walking each suffix down from the root. Its time
// grows with the square of the longest repeat.
func Naive(text []byte) *Tree {
	t := newTree(text)
	for suffix := range text {
		t.insert(suffix, t.root())
	}
	return t
}

// New builds the tree in linear time, as in E. McCreight, "A Space-Economical
// Suffix Tree Construction Algorithm" (1976). The tree keeps text.
//
// The head of a suffix is the parent of its leaf when that is added. Without its
// first letter, one suffix's head is a prefix of the next suffix that is already
// in the tree, and a suffix link leads there.
func New(text []byte) *Tree {
	t := newTree(text)
	links := mmap.Huge[node](len(t.nodes))
	head, parent := t.root(), none
	links[head] = head
	for suffix := range text {
		// Only a head that has just been made lacks a link, and its parent has one.
		if parent == none {
			head, parent = t.insert(suffix, links[head])
			continue
		}
		target, above := t.rescan(suffix, links[parent], t.depth(head)-1)
		links[head] = target
		// If the rescan split an edge, the suffix branches off right there.
		if head, parent = t.insert(suffix, target); above != none {
			parent = above
		}
	}
	return t
}

// insert adds the leaf of a suffix that passes through v, and returns its head.
// If it had to make the head it also returns the head's parent, or else none.
func (t *Tree) insert(suffix int, v node) (head, parent node) {
	for parent = none; ; {
		depth := t.depth(v)
		link, found := t.edge(v, t.letter(suffix+depth))
		if !found {
			t.attach(link, leaf(suffix))
			return v, parent
		}
		start, end := link.start(), t.depth(*link)
		for depth++; depth < end && t.letter(start+depth) == t.letter(suffix+depth); {
			depth++
		}
		if depth < end {
			t.split(link, suffix, depth)
			parent = v
		}
		v = *link
	}
}

// rescan returns the node at a depth on a suffix's path, which is known to run
// from v that far: so one letter of each edge is enough. If it had to make the
// node it also returns its parent, or else none.
func (t *Tree) rescan(suffix int, v node, depth int) (target, parent node) {
	for t.depth(v) < depth {
		link, _ := t.edge(v, t.letter(suffix+t.depth(v)))
		if t.depth(*link) > depth {
			t.split(link, suffix, depth)
			return *link, v
		}
		v = *link
	}
	return v, none
}

// attach puts v into a list of children, at link.
func (t *Tree) attach(link *node, v node) { *t.sibling(v), *link = *link, v }

// split puts the inner node of a suffix, at a depth, on the edge that link leads to.
func (t *Tree) split(link *node, suffix, depth int) {
	below, pair := *link, &t.nodes[suffix]
	pair.depth, pair.child, pair.sibling = int32(depth), below, *t.sibling(below)
	*t.sibling(below), *link = none, node(suffix)
}

// FromArrays builds the tree in linear time from the text's suffix array and
// LCP array, without reading the text.
func FromArrays(text []byte, suffixes, lcp []int32) *Tree {
	t := shape(len(text), suffixes, lcp)
	t.text = text
	return t
}

// shape is FromArrays for all or some of the suffixes of a text of some length.
func shape(length int, suffixes, lcp []int32) *Tree {
	t := newShape(length)
	// Suffixes are added from the largest down, so each becomes a first child.
	// The path holds the inner nodes above the latest leaf.
	path := []node{t.root()}
	for row, shared := len(suffixes)-1, 0; row >= 0; row, shared = row-1, int(lcp[row]) {
		for t.depth(path[len(path)-1]) > shared {
			path = path[:len(path)-1]
		}
		suffix, v := int(suffixes[row]), path[len(path)-1]
		if t.depth(v) < shared {
			t.split(&t.nodes[v].child, suffix, shared)
			v = node(suffix)
			path = append(path, v)
		}
		t.attach(&t.nodes[v].child, leaf(suffix))
	}
	return t
}
