package memory

import (
	"io/fs"
	"strconv"
)

// slurmRoom returns what Slurm has granted the job, less what this process holds. Not
// every cluster keeps a job to that through control groups; some kill it instead.
func slurmRoom(root fs.FS, getenv func(string) string) int64 {
	number := func(name string) int64 {
		n, _ := strconv.ParseInt(getenv(name), 10, 32) // unset is 0
		return n
	}
	megabytes := number("SLURM_MEM_PER_NODE")
	if megabytes <= 0 {
		megabytes = number("SLURM_MEM_PER_CPU") * max(number("SLURM_CPUS_ON_NODE"), 1)
	}
	if megabytes <= 0 {
		return unlimited
	}
	held, _ := readNumber(root, "proc/self/status", "RssAnon:")
	return max(0, megabytes*MB-held*KB)
}
