//go:build !amd64 || purego

package inflate

func (r *Reader) decode() error { return r.decodeSymbols(windowLen) }
