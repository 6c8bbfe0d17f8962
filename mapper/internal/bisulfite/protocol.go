// Package bisulfite holds what is particular to reads of converted DNA: which
// conversion to try for a read, and Bismark's string of methylation calls.
//
// A read of an original strand has T for its unmethylated Cs. A read of a strand
// that PCR has made of that one has A for G instead. Mates have opposite conversions.
package bisulfite

import (
	"bytes"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/seqio"
)

// Guess returns the conversion that the letters of a read, or of the first of two
// mates, clearly show, if any. Outside CpGs, which may be methylated, a converted
// read has next to no C, or next to no G.
func Guess(template []seqio.Read) twobit.Conversion {
	count := func(word, inMate string) int {
		n := bytes.Count(template[0].Bases, []byte(word))
		if len(template) > 1 {
			n += bytes.Count(template[1].Bases, []byte(inMate))
		}
		return n
	}
	c, g := count("C", "G"), count("G", "C")
	if !lopsided(c, g) {
		cpg := count("CG", "CG")
		c, g = c-cpg, g-cpg
	}
	switch {
	case !lopsided(c, g):
	case c < g && count("T", "A") > g/2: // a sequencer reads G where it sees nothing
		return twobit.CToT
	case g < c && count("A", "T") > c/2:
		return twobit.GToA
	}
	return twobit.Unconverted
}

// lopsided reports whether two counts differ as they do in few unconverted reads of 50 bases.
func lopsided(a, b int) bool { return max(a, b) >= 3*min(a, b)+4 }

// Protocol says which conversions the first reads of a library have.
type Protocol struct {
	Usual twobit.Conversion // Unconverted if both are usual
	Fixed bool              // no read has the other one
}

// Conversions returns those to map a read, or the first of two mates, with. The
// second is Unconverted if one is enough.
func (p Protocol) Conversions(template []seqio.Read) (first, second twobit.Conversion) {
	if p.Usual != twobit.Unconverted && p.Fixed {
		return p.Usual, twobit.Unconverted
	}
	switch guess := Guess(template); {
	case p.Usual != twobit.Unconverted && guess != p.Usual.Other():
		return p.Usual, twobit.Unconverted
	case p.Usual == twobit.Unconverted && guess != twobit.Unconverted:
		return guess, twobit.Unconverted
	}
	return twobit.CToT, twobit.GToA
}
