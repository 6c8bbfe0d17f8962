//go:build !amd64 || purego

package fmindex

func (x *Index) advance(lanes *[cutLanes]lane, stepping, stopped *laneList) {
	x.advancePortable(lanes, stepping, stopped)
}
