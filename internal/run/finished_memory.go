package run

import (
	"fmt"
	"math"
	"syscall"

	"github.com/strmap/strmap/internal/finish"
	"github.com/strmap/strmap/internal/system/memory"
	"github.com/strmap/strmap/internal/system/mmap"
)

// mostByDefault bounds the memory that finishing takes unasked. Temporary files cost
// little time, and a large machine is seldom one job's alone.
const mostByDefault = 8 * memory.GB

// finishingMemory returns how much memory finishing may hold.
func (j *job) finishingMemory() (int64, error) {
	// The index is mapped from its file, so the system counts its memory as available.
	mapping := mmap.Mapped() + int64(j.Threads)*threadBytes + j.watched.memory
	asked, available := j.Output.Finishing.Memory, min(memory.Available(), addressSpace())
	size, err := chooseMemory(asked, available, mapping)
	if err == nil && size < asked {
		j.Reporter.Warn(fmt.Sprintf("--memory %s is more than is available beside the index; using %s",
			memory.Format(asked), memory.Format(size)))
	}
	return size, err
}

// chooseMemory takes half of what mapping leaves, unless a size that fits was asked for.
func chooseMemory(asked, available, mapping int64) (int64, error) {
	left := max(available-mapping, finish.LeastMemory)
	switch {
	case available < 2*finish.LeastMemory:
		return 0, fmt.Errorf("sorting and marking need about %s of memory beside the index, but only %s is available",
			memory.Format(2*finish.LeastMemory), memory.Format(available))
	case asked > 0 && asked <= left:
		return asked, nil
	case asked > 0:
		return max(left/4*3, finish.LeastMemory), nil
	}
	return max(min(left/2, mostByDefault), finish.LeastMemory), nil
}

// addressSpace returns the limit of ulimit -v, by which Grid Engine bounds a job,
// less what the Go runtime reserves for itself.
func addressSpace() int64 {
	const runtimeBytes = 1500 * memory.MB
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur >= math.MaxInt64 {
		return math.MaxInt64
	}
	return max(int64(limit.Cur)-runtimeBytes, 2*finish.LeastMemory)
}
