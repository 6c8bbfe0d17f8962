//go:build (amd64 || arm64) && !purego

package twopiece

import "github.com/strmap/strmap/internal/kernel/processor"

// constants are what the assembly loads into vectors, in its order.
var constants = func() (c [8][lanes]uint16) {
	for lane := range lanes {
		for i, value := range [...]int{Match + Mismatch, Mismatch - Unknown, 3, shortOpen, shortStep, longOpen, longStep, lane} {
			c[i][lane] = uint16(value)
		}
	}
	return c
}()

func (a *Aligner) fillRows() {
	if processor.HasVectors() {
		fillVectors(&a.matrix, &constants, &a.row(1)[0], &a.gaps[0], &a.least[0], &a.read[0], &a.text[0])
	} else {
		a.fillRowsPortable()
	}
}

//go:noescape
func fillVectors(shape *matrix, constants *[8][lanes]uint16, cells, gaps, least *uint16, read, text *byte)
