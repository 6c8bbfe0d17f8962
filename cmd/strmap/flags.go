package main

import (
	"fmt"
	"runtime"
	"strconv"

	"github.com/spf13/cobra"
)

// maxThreads is above any machine's CPUs, and catches a slip such as -t 100000
// before each thread has taken its buffers.
const maxThreads = 1024

// addThreadsFlag defines -t. GOMAXPROCS heeds CPU affinity and container quotas.
func addThreadsFlag(command *cobra.Command, threads *int) {
	*threads = min(runtime.GOMAXPROCS(0), maxThreads)
	flag := command.Flags().VarPF(newBoundedInt(threads, 1, maxThreads), "threads", "t",
		"use `N` threads (default: the CPUs that strmap may use)")
	flag.DefValue = "0" // keeps this machine's count out of the help and the manual
}

// boundedInt is a flag that refuses values out of its range as it is parsed.
type boundedInt struct {
	value       *int
	least, most int
}

// newBoundedInt returns a flag for *value, which holds the default.
func newBoundedInt(value *int, least, most int) *boundedInt {
	return &boundedInt{value: value, least: least, most: most}
}

func (b *boundedInt) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < b.least || n > b.most {
		return fmt.Errorf("must be a whole number from %d to %d", b.least, b.most)
	}
	*b.value = n
	return nil
}

func (b *boundedInt) String() string { return strconv.Itoa(*b.value) }
func (b *boundedInt) Type() string   { return "INT" }
