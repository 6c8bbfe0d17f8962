//go:build !(amd64 || arm64) || purego

package fmindex

func (c *cutter) advance() { c.advancePortable() }

func (x *Index) chase(c *chases) { x.chasePortable(c) }
