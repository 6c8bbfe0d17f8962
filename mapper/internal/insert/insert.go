// Package insert says which two alignments form a proper pair, how likely that
// pair is, and where to look for a mate.
package insert

import "github.com/strmap/strmap/mapper/internal/aln"

// Orientation says how mates face each other.
type Orientation uint8

// The orientations, numbered as in package mapper.
const (
	FR Orientation = iota
	RF
	FF
)

// minSpread is the least deviation used to weigh a pair, so that one with an
// indel is not ruled out in a library of one size.
const minSpread = 10

// Model is one kind of fragment. Its fields are those of mapper.InsertModel.
type Model struct {
	Orientation  Orientation
	Mean, StdDev float64
	Min, Max     int
	Pairs        int
}

// Accepts reports whether a fragment fits m.
func (m *Model) Accepts(o Orientation, size int) bool {
	return o == m.Orientation && size >= m.Min && size <= m.Max
}

func (m *Model) window(a *aln.Alignment, n int) aln.Window {
	longest, nearest := int64(m.Max), int64(max(m.Min-n, 0))
	switch {
	case m.Orientation == FF:
		return aln.Window{Strand: a.Strand, From: a.End - longest, To: a.Start + longest}
	case (m.Orientation == FR) == (a.Strand == aln.Forward):
		return aln.Window{Strand: a.Strand.Other(), From: a.Start + nearest, To: a.Start + longest}
	default:
		return aln.Window{Strand: a.Strand.Other(), From: a.End - longest, To: a.End - nearest}
	}
}

// fragment is Library.Fragment, if b lay so many bases further on.
func fragment(a, b *aln.Alignment, turn int64) (Orientation, int) {
	if a.Strand == b.Strand {
		return FF, int(max(a.End, b.End+turn) - min(a.Start, b.Start+turn))
	}
	if a.Strand == aln.Reverse {
		a, b, turn = b, a, -turn
	}
	if b.End+turn > a.Start {
		return FR, int(b.End + turn - a.Start)
	}
	return RF, int(a.End - b.Start - turn)
}
