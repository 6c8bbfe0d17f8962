package inserts

import (
	"math"
	"slices"

	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

// A false alarm costs half a block's time, and changes nothing unless the mapper
// then finds a new kind of fragment. These limits keep it to a few blocks in 100.
const (
	// A pair tells of the library if both mates have clearMapQ, and its size is one
	// that can be learned.
	clearMapQ, farSize = 20, 25_000

	// oddRun odd pairs in a row may be an amplicon, or the start of another library.
	oddRun = 3

	// oddMargin is added to the share of odd pairs at the start, which is a small sample.
	oddMargin = 0.003

	// Sizes have drifted if the mean of their squared deviations, each capped at
	// maxSquare, is clearly over driftSquare. It is 1 if they have not. One
	// such square varies by about squareSpread.
	maxSquare, driftSquare, squareSpread = 9, 1.5, 2.5

	// minSpread keeps a library of one size from drifting with every indel.
	minSpread = 10
)

// watch follows the pairs of one block.
type watch struct {
	library *Library
	counts  counts

	clear   int     // pairs that tell of the library
	odd     int     // those that fit no model from the start
	run     int     // how many of the latest were odd
	longRun bool    // run has reached oddRun
	squares float64 // of the deviations of the others

	own   []mapper.InsertModel // learned from the block
	gains []int                // for each, the odd pairs that it has made proper
}

// look takes the records of whole pairs.
func (w *watch) look(records []seqio.Record) {
	var first *seqio.Record
	for i := range records {
		switch r := &records[i]; {
		case r.Flags&(seqio.Secondary|seqio.Supplementary) != 0, r.Flags&(seqio.Unmapped|seqio.MateUnmapped) != 0:
		case r.Flags&seqio.FirstMate != 0:
			first = r
		case r.Flags&seqio.SecondMate != 0 && first != nil:
			w.lookAtPair(first, r)
		}
	}
}

func (w *watch) lookAtPair(a, b *seqio.Record) {
	w.counts.mapped++
	if a.Contig != b.Contig {
		return
	}
	f, proper := measure(a, b), a.Flags&seqio.ProperPair != 0
	if !proper && f.orientation == mapper.FR && f.size <= closeSize {
		w.counts.missed++
	}
	if min(a.MapQ, b.MapQ) < clearMapQ || f.size > farSize {
		return
	}
	w.clear++
	if square, ok := f.deviation(w.library.start); ok {
		w.run, w.squares = 0, w.squares+square
		return
	}
	w.odd, w.run = w.odd+1, w.run+1
	w.longRun = w.longRun || w.run >= oddRun
	if i := slices.IndexFunc(w.own, f.fits); i >= 0 {
		w.gains[i]++
	}
}

// suspicious reports whether the pairs so far seem not to be like those at the start.
func (w *watch) suspicious() bool {
	expected := float64((w.library.oddRate + oddMargin) * float64(w.clear))
	many := float64(w.odd) >= expected+float64(4*math.Sqrt(expected))+2
	fitting := float64(w.clear - w.odd)
	drifted := w.odd > 1 && w.squares > float64(driftSquare*fitting)+float64(4*squareSpread*math.Sqrt(fitting))
	return w.longRun || many || drifted
}

// additions returns those of the block's models that made a difference.
func (w *watch) additions() (additions []addition) {
	for i, model := range w.own {
		if w.gains[i] >= minGain {
			additions = append(additions, addition{model, int64(w.gains[i])})
		}
	}
	return additions
}

// fragment is what two mates on one contig imply, as an InsertModel measures it.
type fragment struct {
	orientation mapper.Orientation
	size        int
}

func measure(a, b *seqio.Record) fragment {
	if a.Flags&seqio.Reverse != 0 {
		a, b = b, a
	}
	aEnd, bEnd := a.Pos+a.Cigar.ReferenceLen(), b.Pos+b.Cigar.ReferenceLen()
	switch {
	case (a.Flags^b.Flags)&seqio.Reverse == 0:
		return fragment{mapper.FF, max(aEnd, bEnd) - min(a.Pos, b.Pos)}
	case a.TemplateLen > 0: // also across the origin of a circular contig
		return fragment{mapper.FR, a.TemplateLen}
	case bEnd > a.Pos:
		return fragment{mapper.FR, bEnd - a.Pos}
	}
	return fragment{mapper.RF, aEnd - b.Pos}
}

func (f fragment) fits(model mapper.InsertModel) bool {
	return f.orientation == model.Orientation && f.size >= model.Min && f.size <= model.Max
}

// deviation returns the square of how many deviations f is from the nearest model that it fits.
func (f fragment) deviation(models []mapper.InsertModel) (square float64, ok bool) {
	square = maxSquare
	for _, model := range models {
		if f.fits(model) {
			z := (float64(f.size) - model.Mean) / max(model.StdDev, minSpread)
			square, ok = min(square, z*z), true
		}
	}
	return square, ok
}
