package mapper

import "slices"

// ownedLen is the largest buffer that a read's slot keeps from batch to batch.
const ownedLen = 64

// spares passes large buffers among the slots of a batch. Few reads need one,
// but in time every slot would have held such a read.
type spares[T place | hit | diagonal] struct{ free [][]T }

// grow returns buffer with room for n more.
func (s *spares[T]) grow(buffer []T, n int) []T {
	if need, last := len(buffer)+n, len(s.free)-1; need > ownedLen && cap(buffer) <= 2*ownedLen && last >= 0 {
		buffer, s.free = append(s.free[last], buffer...), s.free[:last]
	}
	return slices.Grow(buffer, n)
}

// reclaim empties a buffer, and takes it away if it is large.
func (s *spares[T]) reclaim(buffer []T) []T {
	if cap(buffer) <= 2*ownedLen {
		return buffer[:0]
	}
	s.free = append(s.free, buffer[:0])
	return make([]T, 0, 4)
}
