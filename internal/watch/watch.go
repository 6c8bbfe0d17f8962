// Package watch shows the records of a run, with their final flags, to whatever
// counts them: the packages below this one.
//
//	in input order: the thread that mapped it ─┬─► Group ─► qc, coverage, methylation
//	finished: the thread that writes it ───────┘
//
// Each thread has a Group, with a Watcher from each of those. A record comes once, to
// any thread and in any order. So a Watcher keeps only what adds up alike in every order.
package watch

import (
	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/internal/format/bam"
)

// Record is a record as a Watcher gets it.
type Record struct {
	bam.Record
	Alignment bam.Alignment // which may claim more bases than SEQ or the contig has
	Template  int64         // a number that only the records of one read or pair share
}

// Mate returns 1 for the second read of a pair, and otherwise 0.
func (r *Record) Mate() int {
	if r.Flags()&sam.Read2 != 0 {
		return 1
	}
	return 0
}

// Cycle returns when a base of SEQ was sequenced, from 0.
func (r *Record) Cycle(i int) int {
	if i += r.Alignment.HardClipped; r.Flags()&sam.Reverse != 0 {
		return r.Alignment.WholeLen - 1 - i
	}
	return i
}

// A Watcher counts the records of one thread. Each is valid until Watch returns.
type Watcher interface {
	Watch(r *Record) error
}

// Group is the Watchers of one thread.
type Group struct {
	Watchers []Watcher
	record   Record
}

// Show hands a record to each Watcher.
func (g *Group) Show(record bam.Record, template int64) error {
	g.record.Record, g.record.Template = record, template
	record.Align(&g.record.Alignment)
	for _, w := range g.Watchers {
		if err := w.Watch(&g.record); err != nil {
			return err
		}
	}
	return nil
}
