package genome

import (
	"fmt"

	"github.com/strmap/strmap/internal/system/memory"
)

const (
	// The default budget, which is enough to build at full speed.
	defaultBytesPerBase = 4.2
	defaultExtraBytes   = 300 * memory.MB

	// processBytes covers the program, the FASTA reader and the file's buffer.
	processBytes = 48 * memory.MB
	// Contigs and runs live in the Go heap, which holds up to as much again in
	// garbage. A contig also has an entry in the reader's set of names.
	contigBytes  = 320
	runBytes     = 48
	headerCopies = 3
)

// size is what a reference's need for memory depends on.
type size struct{ bases, runs, contigs, headerBytes int64 }

func (s *size) addContig(c Contig) {
	s.contigs++
	s.headerBytes += int64(len(c.Name) + len(c.Description))
}

// held returns the memory that the reference takes without its index.
func (s size) held() int64 {
	return processBytes + s.bases/4 + s.runs*runBytes + s.contigs*contigBytes + s.headerBytes*headerCopies
}

func (s size) needed(o BuildOptions) int64 { return s.held() + o.indexOptions().MinMemory(s.bases) }

// freeMemory is a variable so that tests can make the machine small.
var freeMemory = memory.Available

// budget is the memory that a build may use.
type budget struct {
	asked int64 // 0 for the default
	free  int64
}

func newBudget(asked int64) budget { return budget{max(asked, 0), freeMemory()} }

func (b budget) limit() int64 {
	if b.asked > 0 {
		return min(b.asked, b.free)
	}
	return b.free
}

const tooLittleFree = "this machine or container has only %s free; run it where there is more"

// suggestSmall goes on from an error's advice, if what a small index needs is within the limit.
func suggestSmall(need, limit int64) string {
	if need > limit {
		return ""
	}
	return ", or make a small index (strmap index --small), which needs " + memory.Format(need)
}

// check says what is missing, if the reference cannot be indexed.
func (b budget) check(s size, o BuildOptions) error {
	const needs = "indexing %d bases needs %s of memory, but "
	small := o
	small.Small = true
	switch need := s.needed(o); {
	case need > b.free:
		return fmt.Errorf(needs+tooLittleFree+"%s", s.bases, memory.Format(need), memory.Format(b.free), suggestSmall(s.needed(small), b.limit()))
	case need > b.limit():
		return fmt.Errorf(needs+"the budget is %s; raise the budget%s", s.bases, memory.Format(need), memory.Format(b.asked), suggestSmall(s.needed(small), b.limit()))
	}
	return nil
}

// forIndex returns the memory left for building the FM-index.
func (b budget) forIndex(s size, o BuildOptions) int64 {
	total := b.limit()
	if b.asked == 0 {
		total = min(total, max(int64(defaultBytesPerBase*float64(s.bases))+defaultExtraBytes, s.needed(o)))
	}
	return total - s.held()
}
