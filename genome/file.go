package genome

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"

	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/internal/system/atomicfile"
	"github.com/strmap/strmap/internal/system/memory"
	"github.com/strmap/strmap/internal/system/mmap"
	"github.com/strmap/strmap/remap"
)

// The tables of a file, in order. The FM-index has all from indexTables on.
const (
	sourceTable = iota
	contigTable
	headerTable
	runTable
	baseTable
	indexTables
	sampleTable = indexTables + 3
)

// storedContig gives the lengths of a contig, its name and its description.
type storedContig struct{ Len, NameLen, DescriptionLen uint32 }

// Save writes the genome to a file, which appears only once it is whole. A
// process that has the old file open keeps reading the old one.
func (g *Genome) Save(path string) error {
	file, err := atomicfile.Create(context.Background(), path)
	if err != nil {
		return err
	}
	defer file.Discard()
	if err := g.Encode(file); err != nil {
		return err
	}
	return file.Commit()
}

// Encode writes the bytes that Save would store.
func (g *Genome) Encode(w io.Writer) error {
	if g.index == nil {
		return errors.New("the genome has no index to write")
	}
	tables := append([][]byte{mmap.Cast[byte]([]fingerprint{g.source})}, g.contentTables()...)
	format := uint32(formatVersion)
	if g.index.Converted() {
		format = bisulfiteFormat
	}
	return writeTables(w, format, append(tables, g.index.Tables()...))
}

// contentTables returns the tables that hold what the FASTA says.
func (g *Genome) contentTables() [][]byte {
	contigs := make([]storedContig, len(g.contigs))
	var headers []byte
	for i, c := range g.contigs {
		contigs[i] = storedContig{uint32(c.Len), uint32(len(c.Name)), uint32(len(c.Description))}
		headers = append(append(headers, c.Name...), c.Description...)
	}
	return [][]byte{mmap.Cast[byte](contigs), headers, mmap.Cast[byte](g.runs), mmap.Cast[byte](g.bases.Words())}
}

// Open maps an index file into memory, where processes share it, and checks
// every byte. Close the genome to release it.
func Open(path string) (*Genome, error) { return OpenThreads(path, 0) }

// OpenThreads is Open on at most so many threads; 0 means all that may be used.
func OpenThreads(path string, threads int) (*Genome, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // the mapping outlives it
	g := new(Genome)
	if err := g.mapFile(file, threads); err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", path, err), g.Close())
	}
	return g, nil
}

func (g *Genome) mapFile(file *os.File, threads int) error {
	info, err := file.Stat()
	switch {
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return badIndex("it is not a regular file")
	case info.Size() == 0:
		return badIndex("it is empty")
	}
	if g.mapping, err = mmap.File(file, int(info.Size())); err != nil {
		return err
	}
	if err := checkRoom(file, g.mapping); err != nil {
		return err
	}
	tables, err := readTables(g.mapping, usableThreads(threads))
	if err != nil {
		return err
	}
	return g.useTables(tables)
}

// checkRoom refuses an index that cannot stay in memory. Every step of a search
// would wait for the disk, which looks like a hang.
func checkRoom(file *os.File, mapping []byte) error {
	need, free := int64(len(mapping))+processBytes, freeMemory()
	if need <= free || mmap.InMemory(file) || checkHeader(mapping) != nil {
		return nil
	}
	const rowsPerByte, sampleBytes = 8, 4 // a byte has four bases, each on two strands
	saved := int64(tableSize(mapping, sampleTable)) - int64(tableSize(mapping, baseTable))*rowsPerByte/fmindex.SmallRate*sampleBytes
	return fmt.Errorf("using this index needs %s of memory, but "+tooLittleFree+"%s", memory.Format(need), memory.Format(free), suggestSmall(need-saved, free))
}

func usableThreads(asked int) int {
	if asked <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return min(asked, runtime.GOMAXPROCS(0))
}

// useTables fills in the genome. The checksums have ruled out damage, so what
// it refuses is the work of some other writer.
func (g *Genome) useTables(tables [][]byte) (err error) {
	if g.index, err = fmindex.FromTables(tables[indexTables:]); err != nil {
		return badIndex("%v", err)
	}
	n := int64(g.index.All().Len() / 2)
	sources, words := mmap.Cast[fingerprint](tables[sourceTable]), mmap.Cast[uint64](tables[baseTable])
	g.contigs = decodeContigs(mmap.Cast[storedContig](tables[contigTable]), string(tables[headerTable]), n)
	g.runs = mmap.Cast[ambiguousRun](tables[runTable])
	if len(sources) != 1 || len(words) != remap.WordsFor(n) || len(g.contigs) == 0 || !runsFit(g.runs, n) {
		return badIndex("its tables do not fit together")
	}
	g.source, g.bases = sources[0], remap.FromWords(words, n)
	g.makeLookups()
	return nil
}

// decodeContigs returns nil unless the contigs use up headers and n bases.
func decodeContigs(stored []storedContig, headers string, n int64) []Contig {
	contigs := make([]Contig, len(stored))
	var start int64
	for i, c := range stored {
		end := int(c.NameLen) + int(c.DescriptionLen)
		if c.Len == 0 || c.Len > math.MaxInt32 || end > len(headers) {
			return nil
		}
		contigs[i] = Contig{Name: headers[:c.NameLen], Description: headers[c.NameLen:end], Start: start, Len: int(c.Len)}
		headers, start = headers[end:], start+int64(c.Len)
	}
	if start != n || headers != "" {
		return nil
	}
	return contigs
}

// runsFit reports whether the runs are in order, apart, and within n bases.
func runsFit(runs []ambiguousRun, n int64) bool {
	var end int64
	for _, run := range runs {
		if run.Start < end || run.Len == 0 || run.Start > n-int64(run.Len) {
			return false
		}
		end = run.end()
	}
	return true
}
