//go:build (amd64 || arm64) && !purego

package fmindex

import "github.com/strmap/strmap/internal/kernel/processor"

//go:generate go run -C ../internal/kernel/asmgen . -kernels walk -out ../../../fmindex/walk_amd64.s -arm64 ../../../fmindex/walk_arm64.s

// advance is advancePortable, without a branch that depends on the data.
func (c *cutter) advance() {
	if !processor.HasBitInstructions() {
		c.advancePortable()
	} else if c.stepping.n > 0 {
		advanceLanes(&c.x.blocks[0], &c.x.supers[0], &c.x.holes, c)
	}
}

//go:noescape
func advanceLanes(blocks *block, supers, holes *[4]Row, c *cutter)

// chase is chasePortable, in fewer instructions.
func (x *Index) chase(c *chases) {
	if processor.HasBitInstructions() {
		chaseRows(&x.blocks[0], &x.supers[0], &x.holes, c)
	} else {
		x.chasePortable(c)
	}
}

//go:noescape
func chaseRows(blocks *block, supers, holes *[4]Row, c *chases)
