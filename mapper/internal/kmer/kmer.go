// Package kmer finds a read in a window of the reference that is too small to need
// an index, by the k-mers that the two share. A vector kernel counts 4-mers on every
// diagonal, and 7-mers then vote among the diagonals that have most.
package kmer

import "github.com/strmap/strmap/mapper/internal/aln"

// best keeps the targets with the most votes, best first, and tells each how far
// away those are that could be parts of its alignment.
func best(targets []aln.Target, most int) []aln.Target {
	kept := targets[:0]
	for _, t := range targets {
		at := len(kept)
		for at > 0 && kept[at-1].Votes < t.Votes {
			at--
		}
		if at < most {
			kept = kept[:min(len(kept)+1, most)]
			copy(kept[at+1:], kept[at:])
			kept[at] = t
		}
	}
	for i := range kept {
		t := &kept[i]
		for _, other := range kept {
			if shift := int(other.Diagonal.Start() - t.Diagonal.Start()); max(shift, -shift) <= aln.MaxChainGap {
				t.Below, t.Above = max(t.Below, -shift), max(t.Above, shift)
			}
		}
	}
	return kept
}
