package align

import (
	"iter"

	"github.com/strmap/strmap/cigar"
)

// Variant is one string of an edit cloud.
type Variant struct {
	Codes []byte      // the string; it has no unknown base
	Cigar cigar.Cigar // aligns the pattern, as a read, with the string
	Edits int         // the edits of that alignment
}

// Cloud generates edit clouds. The zero value is ready for use. It reuses its
// memory from one pattern to the next, so each goroutine needs its own.
type Cloud struct {
	distance Distance
	codes    []byte
	script   []cigar.Op // the operations so far, not yet merged into runs
	cigar    cigar.Cigar
}

// Variants yields every string within the distance of the pattern, with no
// leading or trailing deletion. A Variant is valid until the next is yielded.
//
// With one edit, or with no gaps, each string comes once. Otherwise a string may
// come again with another CIGAR, and one of its CIGARs has the fewest edits.
func (c *Cloud) Variants(pattern []byte, d Distance) iter.Seq[Variant] {
	return func(yield func(Variant) bool) {
		c.distance, c.codes, c.script = d, c.codes[:0], c.script[:0]
		c.grow(pattern, 0, yield)
	}
}

// grow yields the variants that follow from the script so far: for each place in
// the rest of the pattern those whose next edit is there, and then the one with
// no further edit. It reports whether to go on.
func (c *Cloud) grow(rest []byte, edits int, yield func(Variant) bool) bool {
	codes, script := len(c.codes), len(c.script)
	for i := 0; ; i++ {
		c.codes, c.script = append(c.codes[:codes], rest[:i]...), c.script[:script]
		if i > 0 {
			c.script = append(c.script, cigar.NewOp(cigar.Match, i))
		}
		switch {
		case i == len(rest):
			return len(c.codes) == 0 || yield(Variant{c.codes, c.merged(), edits})
		case edits < c.distance.Edits:
			if !c.edit(rest[i:], i > 0, edits+1, yield) {
				return false
			}
			if rest[i] >= unknown {
				return true
			}
		case hasUnknown(rest):
			return true
		default:
			i = len(rest) - 1
		}
	}
}

// edit tries each edit at the start of rest. It skips a gap that could move left
// over a matching base, and an insertion beside a deletion.
func (c *Cloud) edit(rest []byte, afterMatch bool, edits int, yield func(Variant) bool) bool {
	codes, script := len(c.codes), len(c.script)
	try := func(kind cigar.Kind, base byte, rest []byte) bool {
		c.codes, c.script = c.codes[:codes], append(c.script[:script], cigar.NewOp(kind, 1))
		if kind != cigar.Insertion {
			c.codes = append(c.codes, base)
		}
		return c.grow(rest, edits, yield)
	}
	last, matched := cigar.Match, byte(unknown+1)
	if script > 0 {
		last = c.script[script-1].Kind()
	}
	if afterMatch {
		matched = c.codes[codes-1]
	}
	gaps := !c.distance.Hamming
	for base := range byte(bases) {
		if base != rest[0] && !try(cigar.Match, base, rest[1:]) {
			return false
		}
		// A deletion after the first base cannot move left: it would lead.
		deletes := gaps && codes > 0 && last != cigar.Insertion && (base != matched || codes == 1)
		if deletes && !try(cigar.Deletion, base, rest) {
			return false
		}
	}
	inserts := gaps && last != cigar.Deletion && rest[0] != matched
	return !inserts || try(cigar.Insertion, 0, rest[1:])
}

// merged returns the script as a CIGAR.
func (c *Cloud) merged() cigar.Cigar {
	c.cigar = c.cigar[:0]
	for _, op := range c.script {
		if n := len(c.cigar); n > 0 && c.cigar[n-1].Kind() == op.Kind() {
			c.cigar[n-1] = cigar.NewOp(op.Kind(), c.cigar[n-1].Len()+op.Len())
		} else {
			c.cigar = append(c.cigar, op)
		}
	}
	return c.cigar
}

func hasUnknown(codes []byte) bool {
	for _, code := range codes {
		if code >= unknown {
			return true
		}
	}
	return false
}

// CloudSize returns an upper bound on the variants of a pattern of a length.
func CloudSize(length int, d Distance) float64 {
	// At a base: three substitutions, four deletions and an insertion.
	choices := 8.0
	if d.Hamming {
		choices = 3
	}
	size, exactly := 1.0, 1.0
	for edits := 1; edits <= d.Edits; edits++ {
		places := length - edits + 1
		if !d.Hamming {
			places = length + edits - 1 // deletions can share a place
		}
		exactly = float64(exactly * (choices * float64(max(places, 0)) / float64(edits)))
		size += exactly
	}
	return size
}
