//go:build !purego

package twopiece

import "golang.org/x/sys/cpu"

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
	if cpu.X86.HasAVX2 {
		fillAVX2(&a.matrix, &constants, &a.row(1)[0], &a.gaps[0], &a.least[0], &a.read[0], &a.text[0])
	} else {
		a.fillRowsPortable()
	}
}

//go:noescape
func fillAVX2(shape *matrix, constants *[8][lanes]uint16, cells, gaps, least *uint16, read, text *byte)
