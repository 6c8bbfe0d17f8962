package bam

import (
	"bytes"
	"math"
)

// GlimpseLen is enough of any record for Glimpse.
const GlimpseLen = nameAt + math.MaxUint8

// Glimpse returns the name and the number of bases that the start of a record
// claims, or nothing if there is too little of it.
func Glimpse(start []byte) (name []byte, bases int) {
	r := Record(start)
	if len(r) < nameAt || len(r) < r.cigarAt() {
		return nil, 0
	}
	return bytes.TrimRight(r[nameAt:r.cigarAt()], "\x00"), r.ReadLen()
}
