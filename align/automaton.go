package align

// An automaton aligns a pattern with a string that grows a base at a time, in the
// manner of Wu and Manber (1992), with all its states in one word. So a search
// visits a string once, however many alignments it has.
//
// The word has a lane for each number of edits. A lane has a bit for each
// diagonal: the pattern bases used, less the string's length. An insertion is
// taken only before a match, as any other can give way to a substitution.
type automaton struct {
	lanes     int    // one more than the most edits
	width     int    // the bits of a lane
	drift     int    // the farthest diagonal from the main one
	firstBits uint64 // the first bit of every lane
}

const (
	gappedLanes = 5
	gappedDrift = gappedLanes - 1
	gappedWidth = 12

	// windowBits is the part of a window that belongs to one base.
	windowBits = 16
)

func newAutomaton(hamming bool) automaton {
	a := automaton{lanes: gappedLanes, width: gappedWidth, drift: gappedDrift}
	if hamming {
		a = automaton{lanes: 64, width: 1}
	}
	for lane := range a.lanes {
		a.firstBits |= 1 << (lane * a.width)
	}
	return a
}

// on returns the states of a diagonal.
func (a *automaton) on(diagonal int) uint64 { return a.firstBits << (a.drift + diagonal) }

// initial returns the state of the empty string.
func (a *automaton) initial() uint64 { return 1 << a.drift }

// below returns the states with fewer than so many edits.
func (a *automaton) below(edits int) uint64 { return 1<<(edits*a.width) - 1 }

// moves returns the states that go on if the next base matches, and those that
// are reached with an edit whatever the base is.
func (a *automaton) moves(states uint64) (matching, edited uint64) {
	if a.drift == 0 {
		return states, states << 1
	}
	const insertion, substitution, deletion = gappedWidth + 1, gappedWidth, gappedWidth - 1
	matching = states | states<<insertion
	matching |= matching << (2 * insertion)
	matching |= matching << (4 * insertion)
	return matching, states<<substitution | states<<deletion
}

// A window says, for each base and diagonal, whether the pattern has that base
// where the diagonal meets the string's next letter.
type window uint64

// matches returns the states, in every lane, for which base is a match.
func (a *automaton) matches(w window, base int) uint64 {
	return uint64(uint16(w>>(base*windowBits&63))) * a.firstBits
}

// appendWindows appends a window for each place of a pattern and of the drift
// beyond its end.
func (a *automaton) appendWindows(dst []window, pattern []byte) []window {
	const everyBase = 1 | 1<<windowBits | 1<<(2*windowBits) | 1<<(3*windowBits)
	var entering [8]window // zero for an unknown base
	for base := range bases {
		entering[base] = 1 << (base*windowBits + 2*a.drift)
	}
	var w window
	for i := range len(pattern) + 2*a.drift {
		w = w &^ everyBase >> 1
		if i < len(pattern) {
			w |= entering[pattern[i]&7]
		}
		if i >= a.drift {
			dst = append(dst, w)
		}
	}
	return dst
}
