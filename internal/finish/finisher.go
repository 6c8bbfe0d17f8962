package finish

import (
	"context"

	"github.com/strmap/strmap/internal/finish/duplicates"
	"github.com/strmap/strmap/internal/finish/extsort"
	"github.com/strmap/strmap/internal/system/memory"
	"github.com/strmap/strmap/internal/system/mmap"
	"github.com/strmap/strmap/internal/system/scratch"
)

// LeastMemory is the least that a Finisher works in.
const LeastMemory = 32 * memory.MB

// The memory is shared out in sixteenths. Signatures are about a sixth of the size of
// records of 150 bases, so that both fill their share at about the same time. They are
// gone before the encoders start.
const (
	shares          = 16
	recordShares    = 12
	signatureShares = 3
	encoderShares   = signatureShares
	markShares      = 1
)

// Options says what a Finisher does.
type Options struct {
	Sort       bool
	Duplicates *duplicates.Options // nil to mark none
	Memory     int64               // in bytes, and at least LeastMemory
	Dir        string              // for temporary files
	Threads    int
}

func (o Options) share(n int64) int64 { return o.Memory / shares * n }

// Finisher keeps a run's records until all are known. Call NewIntake for each
// thread, then FindDuplicates if they are to be marked, then Write, and always Close.
type Finisher struct {
	options    Options
	records    *extsort.Sorter
	large      *largeRecords
	signatures *extsort.Sorter // nil unless duplicates are marked
	finder     *duplicates.Finder
	intakes    []*Intake
	marks      duplicates.Marks
	freeMarks  func()
}

// New returns a Finisher for records that go under a header.
func New(header Header, o Options) (*Finisher, error) {
	newSorter := func(keyLen int, share int64) (*extsort.Sorter, error) {
		return extsort.New(extsort.Options{KeyLen: keyLen, Memory: o.share(share), Dir: o.Dir, Threads: o.Threads})
	}
	records, err := newSorter(keyLen, recordShares)
	if err != nil {
		return nil, err
	}
	large, err := newLargeRecords(o)
	if err != nil {
		records.Close()
		return nil, err
	}
	f := &Finisher{options: o, records: records, large: large, freeMarks: func() {}}
	if o.Duplicates != nil {
		f.finder = duplicates.NewFinder(header.readGroups(), header.circles(), *o.Duplicates)
		if f.signatures, err = newSorter(f.finder.KeyLen(), signatureShares); err != nil {
			f.Close()
			return nil, err
		}
	}
	return f, nil
}

// Close frees the memory and the temporary files. It may be called again.
func (f *Finisher) Close() {
	f.records.Close()
	f.large.file.Close()
	if f.signatures != nil {
		f.signatures.Close()
	}
	f.freeMarks()
	f.marks, f.freeMarks = nil, func() {}
}

// Spilled returns the bytes of records and signatures that went to temporary files.
func (f *Finisher) Spilled() int64 {
	if f.signatures == nil {
		return f.records.Spilled()
	}
	return f.records.Spilled() + f.signatures.Spilled()
}

// Advance is told what share of a step is done, which is above zero.
type Advance func(done float64)

// counting turns a count of a sorter's items into their share.
func (a Advance) counting(all *extsort.Sorter) func(done int64) {
	return func(done int64) {
		if done > 0 {
			a(float64(done) / float64(all.Len()))
		}
	}
}

// FindDuplicates decides which templates Write will flag.
func (f *Finisher) FindDuplicates(ctx context.Context, advance Advance) (*duplicates.Metrics, error) {
	defer f.signatures.Close()
	var templates int64
	for _, in := range f.intakes {
		templates = max(templates, in.template+1)
	}
	if err := f.makeMarks(duplicates.MarkWords(templates)); err != nil {
		return nil, err
	}
	return f.finder.Find(ctx, f.signatures, f.marks, f.options.Threads, advance.counting(f.signatures))
}

// makeMarks keeps marks that exceed their share of the memory in a temporary file.
func (f *Finisher) makeMarks(words int) error {
	const wordBytes = 4
	if int64(words)*wordBytes <= f.options.share(markShares) {
		f.marks = make(duplicates.Marks, words)
		return nil
	}
	file, err := scratch.Create(f.options.Dir)
	if err != nil {
		return err
	}
	defer file.Close()
	data, err := file.Map(words * wordBytes)
	if err != nil {
		return err
	}
	f.marks, f.freeMarks = mmap.Cast[uint32](data), func() { scratch.Unmap(data) }
	return nil
}
