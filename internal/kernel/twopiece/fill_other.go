//go:build !(amd64 || arm64) || purego

package twopiece

func (a *Aligner) fillRows() { a.fillRowsPortable() }
