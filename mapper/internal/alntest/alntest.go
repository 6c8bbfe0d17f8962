// Package alntest makes references, reads and queries for the tests of the mapper.
package alntest

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/mapper/internal/aln"
	"github.com/strmap/strmap/seqio"
)

// Genome returns an indexed genome whose contigs are named c0, c1 and so on.
func Genome(t testing.TB, contigs ...[]byte) *genome.Genome {
	t.Helper()
	names := make([]string, len(contigs))
	for i := range names {
		names[i] = fmt.Sprint("c", i)
	}
	g, err := genome.New(names, contigs)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = g.Close() })

	return g
}

// Params returns bwa's scores and limits for a genome of the contigs.
func Params(t testing.TB, contigs ...[]byte) *aln.Params {
	t.Helper()
	return paramsFor(Genome(t, contigs...))
}

// BisulfiteGenome returns a genome with a bisulfite index.
func BisulfiteGenome(t testing.TB, reference ...simulate.Contig) *genome.Genome {
	t.Helper()
	path := filepath.Join(t.TempDir(), "ref.fa")
	if err := os.WriteFile(path, simulate.FASTA(reference), 0o644); err != nil {
		t.Fatal(err)
	}
	g, err := genome.Build(t.Context(), path, genome.BuildOptions{Bisulfite: true})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = g.Close() })
	return g
}

// BisulfiteParams is Params for converted reads.
func BisulfiteParams(t testing.TB, contig []byte) *aln.Params {
	t.Helper()
	return paramsFor(BisulfiteGenome(t, simulate.Contig{Name: "c0", Letters: contig}))
}

func paramsFor(g *genome.Genome) *aln.Params {
	p := aln.NewParams(aln.NewReference(g, nil), aln.Scoring{
		Match: 1, Mismatch: 4, InsertOpen: 6, InsertExtend: 1, DeleteOpen: 6, DeleteExtend: 1,
		Clips: aln.Clips{Five: 5, Three: 5}, Unpaired: 17, MinScore: -1,
	})
	p.MaxXA, p.XAShare = 5, 0.8
	return p
}

// List returns an empty list for a query of the bases, with a single read's budget.
func List(p *aln.Params, bases []byte) *aln.List {
	found, q, pool := new(aln.List), new(aln.Query), new(aln.Pool)
	q.Load(&Single(bases)[0], len(bases), p, pool)
	q.Budget = &p.Tune.Single
	found.Reset(q, pool)
	return found
}

// Add adds to a list a whole, gap-free alignment on the forward strand, said to
// have so many substitutions.
func Add(found *aln.List, start int64, substitutions int) {
	q, a := found.Query, found.Append()
	a.Diagonal, a.Start, a.End, a.To = aln.NewDiagonal(aln.Forward, start), start, start+int64(q.Len), q.Len
	a.Contig, a.Penalty = q.Ref.Genome.ContigAt(start), substitutions*q.Scores.Substitution
	a.Score, a.Estimate, a.Alt = q.Len*q.Scores.Match-a.Penalty, a.Penalty, q.Ref.IsAlt(a.Contig)
	found.Admit()
}

// Seeded returns a source of random numbers.
func Seeded(n uint64) *rand.Rand { return rand.New(rand.NewPCG(n, 0)) }

// DNA returns n random bases.
func DNA(random *rand.Rand, n int) []byte {
	letters := make([]byte, n)
	for i := range letters {
		letters[i] = "ACGT"[random.IntN(4)]
	}
	return letters
}

// Flipped returns the reverse complement.
func Flipped(letters []byte) []byte {
	other := make([]byte, len(letters))
	for i, letter := range letters {
		other[len(letters)-1-i] = "NTGCA"[bytes.IndexByte([]byte("ACGT"), letter)+1]
	}
	return other
}

// Substituted returns letters with a different base at each of the offsets.
func Substituted(letters []byte, offsets ...int) []byte {
	letters = slices.Clone(letters)
	for _, i := range offsets {
		letters[i] = Flipped(letters[i : i+1])[0]
	}
	return letters
}

// Single returns single reads whose bases all have quality 40.
func Single(bases ...[]byte) []seqio.Read {
	reads := make([]seqio.Read, len(bases))
	for i, b := range bases {
		reads[i] = seqio.Read{Name: fmt.Append(nil, "r", i), Bases: b, Qualities: bytes.Repeat([]byte("I"), len(b))}
	}
	return reads
}

// Mates returns a pair of such reads.
func Mates(first, second []byte) []seqio.Read {
	reads := Single(first, second)
	reads[0].Mate, reads[1].Mate, reads[1].Name = seqio.First, seqio.Second, reads[0].Name
	return reads
}
