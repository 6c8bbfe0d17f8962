package cram

import (
	"bytes"
	"cmp"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/strmap/strmap/cigar"
)

// A feature is a difference of a read from the reference. These are their codes.
const (
	substitutionFeature = 'X'
	basesFeature        = 'b'
	insertionFeature    = 'I'
	deletionFeature     = 'D'
	softClipFeature     = 'S'
	hardClipFeature     = 'H'
)

// alphabet has the letters that a substitution can name, in the order of its matrix.
const alphabet = "ACGTN"

// differ is the state of comparing one read with the reference.
type differ struct {
	read, md []byte
	window   letterWindow
	features int
	lastAt   int  // where in the read the last feature was, counted from 1
	odd      bool // some letter is one that readers treat in different ways
}

// addAlignment adds a mapped record's features. It returns the length of the read, and
// the MD tag that a reader would make, or nil if that is not sure.
func (e *Encoder) addAlignment(r *record) (readLen int, md []byte) {
	d, g := &e.diff, e.header.genome
	d.features, d.lastAt, d.odd = 0, 0, r.ReadLen == 0
	var reference []byte
	ambiguous := false
	if r.ReadLen > 0 {
		start := e.header.contigs[r.Contig].start
		from, to := start+int64(r.Pos), start+int64(r.end)
		d.read, reference = r.encoded.AppendBases(d.read[:0]), d.window.letters(g, from, to)
		ambiguous = g.Ambiguous(from, to)
	} else {
		d.read = appendUnknownRead(d.read[:0], r.Cigar)
	}

	at, referenceAt := 0, 0
	for _, op := range r.Cigar {
		switch n := op.Len(); op.Kind() {
		case cigar.Match:
			if ambiguous {
				e.addEachMismatch(at, d.read[at:at+n], reference[referenceAt:])
			} else if r.ReadLen > 0 {
				e.addMismatches(at, d.read[at:at+n], reference[referenceAt:])
			}
			at, referenceAt = at+n, referenceAt+n
		case cigar.Insertion:
			e.addFeature(insertionFeature, at, insertions).addText(d.read[at : at+n])
			at += n
		case cigar.SoftClip:
			e.addFeature(softClipFeature, at, softClips).addText(d.read[at : at+n])
			at += n
		case cigar.Deletion:
			e.addFeature(deletionFeature, at, deletionLens).addInt(n)
			referenceAt += n
		case cigar.HardClip:
			e.addFeature(hardClipFeature, at, hardClipLens).addInt(n)
		}
	}
	e.series[featureCounts].addInt(d.features)
	if d.odd || ambiguous {
		return at, nil
	}
	if d.features == 0 {
		d.md = strconv.AppendInt(d.md[:0], int64(at), 10)
		return at, d.md
	}
	d.md, _ = cigar.AppendMD(d.md[:0], slices.DeleteFunc(r.Cigar, isHardClip), d.read, reference)
	return at, d.md
}

func isHardClip(op cigar.Op) bool { return op.Kind() == cigar.HardClip }

// appendUnknownRead appends a stand-in for the bases of a record that has none.
// Its clips and insertions must still have their lengths.
func appendUnknownRead(dst []byte, ops cigar.Cigar) []byte {
	for _, op := range ops {
		if op.Kind() != cigar.Deletion && !isHardClip(op) {
			dst = append(dst, bytes.Repeat([]byte{'N'}, op.Len())...)
		}
	}
	return dst
}

// addFeature starts a feature at a base of the read, and returns the column for its value.
func (e *Encoder) addFeature(code byte, at int, values series) *column {
	e.series[featureCodes].addByte(code)
	e.series[featurePositions].addInt(at + 1 - e.diff.lastAt)
	e.diff.features, e.diff.lastAt = e.diff.features+1, at+1
	return &e.series[values]
}

// addMismatches compares the bases that start at read[at] with a reference of A, C, G and T.
func (e *Encoder) addMismatches(at int, bases, reference []byte) {
	i := 0
	for i+8 <= len(bases) {
		if differences := le.Uint64(bases[i:]) ^ le.Uint64(reference[i:]); differences == 0 {
			i += 8
		} else {
			i += bits.TrailingZeros64(differences) / 8
			e.addMismatch(at+i, bases[i], reference[i])
			i++
		}
	}
	e.addEachMismatch(at+i, bases[i:], reference[i:])
}

// addEachMismatch is addMismatches for any reference. A reader may or may not take an
// IUPAC letter there for N, so the read's own letter is stored even if it is the same.
func (e *Encoder) addEachMismatch(at int, bases, reference []byte) {
	for i, base := range bases {
		if base != reference[i] || letterIndex[base] < 0 {
			e.addMismatch(at+i, base, reference[i])
		}
	}
}

// letterIndex has each letter's place in the alphabet, or -1.
var letterIndex = func() (table [256]int8) {
	for letter := range table {
		table[letter] = int8(strings.IndexByte(alphabet, byte(letter)))
	}
	return table
}()

func (e *Encoder) addMismatch(at int, base, reference byte) {
	if from, to := letterIndex[reference], letterIndex[base]; from >= 0 && to >= 0 {
		e.addFeature(substitutionFeature, at, substitutions).addByte(byte(from)*byte(len(alphabet)) + byte(to))
		return
	}
	e.addFeature(basesFeature, at, oddBases).addText([]byte{base})
	e.diff.odd = true
}

// rankSubstitutions replaces each pair of letters that addMismatch stored by a code:
// 0 for the commonest change of that reference letter, and so on. It returns the
// matrix that lists the codes.
func rankSubstitutions(pairs column) (matrix []byte) {
	const n = len(alphabet)
	var counts [n * n]int
	var codes [n * n]byte
	for _, pair := range pairs {
		counts[pair]++
	}
	for from := range n {
		var changes []int
		for to := range n {
			if to != from {
				changes = append(changes, from*n+to)
			}
		}
		ranked := slices.Clone(changes)
		slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(counts[b], counts[a]) })
		var row byte
		for _, pair := range changes {
			codes[pair] = byte(slices.Index(ranked, pair))
			row = row<<2 | codes[pair]
		}
		matrix = append(matrix, row)
	}
	for i, pair := range pairs {
		pairs[i] = codes[pair]
	}
	return matrix
}
