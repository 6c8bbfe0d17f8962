package finish

import (
	"context"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/internal/finish/extsort"
	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/system/parallel"
	"github.com/strmap/strmap/internal/system/serial"
)

// Show is given each record that one thread writes, with the number of its template.
type Show func(record bam.Record, template int64) error

// Write writes the whole file: the records in their order, with duplicates flagged.
// Unless newShow is nil, it is called once for each thread.
func (f *Finisher) Write(ctx context.Context, format Format, newShow func() Show, advance Advance) error {
	if err := format.Start(); err != nil {
		return err
	}
	limits := format.Limits()
	fitting := f.options.share(encoderShares) / int64(limits.Bytes+limits.Memory)
	threads := int(max(1, min(int64(f.options.Threads), fitting)))
	encoders, shows, gathered := make([]Encoder, threads), make([]Show, threads), make([][]byte, threads)
	for i := range encoders {
		if encoders[i] = format.NewEncoder(); newShow != nil {
			shows[i] = newShow()
		}
	}

	var written int64
	tell := advance.counting(f.records)
	err := f.records.Each(ctx, func(items extsort.Items, last bool) (int, error) {
		starts := cutPieces(items, limits, last)
		encode := func(thread, piece int) (err error) {
			if gathered[thread] == nil {
				gathered[thread] = make([]byte, 0, limits.Bytes)
			}
			if gathered[thread], err = f.gather(gathered[thread][:0], items.Slice(starts[piece], starts[piece+1]), shows[thread]); err != nil {
				return err
			}
			return encoders[thread].Encode(gathered[thread])
		}
		write := func(thread, piece int) error {
			defer serial.Start(serial.Writing, f).Stop()
			written += int64(starts[piece+1] - starts[piece])
			tell(written)
			return encoders[thread].Write()
		}
		return starts[len(starts)-1], parallel.InTurn(ctx, threads, len(starts)-1, encode, write)
	})
	if err != nil {
		return err
	}
	return format.End()
}

// cutPieces returns the bounds of the pieces in items. Unless these are the last
// items, the final piece is left out, since more may belong to it.
func cutPieces(items extsort.Items, limits Limits, last bool) []int {
	starts := []int{0}
	var records, bytes int
	for i := range items.Len() {
		size := recordSize(&items, i)
		if records > 0 && (records == limits.Records || bytes+size > limits.Bytes) {
			starts, records, bytes = append(starts, i), 0, 0
		}
		records, bytes = records+1, bytes+size
	}
	if last && records > 0 {
		starts = append(starts, items.Len())
	}
	return starts
}

// gather appends the items' records, flags the duplicates among them, and shows them.
func (f *Finisher) gather(dst []byte, items extsort.Items, show Show) (_ []byte, err error) {
	for i := range items.Len() {
		items.Prefetch(i + extsort.PrefetchDistance)
		item, start := items.At(i), len(dst)
		if dst, err = f.large.appendRecord(dst, item); err != nil {
			return dst, err
		}
		record := bam.Record(dst[start:])
		if f.marks != nil && f.marks.Has(templateOf(item)) {
			record.SetFlags(record.Flags() | sam.Duplicate)
		}
		if show != nil {
			if err := show(record, templateOf(item)); err != nil {
				return dst, err
			}
		}
	}
	return dst, nil
}
