package pipeline

import (
	"github.com/strmap/strmap/internal/format/fastx"
	"github.com/strmap/strmap/seqio"
)

// Peek stops early, on long reads or among many single ones, to bound memory.
const (
	peekBytesPerPair = 4 << 10
	peekReadsPerPair = 8

	// peekLongBases of long single reads, before any pair, say that none will come.
	peekLongBases = 50_000
)

// Source is the reads of a run. It has fastx.Source's Warnings, Progress, IsBAM,
// HeaderLines and Close.
type Source struct{ *fastx.Source }

// Open opens one file of reads or two files of mates, and checks their start.
func Open(paths []string, o seqio.ReadOptions) (*Source, error) {
	chunks, err := fastx.Open(paths, fastx.Options{Interleaved: o.Interleaved, Qualities: fastx.Encoding(o.Qualities)})
	if err != nil {
		return nil, err
	}
	return &Source{chunks}, nil
}

// Batches gives reads until io.EOF.
type Batches interface {
	Next() ([]seqio.Read, error)
}

// FromBatches returns the reads of a Go program. Those of a seqio.Reader are taken
// unparsed, so that the workers share that work too; it stays the caller's to close.
func FromBatches(batches Batches) (*Source, error) {
	if reader, ok := batches.(*seqio.Reader); ok {
		chunks, err := (*fastx.Reader)(reader).TakeOver()
		return &Source{chunks}, err
	}
	return &Source{fastx.Given(batches.Next)}, nil
}

// PeekReads is like PeekPairs for n reads of any kind. It stops after a long one.
func (s *Source) PeekReads(n int) (reads []seqio.Read, err error) {
	for i := 0; s.Peek(i) != nil; i++ {
		seen := len(reads)
		if reads, err = fastx.AppendReads(reads, s.Peek(i)); err != nil {
			return nil, err
		}
		for ; seen < len(reads); seen++ {
			if seen+1 == n || len(reads[seen].Bases) > fastx.LongRead {
				return reads[:seen+1], nil
			}
		}
	}
	return reads, nil
}

// PeekPairs returns up to n pairs from the start of the input, without the single
// reads among them. Run will give them again; they are valid until it starts.
func (s *Source) PeekPairs(n int) ([]seqio.Read, error) {
	if !s.MayPair() {
		return nil, nil
	}
	var pairs []seqio.Read
	seen, size, long := 0, 0, 0
	for i := 0; (len(pairs) > 0 || long < peekLongBases) && s.Peek(i) != nil; i++ {
		reads, err := fastx.AppendReads([]seqio.Read{}, s.Peek(i))
		if err != nil {
			return nil, err
		}
		for j := range reads {
			r := &reads[j]
			if r.Mate != seqio.Second && (len(pairs) == 2*n || seen >= n*peekReadsPerPair || size >= n*peekBytesPerPair) {
				return pairs, nil
			}
			seen, size = seen+1, size+len(r.Name)+len(r.Comment)+len(r.Bases)
			if r.Mate != seqio.Single {
				if pairs == nil {
					pairs = make([]seqio.Read, 0, 2*n)
				}
				pairs = append(pairs, *r)
			} else if len(r.Bases) > fastx.LongRead {
				long += len(r.Bases)
			}
		}
	}
	return pairs, nil
}
