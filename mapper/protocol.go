package mapper

import (
	"fmt"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/mapper/internal/bisulfite"
	"github.com/strmap/strmap/mapper/internal/effort"
	"github.com/strmap/strmap/seqio"
)

// Protocol says which strands of converted DNA a bisulfite or EM-seq library reads.
// The zero value stands for an unknown one.
type Protocol uint8

// The protocols, by what a single read or the first of a pair is.
const (
	Directional    Protocol = iota + 1 // an original strand, with T for C
	PBAT                               // the complement of one, with A for G
	NonDirectional                     // either, in any shares
)

// String returns "directional", "pbat", "non-directional" or "unknown".
func (p Protocol) String() string {
	if p > NonDirectional {
		return fmt.Sprintf("Protocol(%d)", p)
	}
	return [...]string{"unknown", "directional", "pbat", "non-directional"}[p]
}

func (p Protocol) usual() twobit.Conversion {
	switch p {
	case Directional:
		return twobit.CToT
	case PBAT:
		return twobit.GToA
	}
	return twobit.Unconverted
}

// strayShare is how rare the reads of one conversion are, at least, in a library
// that is said to have only the other.
const strayShare = 0.03

// LearnProtocol tells the protocol from the letters of some reads, and returns the
// share of their fragments that were read from a complementary strand. The protocol
// is unknown if few of the reads look converted.
func LearnProtocol(reads []seqio.Read) (p Protocol, complementary float64) {
	var counts [twobit.GToA + 1]int
	for template := range effort.Templates(reads) {
		counts[bisulfite.Guess(template)]++
	}
	converted := counts[twobit.CToT] + counts[twobit.GToA]
	if 3*converted <= counts[twobit.Unconverted] {
		return 0, 0
	}
	switch complementary = float64(counts[twobit.GToA]) / float64(converted); {
	case complementary <= strayShare:
		return Directional, complementary
	case complementary >= 1-strayShare:
		return PBAT, complementary
	}
	return NonDirectional, complementary
}

// ExpectProtocol tells m the protocol of the reads in later calls of Map, unless
// Options.Protocol has fixed it. A read whose letters clearly speak against the
// protocol is still tried both ways.
func (m *Mapper) ExpectProtocol(p Protocol) {
	if !m.loader.Protocol.Fixed {
		m.loader.Protocol.Usual = p.usual()
	}
}
