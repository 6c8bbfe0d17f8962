// Package simulate makes genomes, and Illumina-like or long reads whose true place is known.
//
// A fragment is cut from one haplotype of a diploid donor (donor.go), and read from
// its ends with errors that follow the base qualities (sequencer.go). The read's name
// says where it came from (truth.go). The same seed gives the same result.
package simulate

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/strmap/strmap/seqio"
)

// Contig is a reference sequence, in upper-case letters.
type Contig struct {
	Name    string
	Letters []byte
}

// Options describe a sample, its library and the sequencing run.
type Options struct {
	Seed       uint64
	Divergence float64 // variants for each base of a haplotype; about 0.001 in humans
	ReadLen    int
	Paired     bool
	// A read runs on into the adapter when its fragment is shorter than it.
	// An InsertMean of 0 makes every fragment as long as a read.
	InsertMean, InsertStdDev float64
	Amplicons                int // if positive, all fragments come from this many fixed places
	Quality                  Quality
	Labels                   Labels
	Bisulfite                Bisulfite
}

const (
	// minFragment is the shortest fragment that survives size selection.
	minFragment = 30
	// maxDraws bounds the search for a fragment that fits a contig and has no N.
	maxDraws = 10_000
)

// Each use of a seed draws from a stream of its own, so that reads are independent
// of a genome made with the same seed.
const (
	genomeStream = iota
	readStream
	firstAmpliconStream
)

// Simulator is an endless source of reads.
type Simulator struct {
	options   Options
	reference []Contig
	ends      []int64 // ends[i] is the total length of reference[:i+1]
	donor     donor
	random    *rand.Rand
	fragment  fragment
	serial    int
	lenSpread float64 // for long reads
}

// New returns a simulator of reads from reference, which it does not copy.
func New(reference []Contig, o Options) (*Simulator, error) {
	if o.ReadLen < 1 {
		return nil, fmt.Errorf("read length %d is not positive", o.ReadLen)
	}
	if !(o.Divergence >= 0 && o.Divergence <= 0.5) {
		return nil, fmt.Errorf("divergence %g is not between 0 and 0.5", o.Divergence)
	}
	s := &Simulator{
		options:   o,
		reference: reference,
		donor:     newDonor(o.Seed, o.Divergence),
		random:    rand.New(rand.NewPCG(o.Seed, readStream)),
	}
	var total int64
	for _, contig := range reference {
		total += int64(len(contig.Letters))
		s.ends = append(s.ends, total)
	}
	if total == 0 {
		return nil, errors.New("the reference is empty")
	}
	return s, nil
}

// Reads returns the next n reads, or n pairs with each First followed by its Second.
func (s *Simulator) Reads(n int) ([]seqio.Read, error) {
	var reads []seqio.Read
	for range n {
		contig, err := s.drawFragment()
		if err != nil {
			return nil, err
		}
		reads = s.appendEnds(reads, contig)
	}
	return reads, nil
}

// drawFragment fills s.fragment, and returns the name of its contig.
func (s *Simulator) drawFragment() (string, error) {
	haplotype := s.random.IntN(2)
	random := s.random
	if n := s.options.Amplicons; n > 0 {
		random = rand.New(rand.NewPCG(s.options.Seed, firstAmpliconStream+random.Uint64N(uint64(n))))
	}
	for range maxDraws {
		length := s.drawLength(random)
		contig, site := s.drawSite(random)
		if s.donor.cut(&s.fragment, site, haplotype, length) && !bytes.ContainsFunc(s.fragment.bases, isAmbiguous) {
			return contig, nil
		}
	}
	return "", errors.New("the reference has too few stretches of A, C, G and T as long as a fragment")
}

func (s *Simulator) drawSite(random *rand.Rand) (contig string, at site) {
	position := random.Int64N(s.ends[len(s.ends)-1])
	i, _ := slices.BinarySearch(s.ends, position+1)
	letters := s.reference[i].Letters
	offset := s.ends[i] - int64(len(letters))
	return s.reference[i].Name, site{letters: letters, offset: offset, start: int(position - offset)}
}

func (s *Simulator) drawLength(random *rand.Rand) int {
	o := s.options
	if s.lenSpread > 0 {
		return s.drawLongLength()
	}
	if o.InsertMean == 0 {
		return o.ReadLen
	}
	return max(minFragment, int(math.Round(o.InsertMean+o.InsertStdDev*random.NormFloat64())))
}

// appendEnds sequences s.fragment from a random end, and from the other too if reads are paired.
func (s *Simulator) appendEnds(reads []seqio.Read, contig string) []seqio.Read {
	mates := []seqio.Mate{seqio.Single}
	if s.options.Paired {
		mates = []seqio.Mate{seqio.First, seqio.Second}
	}
	s.serial++
	name := fmt.Appendf(nil, "r%d:%s", s.serial, contig)
	reverse := s.random.IntN(2) == 1
	if s.options.Bisulfite.Converted {
		reverse = s.convert(reverse)
	}
	for _, mate := range mates {
		template, start := s.fragment.end(s.options.ReadLen, reverse)
		name = appendOrigin(name, start, reverse)
		reads = append(reads, s.sequence(template, mate))
		reverse = !reverse
	}
	for i := len(reads) - len(mates); i < len(reads); i++ {
		reads[i].Name = slices.Clip(name)
	}
	return reads
}
