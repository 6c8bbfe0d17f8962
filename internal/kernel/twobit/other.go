//go:build !amd64 || purego

package twobit

func pack(words []uint64, letters []byte) bool { return packPortable(words, letters) }
