// Package serial counts the CPU time of the stages that only one thread at a time can
// work on. Their share of all CPU time bounds the threads that a run can keep busy,
// and can be measured on a machine with few cores. Only benchmarks turn it on.
package serial

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sys/unix"
)

// A Stage is named by what it does.
type Stage string

// The stages, in the order in which a read passes them.
const (
	Preparing Stage = "preparing the next lane"
	Loading   Stage = "loading gzip"
	Joining   Stage = "joining inflated stretches"
	Reading   Stage = "reading text"
	Queueing  Stage = "queueing text for scanning"
	Cutting   Stage = "cutting chunks"
	Placing   Stage = "finding room to sort in"
	Spilling  Stage = "directing spills"
	Writing   Stage = "writing and indexing in order"
	Leading   Stage = "opening, directing and closing"
)

// Stages lists them all.
var Stages = []Stage{Preparing, Loading, Joining, Reading, Queueing, Cutting, Placing, Spilling, Writing, Leading}

// IsForEachFile reports whether each file of reads has a thread of its own for the stage.
func (s Stage) IsForEachFile() bool {
	return s == Loading || s == Joining || s == Reading || s == Queueing
}

// An account is a stage of one owner, such as a file.
type account struct {
	stage Stage
	owner any // a pointer, for its identity alone
}

type ledger struct {
	mu    sync.Mutex
	spent map[account]time.Duration
}

var current atomic.Pointer[ledger]

// Count calls run, as the stage Leading. It returns the CPU time of each stage, with a
// value for each owner. Calls must not overlap.
func Count(run func()) map[Stage][]time.Duration {
	l := &ledger{spent: map[account]time.Duration{}}
	current.Store(l)
	clock := Start(Leading, l)
	run()
	clock.Stop()
	current.Store(nil)

	l.mu.Lock()
	defer l.mu.Unlock()
	times := map[Stage][]time.Duration{}
	for a, spent := range l.spent {
		times[a.stage] = append(times[a.stage], spent)
	}
	return times
}

// A Clock times one goroutine, which it ties to its thread. Waiting costs nothing.
type Clock struct {
	ledger  *ledger // nil unless times are counted
	account account
	started time.Duration
}

// Start returns a running Clock, which the same goroutine must stop.
func Start[T any](stage Stage, owner *T) Clock {
	l := current.Load()
	if l == nil {
		return Clock{}
	}
	runtime.LockOSThread()
	return Clock{l, account{stage, owner}, threadTime()}
}

// Stop adds the time to the stage's.
func (c Clock) Stop() {
	if c.ledger == nil {
		return
	}
	spent := threadTime() - c.started
	runtime.UnlockOSThread()
	c.ledger.mu.Lock()
	defer c.ledger.mu.Unlock()
	c.ledger.spent[c.account] += spent
}

func threadTime() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now) // Linux and macOS have this clock
	return time.Duration(now.Nano())
}
