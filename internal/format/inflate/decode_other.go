//go:build !(amd64 || arm64) || purego

package inflate

func (r *Reader) decode(in []byte) error { return r.decodeSymbols(in, windowLen) }
