package extsort

import (
	"bytes"
	"context"
	"errors"
	"slices"

	"github.com/strmap/strmap/internal/system/parallel"
)

// edgeShare is the part of the buffer, one in so many, that one block of each run
// may fill. A window has such an edge at either end, which is read twice.
const edgeShare = 4

// Visit is shown the next stretch of sorted items, and returns how many it has dealt
// with. The others start the next stretch. It must deal with all of the last, and
// with at least one of any other: those fill over a third of the Sorter's memory.
type Visit func(items Items, last bool) (done int, err error)

// Each shows all items to visit, in order. It comes once, after the last Add.
func (s *Sorter) Each(ctx context.Context, visit Visit) error {
	if err := s.settle(); err != nil {
		return err
	}
	if len(s.runs) == 0 {
		_, err := visit(s.buffer.sort(), true)
		return err
	}
	if err := s.spill(ctx); err != nil {
		return err
	}
	s.buffer.bytes = s.bytes // windows need no spare
	for n := s.runsToMerge(); n > 0; n = s.runsToMerge() {
		merged := s.store.newRun()
		err := s.slide(ctx, s.runs[:n], func(items Items, _ bool) (int, error) {
			return items.Len(), s.store.extend(ctx, &merged, items)
		})
		if err != nil {
			return err
		}
		s.runs = append(s.runs[n:], merged)
	}
	return s.slide(ctx, s.runs, visit)
}

// runsToMerge returns how many of the oldest runs to merge into one, or 0 if a
// window can span them all.
func (s *Sorter) runsToMerge() int {
	limit, all := len(s.bytes)/edgeShare, 0
	for _, r := range s.runs {
		all += r.largest
	}
	if all <= limit {
		return 0
	}
	n, edge := 2, s.runs[0].largest+s.runs[1].largest
	for ; edge+s.runs[n].largest <= limit && all-edge+s.runs[0].largest > limit; n++ {
		edge += s.runs[n].largest
	}
	return n
}

// slide moves a window over the runs' items.
func (s *Sorter) slide(ctx context.Context, runs []run, visit Visit) error {
	runs = slices.Clone(runs)
	var from []byte // the key of the first item not yet dealt with
	for {
		loads, to, err := s.plan(runs)
		if err != nil {
			return err
		}
		err = parallel.Try(ctx, len(s.store.coders), len(loads), func(thread, i int) error {
			l := &loads[i]
			return s.store.read(&s.store.coders[thread], &l.block, s.buffer.bytes, l.at, l.entries)
		})
		if err != nil {
			return err
		}
		items := s.buffer.sort()
		end := items.Len()
		if to != nil {
			end = items.search(to)
		}
		items = items.Slice(items.search(from), end)

		done, err := visit(items, to == nil)
		switch {
		case err != nil || to == nil:
			return err
		case done == 0:
			return errors.New("the records are too large to sort in this much memory; give a larger --memory")
		case done < items.Len():
			to = items.key(items.entries[done])
		}
		from = append(from[:0], to...)
		for i := range loads {
			if l := &loads[i]; bytes.Compare(l.firstKey(), from) <= 0 {
				runs[l.run].from = l.number
			}
		}
	}
}

// A load is a block that a window needs, and its room in the buffer.
type load struct {
	block
	run     int
	number  int64
	at      int
	entries []entry
}

// plan chooses the blocks with the lowest first keys, as many as the buffer holds.
// They have all items before the key that it returns, which is nil if no block is left.
func (s *Sorter) plan(runs []run) (loads []load, to []byte, err error) {
	var next loadQueue
	offer := func(run int, number int64) error {
		if number == runs[run].to {
			return nil
		}
		b, err := s.store.describe(number)
		next.push(load{block: b, run: run, number: number})
		return err
	}
	for i, r := range runs {
		if err := offer(i, r.from); err != nil {
			return nil, nil, err
		}
	}
	s.buffer.reset()
	for len(next) > 0 {
		l := next.pop()
		if l.cost() > s.buffer.room() {
			return loads, slices.Clone(l.firstKey()), nil
		}
		l.at, l.entries = s.buffer.take(int(l.size), int(l.items))
		loads = append(loads, l)
		if err := offer(l.run, l.number+1); err != nil {
			return nil, nil, err
		}
	}
	return loads, nil, nil
}

// loadQueue holds blocks in falling order of their first keys. It has one
// for each run, which are too few for a heap to pay.
type loadQueue []*load

func (q *loadQueue) push(l load) {
	at, _ := slices.BinarySearchFunc(*q, &l, func(a, b *load) int { return bytes.Compare(b.firstKey(), a.firstKey()) })
	*q = slices.Insert(*q, at, &l)
}

func (q *loadQueue) pop() load {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return *last
}
