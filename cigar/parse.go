package cigar

import (
	"fmt"
	"strings"
)

// maxLen is the longest run that an Op, and BAM, can hold.
const maxLen = 1<<28 - 1

// Parse reads a CIGAR as SAM writes it; "*" is the empty Cigar. It reads = and
// X as Match, joins neighbouring runs of one kind and drops runs of length 0.
// N and P, which do not occur in unspliced alignments, are errors.
func Parse(s string) (Cigar, error) {
	if s == "*" {
		return nil, nil
	}
	var c Cigar
	for rest := s; ; {
		n, digits := leadingNumber(rest)
		at := len(s) - len(rest) + digits
		if digits == 0 || digits == len(rest) {
			return nil, fmt.Errorf("CIGAR %q: want a length and then an operation at byte %d", s, at-digits+1)
		}
		kind, ok := kindOf(rest[digits])
		if !ok {
			return nil, fmt.Errorf("CIGAR %q: byte %d is not one of M, I, D, S, H, = and X", s, at+1)
		}
		if c, ok = c.extend(kind, n); !ok {
			return nil, fmt.Errorf("CIGAR %q: the run that ends at byte %d is longer than %d", s, at+1, maxLen)
		}
		if rest = rest[digits+1:]; rest == "" {
			return c, nil
		}
	}
}

// leadingNumber returns the number that s starts with, or some number above
// maxLen if it is larger, and how many digits it has.
func leadingNumber(s string) (n, digits int) {
	for ; digits < len(s) && '0' <= s[digits] && s[digits] <= '9'; digits++ {
		n = min(n*10+int(s[digits]-'0'), maxLen+1)
	}
	return n, digits
}

func kindOf(letter byte) (kind Kind, ok bool) {
	switch letter {
	case 'M', '=', 'X':
		return Match, true
	case 'I', 'D', 'S', 'H':
		return Kind(strings.IndexByte(kindLetters, letter)), true
	}
	return 0, false
}

// extend adds n operations to the end of c, and reports whether the run fits an Op.
func (c Cigar) extend(kind Kind, n int) (Cigar, bool) {
	if n == 0 {
		return c, true
	}
	if last := len(c) - 1; last >= 0 && c[last].Kind() == kind {
		c, n = c[:last], n+c[last].Len()
	}
	return append(c, NewOp(kind, n)), n <= maxLen
}

// FromScript returns the run lengths of an edit script, which has one letter
// for each column of an alignment: M for a match, S for a substitution, I for
// an insertion and D for a deletion.
func FromScript(script string) (Cigar, error) {
	var c Cigar
	for i := range len(script) {
		kind := Match
		switch script[i] {
		case 'M', 'S':
		case 'I':
			kind = Insertion
		case 'D':
			kind = Deletion
		default:
			return nil, fmt.Errorf("edit script: byte %d is %q, not one of M, S, I and D", i+1, script[i])
		}
		var ok bool
		if c, ok = c.extend(kind, 1); !ok {
			return nil, fmt.Errorf("edit script: the run at byte %d is longer than %d", i+1, maxLen)
		}
	}
	return c, nil
}

// Script returns the edit script of c. A Cigar does not tell substitutions from
// matches, so both are M. Clipped bases are not aligned, and are left out.
func (c Cigar) Script() string {
	var script strings.Builder
	for _, op := range c {
		if kind := op.Kind(); kind <= Deletion {
			script.WriteString(strings.Repeat(kindLetters[kind:kind+1], op.Len()))
		}
	}
	return script.String()
}
