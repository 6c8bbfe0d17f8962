package suffixtree

import "github.com/strmap/strmap/internal/system/mmap"

// Ukkonen builds the tree in linear time, as in E. Ukkonen, "On-Line Construction
// of Suffix Trees" (1995). It takes one letter at a time, and reads none ahead.
//
// A leaf's edge is open, and so grows with the text by itself. The suffixes that
// have no leaf yet are those that occur earlier too. Each new letter gives a leaf
// to the longest of them, and so on by suffix links, until one is found that has
// been followed by that letter before.
func Ukkonen(text []byte) *Tree {
	t := newTree(text)
	links := mmap.Huge[node](len(t.nodes))
	// The suffix is the longest with no leaf, and active is a node on its path.
	suffix, active := 0, t.root()
	links[active] = active
	for end := range len(text) + 1 {
		unlinked := none // the node just made, whose link leads to the next head
		for letter := t.letter(end); suffix <= end && suffix < len(text); suffix++ {
			depth := end - suffix
			link, found := t.edge(active, t.letter(suffix+t.depth(active)))
			for found && t.depth(*link) <= depth {
				active = *link
				link, found = t.edge(active, t.letter(suffix+t.depth(active)))
			}
			known := found && t.letter(link.start()+depth) == letter
			head, made := active, none
			if found && !known {
				t.split(link, suffix, depth)
				head, made = *link, *link
				link, _ = t.edge(head, letter)
			}
			if unlinked != none {
				links[unlinked] = head
			}
			if known {
				break
			}
			t.attach(link, leaf(suffix))
			active, unlinked = links[active], made
		}
	}
	return t
}
