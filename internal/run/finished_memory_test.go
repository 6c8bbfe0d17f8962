package run

import (
	"runtime"
	"syscall"
	"testing"

	"github.com/strmap/strmap/internal/finish"
	"github.com/strmap/strmap/internal/system/memory"
)

func TestMemorySuitsTheMachine(t *testing.T) {
	const gb = memory.GB
	for _, c := range []struct{ asked, available, mapping, want int64 }{
		{0, 14 * gb, 8 * gb, 3 * gb},
		{0, 500 * gb, 8 * gb, mostByDefault},
		{0, 4 * gb, 8 * gb, finish.LeastMemory},
		{100 * gb, 500 * gb, 8 * gb, 100 * gb},
		{100 * gb, 12 * gb, 8 * gb, 3 * gb},
		{0, finish.LeastMemory, 0, 0},
	} {
		if got, err := chooseMemory(c.asked, c.available, c.mapping); got != c.want || (err != nil) != (c.want == 0) {
			t.Errorf("%+v: got %d, %v", c, got, err)
		}
	}
}

func TestLimitedAddressSpaceIsNotSpentOnHugePages(t *testing.T) {
	var original syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_AS, &original); err != nil {
		t.Fatal(err)
	}
	if err := syscall.Setrlimit(syscall.RLIMIT_AS, &syscall.Rlimit{Cur: min(original.Cur, 1<<60), Max: original.Max}); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = syscall.Setrlimit(syscall.RLIMIT_AS, &original) })
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	prepareHeap()
	runtime.ReadMemStats(&after)
	if taken := after.TotalAlloc - before.TotalAlloc; taken >= hugeHeapBytes {
		t.Errorf("took %d bytes", taken)
	}
}
