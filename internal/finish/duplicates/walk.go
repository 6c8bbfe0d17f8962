package duplicates

import (
	"cmp"
	"slices"

	"github.com/strmap/strmap/internal/finish/extsort"
	"github.com/strmap/strmap/internal/finish/umi"
)

// walker goes along sorted signatures. A set is those with the same first three words.
// Its templates are one family, unless UMIs divide them into several. Of each UMI
// it holds only the best template so far, and marks the others as they come.
type walker struct {
	finder      *Finder
	marks       Marks
	counts      []Counts // by library
	sizes       setSizes
	familySizes map[int64]int64 // of those with more than one template

	end, scope, otherEnd uint64
	families             []family // of the set: one for each UMI, until they are joined
	pairsHere            []family // stand for the pairs that have this end and scope
	optical              clusters
	joiner               umi.Joiner
	tallies              []umi.Tally
}

// family is templates that are taken for copies of one molecule.
type family struct {
	// Reads counts only those that passed the sequencer's checks, so that a failed
	// read never joins two others.
	umi.Tally
	members, optical int64
	best             member   // if there are members
	pair             standing // the best of the pairs that share the end of these single reads
}

// standing says whether a template passed the sequencer's checks.
type standing uint8

const (
	absent standing = iota
	failed
	passed
)

// member is the words of a signature that choose the copy to stay.
type member struct{ last, tile, pixel uint64 }

func (m member) template() uint64 { return m.last >> templateShift }

// beats reports whether m, and not other, is to stay unmarked.
func (m member) beats(other member) bool {
	return cmp.Or(
		cmp.Compare(other.last&scoreMask, m.last&scoreMask),
		cmp.Compare(uint32(m.tile), uint32(other.tile)),
		cmp.Compare(m.pixel, other.pixel),
		cmp.Compare(m.template(), other.template()),
	) < 0
}

func (w *walker) walk(items extsort.Items) {
	for i := range items.Len() {
		// Most signatures are alone at their end, and need not be fetched from memory.
		if end := items.Head(i); i > 0 && i+1 < items.Len() && items.Head(i-1) != end && items.Head(i+1) != end {
			continue
		}
		w.step(items.At(i))
	}
}

func (w *walker) step(signature []byte) {
	end, scope, otherEnd := be.Uint64(signature[endAt:]), be.Uint64(signature[scopeAt:]), be.Uint64(signature[otherEndAt:])
	if moved := end != w.end || scope != w.scope; moved || otherEnd != w.otherEnd {
		w.endSet()
		if w.end, w.scope, w.otherEnd = end, scope, otherEnd; moved {
			w.pairsHere = w.pairsHere[:0]
		}
	}
	var code umi.Code
	if w.finder.options.UMI {
		code = umi.Code{be.Uint64(signature[umiAt:]), be.Uint64(signature[umiAt+wordLen:])}
	}
	keyLen := w.finder.KeyLen()
	m, place := member{last: be.Uint64(signature[keyLen-wordLen:])}, signature[keyLen:]
	standing := w.standingOf(m)
	if otherEnd == witness || m.last&coversBit != 0 {
		f := count(&w.pairsHere, code, standing)
		if f.pair = max(f.pair, standing); otherEnd == witness {
			return
		}
	}
	f, pixel := count(&w.families, code, standing), be.Uint64(place[pixelAt:])
	if m.tile = be.Uint64(place[tileAt:]); uint32(m.tile) != 0 {
		m.pixel = pixel
	}
	if w.admit(f, m, 1); otherEnd != noMate {
		w.optical.add(be.Uint64(place[surfaceAt:]), pixel, len(w.families)-1)
	}
}

// standingOf is for a template of the set.
func (w *walker) standingOf(m member) standing {
	if passes := m.last & scoreMask / passScore; passes == 2 || passes == 1 && w.otherEnd == noMate {
		return passed
	}
	return failed
}

// count adds a read to the last of the families, or to a new one if its UMI is another.
func count(families *[]family, code umi.Code, s standing) *family {
	if n := len(*families); n == 0 || (*families)[n-1].Code != code {
		*families = append(*families, family{Tally: umi.Tally{Code: code}})
	}
	f := &(*families)[len(*families)-1]
	if s == passed {
		f.Reads++
	}
	return f
}

// admit adds a number of templates to a family, of which all but the best are marked already.
func (w *walker) admit(f *family, best member, members int64) {
	switch {
	case members == 0:
	case f.members == 0:
		f.best = best
	case best.beats(f.best):
		w.mark(f.best)
		f.best = best
	default:
		w.mark(best)
	}
	f.members += members
}

// absorb adds another family's templates and pairs.
func (w *walker) absorb(f, other *family) {
	w.admit(f, other.best, other.members)
	f.Reads, f.pair = f.Reads+other.Reads, max(f.pair, other.pair)
	other.members = 0
}

func (w *walker) countsOf(m member) *Counts { return &w.counts[w.finder.libraryOf[m.tile>>groupShift]] }

func (w *walker) mark(m member) {
	w.marks.set(m.template())
	if w.otherEnd == noMate {
		w.countsOf(m).SingleDuplicates++
	} else {
		w.countsOf(m).PairDuplicates++
	}
}

// endSet joins the set's UMIs into families, and counts those.
func (w *walker) endSet() {
	if len(w.families) == 0 {
		return
	}
	if w.otherEnd == noMate {
		w.addPairsHere()
	}
	w.optical.count(w.joinFamilies(), w.families)
	for i := range w.families {
		switch f := &w.families[i]; {
		case f.members > 0 && f.pair >= w.standingOf(f.best):
			w.mark(f.best)
		case f.members > 1:
			if w.familySizes[f.members]++; w.otherEnd != noMate {
				w.countsOf(f.best).OpticalDuplicates += f.optical
				w.sizes[setSize{f.members, f.optical}]++
			}
		}
	}
	w.families = w.families[:0]
}

// addPairsHere lets the pairs with this end take part in a set of single reads.
func (w *walker) addPairsHere() {
	all := append(w.families, w.pairsHere...)
	slices.SortFunc(all, func(a, b family) int { return a.Code.Compare(b.Code) })
	w.families = all[:1]
	for i := 1; i < len(all); i++ {
		if last := &w.families[len(w.families)-1]; last.Code == all[i].Code {
			w.absorb(last, &all[i])
		} else {
			w.families = append(w.families, all[i])
		}
	}
}

// onlyRoot is what a Joiner would return for one UMI.
var onlyRoot = []int32{0}

// joinFamilies returns the index of the family that each has joined, or its own.
func (w *walker) joinFamilies() (roots []int32) {
	if len(w.families) == 1 {
		return onlyRoot
	}
	w.tallies = w.tallies[:0]
	for i := range w.families {
		w.tallies = append(w.tallies, w.families[i].Tally)
	}
	roots = w.joiner.Join(w.tallies)
	for i, root := range roots {
		if int(root) != i {
			w.absorb(&w.families[root], &w.families[i])
		}
	}
	return roots
}
