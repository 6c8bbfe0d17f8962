//go:build (amd64 || arm64) && !purego

package prefetch

func line(address uintptr)

// Many prefetches each address. It asks twice, since a processor drops requests
// when too many are waiting, and one that was served costs next to nothing.
func Many(addresses []uintptr) {
	lines(addresses)
	lines(addresses)
}

//go:noescape
func lines(addresses []uintptr)
