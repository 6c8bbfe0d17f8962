package qc

import (
	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/watch"
)

// countEdits takes the mismatches from MD, so that it needs no reference.
func (w *watcher) countEdits(r *watch.Record) {
	blocks := r.Alignment.Blocks
	last := blocks[len(blocks)-1]
	if last.Read+last.Len > r.ReadLen() || last.Len == 0 {
		return
	}
	from, to := r.Cycle(blocks[0].Read), r.Cycle(last.Read+last.Len-1)
	w.aligned.add(r.Mate(), min(from, to), max(from, to)+1)

	var md []byte
	nm := int64(-1)
	for tag := range r.Tags() {
		switch tag.Key() {
		case [2]byte{'N', 'M'}:
			nm = tag.Int()
		case [2]byte{'M', 'D'}:
			md = tag.Text()
		}
		if nm == 0 || nm > 0 && md != nil {
			break
		}
	}
	if nm > 0 {
		w.Edits += max(nm-w.countMismatches(r, md), 0)
	}
}

// countMismatches leaves out what bisulfite has converted, and returns how much that is.
func (w *watcher) countMismatches(r *watch.Record, md []byte) (converted int64) {
	blocks, bases, mismatches := r.Alignment.Blocks, r.Bases(), &w.Mismatches[r.Mate()]
	var asked, bottom, bisulfite bool
	at, matches, deleting := 0, 0, false // at counts from the start of blocks[0]
	for _, letter := range md {
		if digit := letter - '0'; digit <= 9 {
			matches, deleting = min(10*matches+int(digit), r.ReadLen()), false
			continue
		}
		at, matches = at+matches, 0
		if deleting = deleting || letter == '^'; deleting {
			continue
		}
		for at >= blocks[0].Len {
			if at, blocks = at-blocks[0].Len, blocks[1:]; len(blocks) == 0 {
				return converted
			}
		}
		i := blocks[0].Read + at
		at++
		base := bam.BaseAt(bases, i)
		if letter == 'C' && base == bam.T || letter == 'G' && base == bam.A {
			if !asked {
				bottom, bisulfite = r.ConvertedStrand()
				asked = true
			}
			if bisulfite && bottom == (letter == 'G') {
				converted++
				continue
			}
		}
		if base != bam.N && (letter == 'A' || letter == 'C' || letter == 'G' || letter == 'T') {
			mismatches[watch.Bin(r.Cycle(i))]++
		}
	}
	return converted
}
