// Package align finds approximate matches of a read in an FM-index.
//
// It offers three methods, which differ only in speed:
//
//   - [Backtracker] is the search of Li and Durbin (2009). It suits short reads
//     and few edits, and can stop after a given amount of work.
//   - [Cloud] lists every string near a pattern, to be searched for exactly. It
//     suits short seeds.
//   - [Schemes] runs bidirectional search schemes for many reads at once. It is
//     the fastest way to miss nothing.
//
// Reads and patterns are base codes, as [remap.Encode] gives them: 0 to 3 for
// A, C, G and T, and 4 for an unknown base, which matches nothing.
package align

const (
	bases   = 4 // A, C, G and T
	unknown = 4 // the code of any other letter
)

// Distance says how far a match may be from its read.
type Distance struct {
	Edits   int  // the most substitutions, insertions and deletions
	Hamming bool // allow substitutions only
}

// complement returns the code of the base that pairs with a base.
func complement(code byte) byte {
	if code >= unknown {
		return unknown
	}
	return code ^ 3
}
