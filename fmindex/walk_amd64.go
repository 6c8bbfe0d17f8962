//go:build !purego

package fmindex

import "golang.org/x/sys/cpu"

//go:generate go run -C ../internal/kernel/asmgen . -kernels walk -out ../../../fmindex/walk_amd64.s

var hasBitInstructions = cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT

// advance is advancePortable, without a branch that depends on the data.
func (c *cutter) advance() {
	if !hasBitInstructions {
		c.advancePortable()
	} else if c.stepping.n > 0 {
		advanceBMI(&c.x.blocks[0], &c.x.supers[0], &c.x.holes, c)
	}
}

//go:noescape
func advanceBMI(blocks *block, supers, holes *[4]Row, c *cutter)

// chase is chasePortable, in a third of the instructions.
func (x *Index) chase(c *chases) {
	if hasBitInstructions {
		chaseBMI(&x.blocks[0], &x.supers[0], &x.holes, c)
	} else {
		x.chasePortable(c)
	}
}

//go:noescape
func chaseBMI(blocks *block, supers, holes *[4]Row, c *chases)
