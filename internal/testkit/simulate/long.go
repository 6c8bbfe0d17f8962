package simulate

// This file makes long reads: a stretch of the donor, with any structural variants
// (structural.go), read once with an instrument's errors (long_errors.go).

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/strmap/strmap/seqio"
)

// LongOptions describe a sample and a run of long reads.
type LongOptions struct {
	Seed       uint64
	Divergence float64 // small variants for each base of a haplotype
	Structural float64 // structural variants for each base; about 0.00001 in humans
	MedianLen  int
	LenSpread  float64 // the deviation of the length's logarithm: about 0.2 for HiFi, 0.8 for Nanopore
	Errors     ErrorModel
}

// LongSimulator is an endless source of long reads.
type LongSimulator struct {
	fragments *Simulator
	options   LongOptions
}

// NewLong returns a simulator of long reads from reference, which it does not copy.
func NewLong(reference []Contig, o LongOptions) (*LongSimulator, error) {
	fragments, err := New(reference, Options{Seed: o.Seed, Divergence: o.Divergence, ReadLen: o.MedianLen})
	if err != nil {
		return nil, err
	}
	fragments.lenSpread = o.LenSpread
	return &LongSimulator{fragments, o}, nil
}

// Reads returns the next n reads. Their names are for LongTruth, and suit Truth too.
func (l *LongSimulator) Reads(n int) ([]seqio.Read, error) {
	reads, s := make([]seqio.Read, n), l.fragments
	for i := range reads {
		contig, err := s.drawFragment()
		if err != nil {
			return nil, err
		}
		template, variants := l.rearrange(s.fragment.bases)
		reverse := s.random.IntN(2) == 1
		if reverse {
			template = ReverseComplement(template)
		}
		reads[i] = l.options.Errors.read(s.random, template)

		s.serial++
		positions := s.fragment.positions
		name := fmt.Appendf(nil, "r%d,%d", s.serial, positions[len(positions)-1]+1)
		for _, v := range variants {
			name = fmt.Appendf(name, ",%c%d", v.Kind, v.Len)
		}
		reads[i].Name = appendOrigin(fmt.Appendf(name, ":%s", contig), positions[0], reverse)
	}
	return reads, nil
}

// drawLongLength draws from a log-normal distribution.
func (s *Simulator) drawLongLength() int {
	return max(minFragment, int(float64(s.options.ReadLen)*math.Exp(s.lenSpread*s.random.NormFloat64())))
}

// LongOrigin is where a long read came from.
type LongOrigin struct {
	Origin
	End      int                 // after its rightmost base
	Variants []StructuralVariant // from left to right
}

// LongTruth reads a long read's origin from its name. "r7,16400,D350:chr1:1201+"
// covers bases 1201 to 16400, counted from 1, and has a deletion of 350.
func LongTruth(name string) (truth LongOrigin, err error) {
	if truth.Origin, err = Truth(name, seqio.Single); err != nil {
		return truth, err
	}
	head, _, _ := strings.Cut(name, ":")
	fields := append(strings.Split(head, ","), "")
	truth.End, err = strconv.Atoi(fields[1])
	for i := 2; err == nil && fields[i] != ""; i++ {
		v := StructuralVariant{Kind: fields[i][0]}
		v.Len, err = strconv.Atoi(fields[i][1:])
		truth.Variants = append(truth.Variants, v)
	}
	if err != nil {
		return truth, fmt.Errorf("%q is not the name of a simulated long read", name)
	}
	return truth, nil
}

// IsLong reports whether a simulated read's name is that of a long read.
func IsLong(name string) bool {
	head, _, _ := strings.Cut(name, ":")
	return strings.Contains(head, ",")
}

// Holds reports whether an alignment from start up to end is at the read's origin. It
// may cover only a part, since a read can be split. It may reach a little beyond, as
// where a read ends in a short tandem repeat, but not by a higher-order unit of a satellite.
func (o LongOrigin) Holds(contig string, start, end int, reverse bool) bool {
	const tolerance = 250
	return contig == o.Contig && reverse == o.Reverse && start < o.End && end > o.Start &&
		start >= o.Start-tolerance && end <= o.End+tolerance
}
